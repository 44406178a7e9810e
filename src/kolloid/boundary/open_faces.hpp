#pragma once

#include "kolloid/boundary/boundaries.hpp"

namespace kolloid::detail {

/// An inlet is a wall that moves into the fluid. This turns the volume that it has added to a site
/// into pure fluid of its colour, so that just that colour enters, at just its speed. Call it
/// before the wall terms are added.
template <class Real>
KOKKOS_INLINE_FUNCTION void inject_colour(const Lattice<Real>& lattice, const Mixture& mixture,
                                          const Faces& faces, const Int3& site) {
  double red = 0;
  double blue = 0;
  for (int side = 0; side < Faces::count; ++side) {
    const Int3 next = site + (side % 2 == 0 ? -1 : 1) * unit_step(side / 2);
    if (faces.beyond(lattice.grid.origin + next, side / 2) != side) continue;
    (faces.injects_red[side] ? red : blue) += greater(faces.inflow(side), 0.0);
  }
  if (red + blue == 0) return;

  const std::int64_t at = lattice.grid.index(site);
  const double density = moments_at(lattice, at).density;
  const double phase = lattice.phase(at);
  const double old_red = mixture.red_fraction(phase) * density;
  lattice.population(0, at) += static_cast<Real>(red * mixture.red + blue * mixture.blue -
                                                 (red + blue) * mixture.resting_density(phase));
  lattice.set_phase(site,
                    static_cast<Real>(mixture.phase_of(old_red + red * mixture.red,
                                                       density - old_red + blue * mixture.blue)));
}

template <class Real>
KOKKOS_INLINE_FUNCTION VentState vent_state(const Lattice<Real>& lattice, const Mixture& mixture,
                                            bool trt, std::int64_t at) {
  const Moments moments = moments_at(lattice, at);
  const Vec3 u = moments.velocity(mixture);
  const double viscosity = mixture.kinematic_viscosity(phase_at(lattice, at));
  const double omega = even_rate(viscosity);
  // Near 2, the term below would feed on itself.
  const double odd_omega = lesser(trt ? trt_odd_rate(viscosity) : omega, 1.7);
  Vec3 shear = -moments.density * Vec3{u.x * u.y, u.x * u.z, u.y * u.z};
  for (int i = 7; i < direction_count; ++i) {
    const Int3 c = velocity(i);
    shear += double{lattice.population(i, at)} * to_vec(Int3{c.x * c.y, c.x * c.z, c.y * c.z});
  }
  // Off equilibrium, the odd part of an axis pair holds the pressure gradient along it, which the
  // change of the shear stress across the flow balances.
  Vec3 odd{};
  for (int axis = 0; axis < 3; ++axis) {
    odd[axis] =
        0.5 * (lattice.population(2 * axis + 1, at) - lattice.population(2 * axis + 2, at)) -
        moments.momentum[axis] / 6;
  }
  return {moments.density, u, (2 - omega) * shear, 0.75 * odd_omega * odd};
}

/// Anti-bounce-back, which sets the pressure halfway along each link. The site's own shear stress
/// is kept, so that a channel flow passes undisturbed. Whatever enters or leaves has the site's
/// colours.
template <class Real>
KOKKOS_INLINE_FUNCTION void vent(const Lattice<Real>& lattice, const Faces& faces,
                                 const LinkedSite& linked, const VentState& state) {
  const std::int64_t at = lattice.grid.index(linked.site);
  if (!lattice.is_fluid(at)) return;
  for (int i = 1; i < direction_count; ++i) {
    if (!linked.has(i)) continue;
    const Int3 c = velocity(i);
    double pressure = 0;
    double bending = 0;
    int crossed = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const int face = faces.beyond(lattice.grid.origin + linked.site + c, axis);
      if (face < 0) continue;
      pressure += faces.pressure[face];
      bending += c[axis] * state.bending[axis];
      ++crossed;
    }
    const double cu = dot(to_vec(c), state.velocity);
    const double even = pressure / crossed +
                        state.density * (4.5 * cu * cu - 1.5 * dot(state.velocity, state.velocity));
    const double shear = (dot(c, c) > crossed ? bending : 0) +
                         0.25 * dot(state.shear, to_vec(Int3{c.x * c.y, c.x * c.z, c.y * c.z}));
    lattice.population(opposite(i), at) =
        static_cast<Real>(2 * weight(i) * even + shear - lattice.departed(i, at));
  }
}

}  // namespace kolloid::detail
