#pragma once

#include <cmath>

#include "kolloid/core/grid.hpp"
#include "kolloid/particles/bodies/body.hpp"

namespace kolloid::detail {

/// No link is this long, so no site deeper in a body has one.
inline constexpr double skin_depth = 1.42;
/// The same across a sliding plane, where a link may end nearly two sites aside.
inline constexpr double sliding_skin_depth = 2.24;

/// The whole numbers from `first` to `last`.
struct Chord {
  int first, last;

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool empty() const { return last < first; }
};

/// The sites whose centres lie inside a body.
///
/// The centre is rounded to 1/4096 of a site. All lengths here are then whole numbers that a double
/// holds exactly, so every rank and every image does the same arithmetic, and agrees on each site.
struct Footprint {
  static constexpr int scale_bits = 12;
  static constexpr double scale = 1 << scale_bits;

  Int3 cell;      ///< in local coordinates
  Vec3 to_cell;   ///< scaled, from the body's centre to that cell's
  double square;  ///< scaled, of the longest half chord; never a whole number
  Int3 reach;     ///< no covered site is more cells away
  bool round;
  /// In an ellipsoid's row at (dy, dz), the chord's middle is shifted by -(y dy + z dz), and the
  /// square of its half is less by yy dy^2 + yz dy dz + zz dz^2.
  struct Skew {
    double y, z, yy, yz, zz;
  } skew{};

  KOKKOS_FORCEINLINE_FUNCTION Footprint(const Grid& grid, const Position& position,
                                        const Ellipsoid& shape)
      : cell(position.cell - grid.origin),
        to_cell{0.5 * scale - ::rint(position.offset.x * scale),
                0.5 * scale - ::rint(position.offset.y * scale),
                0.5 * scale - ::rint(position.offset.z * scale)},
        square(::ceil(shape.semi_axes.x * shape.semi_axes.x * scale * scale) - 0.75),
        reach{},
        round(shape.round()) {
    const Vec3 extents = shape.extents();
    unroll<3>([&](auto a) { reach[a.value] = static_cast<int>(extents[a.value] + 0.501); });
    if (round) return;
    const Symmetric metric = shape.metric();
    const Symmetric m = metric.times(1 / metric.diagonal.x);
    square = ::ceil(scale * scale / metric.diagonal.x) - 0.75;
    skew = {m.off.z, m.off.y, m.diagonal.y - m.off.z * m.off.z, 2 * (m.off.x - m.off.z * m.off.y),
            m.diagonal.z - m.off.y * m.off.y};
  }

  /// The block that holds the body.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Block bounds() const {
    return {cell - reach, cell + reach + Int3{1, 1, 1}};
  }

  /// The covered x of a row, in local coordinates, within `block`.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord row(int y, int z, const Block& block) const {
    const double dy = scale * (y - cell.y) + to_cell.y;
    const double dz = scale * (z - cell.z) + to_cell.z;
    const double left = round ? square - dy * dy - dz * dz
                              : square - (skew.yy * dy + skew.yz * dz) * dy - skew.zz * dz * dz;
    if (left < 0) return {0, -1};
    const int half = static_cast<int>(::sqrt(left));
    const int ahead =
        static_cast<int>(round ? to_cell.x : to_cell.x + ::rint(skew.y * dy + skew.z * dz));
    // The shifts divide, rounding down.
    return {greater(cell.x - ((half + ahead) >> scale_bits), block.low.x),
            lesser(cell.x + ((half - ahead) >> scale_bits), block.high.x - 1)};
  }
};

}  // namespace kolloid::detail
