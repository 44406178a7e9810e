#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

#include "kolloid/core/grid.hpp"
#include "kolloid/lattice/d3q19.hpp"

namespace kolloid::detail {

/// Values of Lattice::owner. A site inside spheres holds twice the lowest of their ids; the odd
/// value above it, and those from `vacated` up, occur only while the spheres are being remapped.
struct Owner {
  static constexpr int wall = -1;
  static constexpr int vacated = 1 << 30;
  static constexpr int fluid = 0x7fffffff;
};

/// The fields of one rank, as a handle that kernels capture by value.
///
/// One set of populations streams in place (Esoteric Pull): the two populations of the link from x
/// to x + c are both stored at x + c, and a collision writes each where its opposite was read. They
/// are stored as f_i / reference density - w_i, which keeps single precision accurate.
template <class Real>
struct Lattice {
  /// With two fluids, five fields follow the populations.
  enum Field {
    share_field = direction_count,
    segregation_field,
    phase_field = segregation_field + 3,
    two_fluid_fields
  };

  Grid grid;
  bool two_fluids;
  std::int64_t stride;
  std::int64_t slot[direction_count];  ///< population i of site `at` is values(slot[i] + at)
  Array<Real> values;
  Array<int> owner;  ///< empty without particles or geometry

  /// Zeros, with every site fluid.
  Lattice(const Space& space, const Grid& layout, bool two, bool with_solids);

  /// Completes a collision: what it wrote becomes what has arrived at the neighbours.
  void stream() {
    for (int k = 0; k < pair_count; ++k) {
      const std::int64_t shift = grid.step(pair_velocity(k));
      std::swap(slot[2 * k + 1], slot[2 * k + 2]);
      slot[2 * k + 1] -= shift;
      slot[2 * k + 2] += shift;
    }
  }

  /// The population that has arrived at a site along direction i.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& population(int i, std::int64_t at) const {
    return values(slot[i] + at);
  }

  /// The population that left a site along direction i in the last collision.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& departed(int i, std::int64_t at) const {
    return population(i, at + grid.step(velocity(i)));
  }

  /// The same for a link that ends in a solid site. With two fluids, recolouring has already
  /// bounced it back, and reading it there spares a cache miss.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& reflected(int i, std::int64_t at) const {
    return two_fluids ? population(opposite(i), at) : departed(i, at);
  }

  /// The array that holds reflected() at each site's index.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION const Real* reflected_field(int i) const {
    return &reflected(i, grid.index({})) - grid.index({});
  }

  /// (red - blue) / (red + blue) by volume. A solid site holds the ghost value that sets its
  /// wetting, or NaN if it has no fluid neighbour.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& phase(std::int64_t at) const {
    return values(phase_field * stride + at);
  }

  /// The same ratio by mass, as the last collision saw it. NaN marks a solid site.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& share(std::int64_t at) const {
    return values(share_field * stride + at);
  }

  /// The recolouring vector of the last collision, in units of `share`.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& segregation(int axis, std::int64_t at) const {
    return values((segregation_field + axis) * stride + at);
  }

  /// Also sets the site's image across the periodic x edge, which no halo exchange would.
  KOKKOS_FORCEINLINE_FUNCTION void set_phase(const Int3& site, Real value) const {
    const std::int64_t at = grid.index(site);
    phase(at) = value;
    if (grid.wraps_x && site.x == 0) phase(at + grid.size.x) = value;
    if (grid.wraps_x && site.x == grid.size.x - 1) phase(at - grid.size.x) = value;
  }

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool is_fluid(std::int64_t at) const {
    return owner.size() == 0 || owner(at) == Owner::fluid;
  }

  KOKKOS_FORCEINLINE_FUNCTION static Real none() { return static_cast<Real>(NAN); }
};

}  // namespace kolloid::detail
