#pragma once

#include "kolloid/core/counters.hpp"
#include "kolloid/core/touch.hpp"
#include "kolloid/particles/bodies/store.hpp"

namespace kolloid::detail {

/// One side of a pair of bodies. The other side has the same bits, with the normal reversed.
struct Pair {
  int other;
  int mover;    ///< whose Motion the other has: its original, if that is on this rank
  Vec3 normal;  ///< from the other body to this one
  double gap;
  double friction;  ///< of lubrication
  double force;     ///< of lubrication, along the normal
  double bias;      ///< with noise: the part of that which the new velocities do not set
};

KOKKOS_INLINE_FUNCTION Touch touch_of_spheres(const Pair& pair, const Body& own,
                                              const Body& other) {
  return {pair.gap,
          pair.normal,
          -own.radius * pair.normal,
          other.radius * pair.normal,
          own.radius,
          other.radius,
          own.radius * other.radius / (own.radius + other.radius)};
}

/// The pairs of all owned bodies, for kernels.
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
  Array<Touch> touches;  ///< beside `all`; only with ellipsoids

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION std::int64_t index(const Pair& pair) const {
    return &pair - all.data();
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Touch touch(const Pair& pair, const Body& own,
                                                   const Body& other) const {
    return touches.size() > 0 ? touches(index(pair)) : touch_of_spheres(pair, own, other);
  }

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Run of(std::int64_t n) const {
    Pair* const first = all.data() + places(n).first;
    return {first, first + places(n).count};
  }
};

/// For each owned body, those within range, found through a cell list and sorted by id. Ellipsoids
/// are listed once the spheres around them are in range.
class PairList {
 public:
  PairList(Space space, const Grid& grid, const Reach& reach);

  void build(const BodyStore& store);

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
  bool ellipsoids_;
  Pairs pairs_;
  Counters<1> counter_;
  int size_ = 0;
};

}  // namespace kolloid::detail
