#pragma once

#include "kolloid/lattice/d3q19.hpp"
#include "kolloid/particles/sphere.hpp"

namespace kolloid::detail {

/// The lattice lines along pair k are numbered by where they cross a coordinate plane through the
/// sphere's cell: at p * inner + q * outer. Lines of neighbouring p are neighbours in memory.
struct Lines {
  int k;
  Int3 c, inner, outer;

  KOKKOS_FORCEINLINE_FUNCTION explicit Lines(int pair)
      : k(pair),
        c(pair_velocity(pair)),
        inner(unit_step(pair == 0 ? 1 : 0)),
        outer(unit_step(c.z != 0 ? 1 : 2)) {}

  /// Of the links where the lines enter a sphere (side 0) or leave it (side 1).
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION int direction(int side) const {
    return 2 * k + 1 + side;
  }
};

/// A link from a fluid site into a sphere, in one word: the site's index, and its line's p and q.
struct Link {
  static constexpr int bits = 12;  ///< of p and of q, which reach 1415 at the largest radius
  static constexpr std::int64_t per_q = 1;
  static constexpr std::int64_t per_p = per_q << bits;
  static constexpr std::int64_t per_site = per_p << bits;
  static constexpr std::int64_t zero = (per_p + per_q) << (bits - 1);

  std::int64_t word;

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION std::int64_t at() const { return word >> (2 * bits); }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION int p() const { return part(word >> bits); }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION int q() const { return part(word); }

  KOKKOS_FORCEINLINE_FUNCTION static int part(std::int64_t low) {
    return (static_cast<int>(low) & ((1 << bits) - 1)) - (1 << (bits - 1));
  }
};

/// Where a sphere's links of each direction lie, counted from its first.
struct LinkRoom {
  int axis, diagonal;  ///< more than the lines that can cross the sphere

  /// Lines along an axis have a cross-section of 1 each, and diagonal ones of 1 / sqrt(2). Those
  /// that cross a sphere have theirs within 0.71 of it.
  KOKKOS_FORCEINLINE_FUNCTION explicit LinkRoom(double radius)
      : axis(static_cast<int>(pi * (radius + 0.71) * (radius + 0.71)) + 2),
        diagonal(static_cast<int>(1.4143 * axis)) {}

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION int start(int direction) const {
    return lesser(direction - 1, 6) * axis + greater(direction - 7, 0) * diagonal;
  }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION int total() const { return start(direction_count); }
};

/// For each sphere or copy, the links from this rank's fluid sites into the sites that it owns.
/// Their order has no effect on any result.
struct LinkList {
  struct Entry {
    std::int64_t first;
    int count[direction_count];
  };

  Array<Entry> entries;
  Array<Link> links;

  /// Makes room for the links of the first `count` spheres.
  void lay_out(const Space& space, const Array<Sphere>& spheres, int count);

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Link* start(int sphere, const LinkRoom& room,
                                                        int direction) const {
    return &links(entries(sphere).first + room.start(direction));
  }
};

}  // namespace kolloid::detail
