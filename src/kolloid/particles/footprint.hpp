#pragma once

#include <cmath>

#include "kolloid/core/grid.hpp"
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

  /// The t for which site cell + base + t c is covered, with c a lattice velocity.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord chord(const Int3& base, const Int3& c) const {
    const int length = dot(c, c);
    const Vec3 r = scale * to_vec(base) + to_cell;
    const double ahead = dot(r, to_vec(c));
    const double discriminant = ahead * ahead - length * (dot(r, r) - square);
    // Without a branch, so that a loop over lines vectorises. The shifts divide, rounding down.
    const int root = static_cast<int>(::sqrt(::fabs(discriminant)));
    const int half = discriminant < 0 ? -1 : root;
    const int shift = scale_bits + length - 1;
    const int whole_ahead = static_cast<int>(ahead);
    return {-((half + whole_ahead) >> shift), (half - whole_ahead) >> shift};
  }

  /// At least the p for which the line through cell + base + p axis along c meets the sphere.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord lines_hit(const Int3& base, const Int3& axis,
                                                            const Int3& c) const {
    // The line's squared distance from the centre, less the radius^2, is (p^2 + 2 b p + d) / widen.
    const Vec3 r = to_vec(base) + (1 / scale) * to_cell;
    const double per_length = dot(c, c) == 1 ? 1 : 0.5;
    const double ahead = per_length * dot(r, to_vec(c));
    const double widen = dot(axis, c) == 0 ? 1 : 2;
    const double b = widen * (dot(r, to_vec(axis)) - ahead * dot(axis, c));
    const double d = widen * (dot(r, r) - ahead * dot(r, to_vec(c)) - square / (scale * scale));
    const double discriminant = b * b - d + 1e-6;  // the margin outweighs any rounding
    if (discriminant < 0) return {0, -1};
    const double half = ::sqrt(discriminant);
    return {static_cast<int>(::ceil(-b - half)), static_cast<int>(::floor(half - b))};
  }

  /// The covered x of a row, in local coordinates, within `block`.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord row(int y, int z, const Block& block) const {
    const Chord c = chord({0, y - cell.y, z - cell.z}, {1, 0, 0});
    return {greater(cell.x + c.first, block.low.x), lesser(cell.x + c.last, block.high.x - 1)};
  }
};

}  // namespace kolloid::detail
