#pragma once

#include <cmath>

#include "kolloid/core/grid.hpp"
#include "kolloid/particles/bodies/sphere.hpp"

namespace kolloid::detail {

/// No link is this long, so no site deeper in a sphere has one.
inline constexpr double skin_depth = 1.42;

/// The whole numbers from `first` to `last`.
struct Chord {
  int first, last;

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool empty() const { return last < first; }
};

/// The sites whose centres lie inside a sphere.
///
/// The centre is rounded to 1/4096 of a site. All lengths here are then whole numbers that a double
/// holds exactly, so every rank and every image agrees on each site.
struct Footprint {
  static constexpr int scale_bits = 12;
  static constexpr double scale = 1 << scale_bits;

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
        reach(static_cast<int>(radius + 0.501)) {}

  /// The cube that holds the sphere and `margin` more sites.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Block bounds(int margin = 0) const {
    const Int3 half{reach + margin, reach + margin, reach + margin};
    return {cell - half, cell + half + Int3{1, 1, 1}};
  }

  /// The covered x of a row, in local coordinates, within `block`.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord row(int y, int z, const Block& block) const {
    const double dy = scale * (y - cell.y) + to_cell.y;
    const double dz = scale * (z - cell.z) + to_cell.z;
    const double left = square - dy * dy - dz * dz;
    if (left < 0) return {0, -1};
    const int half = static_cast<int>(::sqrt(left));
    const int ahead = static_cast<int>(to_cell.x);
    // The shifts divide, rounding down.
    return {greater(cell.x - ((half + ahead) >> scale_bits), block.low.x),
            lesser(cell.x + ((half - ahead) >> scale_bits), block.high.x - 1)};
  }
};

}  // namespace kolloid::detail
