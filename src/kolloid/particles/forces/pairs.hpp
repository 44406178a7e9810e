#pragma once

#include "kolloid/core/counters.hpp"
#include "kolloid/particles/bodies/sphere_store.hpp"

namespace kolloid::detail {

/// One side of a pair of spheres. The other side has the same bits, with the normal reversed.
struct Pair {
  int other;
  int mover;    ///< whose Motion the other has: its original, if that is on this rank
  Vec3 normal;  ///< from the other sphere to this one
  double gap;
  double friction;  ///< of lubrication
  double force;     ///< of lubrication, along the normal
};

/// The pairs of all owned spheres, for kernels.
struct Pairs {
  struct Places {
    int first, count;
  };
  struct Run {
    Pair* first;
    Pair* last;

    [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Pair* begin() const { return first; }
    [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Pair* end() const { return last; }
  };

  Array<Places> places;
  Array<Pair> all;

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Run of(std::int64_t n) const {
    Pair* const first = all.data() + places(n).first;
    return {first, first + places(n).count};
  }
};

/// For each owned sphere, those within range, found through a cell list and sorted by id.
class PairList {
 public:
  PairList(Space space, const Grid& grid, const Reach& reach);

  void build(const SphereStore& store);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] double range() const { return bins_.range; }
  [[nodiscard]] const Pairs& pairs() const { return pairs_; }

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
  Pairs pairs_;
  Counters<1> counter_;
  int size_ = 0;
};

}  // namespace kolloid::detail
