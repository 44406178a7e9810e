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

  /// Where the parallel lines through cell + base + p axis cross the sphere. Their discriminant is
  /// a quadratic in p.
  struct Sheet {
    double discriminant[3];  ///< coefficients of 1, p and p^2
    int ahead[2];            ///< likewise, from the centre to the line's base, along it
    int shift;               ///< divides by the scale and by c.c

    /// The t for which the site t steps along line p is covered.
    [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord chord(int p) const {
      return ends(discriminant[0] + p * (discriminant[1] + p * discriminant[2]),
                  ahead[0] + p * ahead[1], shift);
    }

    /// At least the p of the lines that meet the sphere.
    [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord lines_hit() const {
      const double unit = -1 / discriminant[2];
      const double middle = 0.5 * unit * discriminant[1];
      const double square = middle * middle + unit * discriminant[0] + 1e-6;  // outweighs rounding
      if (square < 0) return {0, -1};
      const double half = ::sqrt(square);
      return {static_cast<int>(::ceil(middle - half)), static_cast<int>(::floor(middle + half))};
    }
  };

  /// `c` is a lattice velocity, and `axis` a unit step across it.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Sheet sheet(const Int3& base, const Int3& axis,
                                                        const Int3& c) const {
    const int length = dot(c, c);
    const int slant = dot(axis, c);
    const Vec3 r = scale * to_vec(base) + to_cell;
    const double ahead = dot(r, to_vec(c));
    return {{ahead * ahead - length * (dot(r, r) - square),
             2 * scale * (ahead * slant - length * dot(r, to_vec(axis))),
             scale * scale * (slant * slant - length)},
            {static_cast<int>(ahead), slant * (1 << scale_bits)},
            scale_bits + length - 1};
  }

  /// Without a branch, so that a loop over lines vectorises. The shifts divide, rounding down.
  KOKKOS_FORCEINLINE_FUNCTION static Chord ends(double discriminant, int ahead, int shift) {
    const int root = static_cast<int>(::sqrt(::fabs(discriminant)));
    const int half = discriminant < 0 ? -1 : root;
    return {-((half + ahead) >> shift), (half - ahead) >> shift};
  }

  /// The covered x of a row, in local coordinates, within `block`.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Chord row(int y, int z, const Block& block) const {
    const double dy = scale * (y - cell.y) + to_cell.y;
    const double dz = scale * (z - cell.z) + to_cell.z;
    const Chord c = ends(square - dy * dy - dz * dz, static_cast<int>(to_cell.x), scale_bits);
    return {greater(cell.x + c.first, block.low.x), lesser(cell.x + c.last, block.high.x - 1)};
  }
};

}  // namespace kolloid::detail
