#pragma once

#include <cmath>

#include "kolloid/core/grid.hpp"
#include "kolloid/lattice/d3q19.hpp"
#include "kolloid/particles/sphere.hpp"

namespace kolloid::detail {

/// The whole numbers from `first` to `last`.
struct Chord {
  int first, last;

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool empty() const { return last < first; }
};

/// The sites whose centres lie inside a sphere.
///
/// The centre is rounded to 1/4096 of a site. All lengths here are then whole numbers that a double
/// holds exactly, so the chords along all nine lattice directions agree on every site.
struct Footprint {
  static constexpr double scale = 4096;

  Int3 cell;      ///< in local coordinates
  Vec3 to_cell;   ///< scaled, from the sphere's centre to that cell's
  double square;  ///< scaled radius^2; never a whole number, so no site lies on the surface
  int reach;      ///< no covered site is more cells away on any axis

  KOKKOS_FORCEINLINE_FUNCTION Footprint(const Grid& grid, const Position& position, double radius)
      : cell(position.cell - grid.origin),
        to_cell{0.5 * scale - ::rint(position.offset.x * scale),
                0.5 * scale - ::rint(position.offset.y * scale),
                0.5 * scale - ::rint(position.offset.z * scale)},
        square(::ceil(radius * radius * scale * scale) - 0.75),
        reach(static_cast<int>(radius + 0.5)) {}

  /// The cube that holds the sphere and `margin` more sites.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Block bounds(int margin = 0) const {
    const Int3 half{reach + margin, reach + margin, reach + margin};
    return {cell - half, cell + half + Int3{1, 1, 1}};
  }

  /// The t for which site cell + base + t c is covered, with c the velocity of pair K.
  template <int K>
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord chord(const Int3& base) const {
    constexpr double length = K < 3 ? 1 : 2;  // c.c
    const Vec3 r = scale * to_vec(base) + to_cell;
    const double ahead = along<K>(r.x, r.y, r.z);
    const double discriminant = ahead * ahead - length * (dot(r, r) - square);
    if (discriminant < 0) return {0, -1};
    const double half = ::sqrt(discriminant);
    constexpr double unit = 1 / (length * scale);
    return {static_cast<int>(::ceil((-half - ahead) * unit)),
            static_cast<int>(::floor((half - ahead) * unit))};
  }

  /// The covered x of a row, in local coordinates, within `block`.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord row(int y, int z, const Block& block) const {
    const Chord c = chord<0>({0, y - cell.y, z - cell.z});
    return {greater(cell.x + c.first, block.low.x), lesser(cell.x + c.last, block.high.x - 1)};
  }
};

}  // namespace kolloid::detail
