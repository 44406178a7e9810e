#pragma once

// lattice/: the D3Q19 velocities, the fields of one rank, and the cursor through which a kernel
// reaches a site and its neighbours.

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "kolloid/core/grid.hpp"
#include "kolloid/core/lanes.hpp"
#include "kolloid/core/settings.hpp"
#include "kolloid/lattice/d3q19.hpp"

namespace kolloid::detail {

/// Values of Lattice::owner. A site inside spheres holds twice the lowest of their ids; the odd
/// value above it, and those from `vacated` up, occur only while the spheres are being remapped.
struct Owner {
  static constexpr int wall = -1;
  static constexpr int vacated = 1 << 30;
  static constexpr int fluid = 0x7fffffff;
};

/// What a lattice holds, which decides its fields.
struct Contents {
  bool two_fluids, voxels, bodies;

  Contents(const Domain& domain, const Fluid& fluid, const std::vector<ParticleGroup>& particles)
      : two_fluids(fluid.two_fluids()),
        voxels(domain.geometry.has_value()),
        bodies(!particles.empty()) {}

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool solids() const { return voxels || bodies; }
  /// Solid sites are marked in Lattice::share, and the sweeps do the bounce-back.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool marked() const { return two_fluids || solids(); }
  [[nodiscard]] int fields() const {
    return direction_count + (two_fluids ? 5 : bodies ? 4 : voxels ? 1 : 0);
  }
};

/// The lanes in which Lattice::share shows fluid, and those in which it shows a body.
template <class Lanes, class Value>
KOKKOS_FORCEINLINE_FUNCTION auto marks_fluid(Value share) {
  return less(share, Lanes::all(INFINITY));
}
template <class Lanes, class Value>
KOKKOS_FORCEINLINE_FUNCTION auto marks_body(Value share) {
  return less(Lanes::all(0x1p127), share);
}

/// The fields of one rank, as a handle that kernels capture by value.
///
/// One set of populations streams in place (Esoteric Pull): the two populations of the link from x
/// to x + c are both stored at x + c, and a collision writes each where its opposite was read. They
/// are stored as f_i / reference density - w_i, which keeps single precision accurate.
template <class Real>
struct Lattice : Contents {
  /// Those that follow the populations, as far as the contents need them.
  enum Field {
    share_field = direction_count,
    segregation_field,
    phase_field = segregation_field + 3
  };

  Grid grid;
  std::int64_t stride;
  std::int64_t slot[direction_count];  ///< population i of site `at` is values(slot[i] + at)
  std::int64_t starts[5];              ///< of the fields that follow the populations
  std::int64_t rows[3][3];             ///< the steps to neighbouring rows, by z + 1 and y + 1
  Array<Real> values;
  Array<int> owner;  ///< empty without particles or geometry

  /// Zeros, with every site fluid.
  Lattice(const Space& space, const Grid& layout, const Contents& contents);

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

  /// (red - blue) / (red + blue) by volume. A solid site holds the ghost value that sets its
  /// wetting, or NaN if it has no fluid neighbour.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& phase(std::int64_t at) const {
    return values(phase_field * stride + at);
  }

  /// The same ratio by mass, as the last collision saw it; 0 with one fluid. A solid site holds
  /// wall_mark() or body_mark().
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& share(std::int64_t at) const {
    return values(share_field * stride + at);
  }

  /// The recolouring vector of the last collision, in units of `share`.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& segregation(int axis, std::int64_t at) const {
    return values((segregation_field + axis) * stride + at);
  }

  // Solid sites have other uses for those values.

  /// In a voxel: the cosine of its contact angle.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& cosine(std::int64_t at) const {
    return segregation(0, at);
  }
  /// In a body, between steps: the velocity of its surface.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& surface_velocity(int axis,
                                                                   std::int64_t at) const {
    return segregation(axis, at);
  }
  /// In a body, after the sweep: the force on the site's links, less the resting pressure.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& load(int axis, std::int64_t at) const {
    return segregation(axis, at);
  }
  /// Likewise: the volume of red, less that of blue, that its links have added to the fluid.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Real& colour_flux(std::int64_t at) const {
    return population(0, at);
  }

  /// Also sets the site's image across the periodic x edge, which no halo exchange would.
  KOKKOS_FORCEINLINE_FUNCTION void set_phase(const Int3& site, Real value) const {
    const std::int64_t at = grid.index(site);
    phase(at) = value;
    if (grid.wraps_x && site.x == 0) phase(at + grid.size.x) = value;
    if (grid.wraps_x && site.x == grid.size.x - 1) phase(at - grid.size.x) = value;
  }

  /// Copies what a collision sends across the periodic x edge to the site's image.
  template <int Outward>
  KOKKOS_FORCEINLINE_FUNCTION void wrap_departures(std::int64_t at) const {
    const std::int64_t image = at - std::int64_t{Outward} * grid.size.x;
    unroll<direction_count>([&](auto i) {
      if (velocity(i.value).x != Outward) return;
      population(opposite(i.value), image) = population(opposite(i.value), at);
    });
  }

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool is_fluid(std::int64_t at) const {
    return owner.size() == 0 || owner(at) == Owner::fluid;
  }

  KOKKOS_FORCEINLINE_FUNCTION static Real none() { return static_cast<Real>(NAN); }
  KOKKOS_FORCEINLINE_FUNCTION static Real wall_mark() { return none(); }
  KOKKOS_FORCEINLINE_FUNCTION static Real body_mark() { return static_cast<Real>(INFINITY); }
};

}  // namespace kolloid::detail
