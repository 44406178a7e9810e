#pragma once

#include "kolloid/particles/sphere_store.hpp"

namespace kolloid::detail {

/// One side of a pair of spheres. The other side has the same bits, with the normal reversed.
struct Pair {
  int other;
  Vec3 normal;  ///< from the other sphere to this one
  double gap;
  double friction;  ///< of lubrication
  double force;     ///< of lubrication, along the normal
};

/// For each owned sphere, those within range, found through a cell list and sorted by id.
class PairList {
 public:
  PairList(Space space, const Grid& grid, const Reach& reach);

  void build(const SphereStore& store);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] double range() const { return bins_.range; }
  /// Sphere n has the pairs from starts(n) up to starts(n + 1).
  [[nodiscard]] const Array<int>& starts() const { return starts_; }
  [[nodiscard]] const Array<Pair>& pairs() const { return pairs_; }

  /// Bins over the box, with one more on each side for the copies.
  struct Bins {
    Int3 origin, count;
    int width;
    double range;
    Array<int> first, next;
  };

 private:
  Space space_;
  Bins bins_;
  Array<int> counts_, starts_;
  Array<Pair> pairs_;
  int size_ = 0;
};

}  // namespace kolloid::detail
