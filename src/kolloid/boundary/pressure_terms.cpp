// What each link of a pressure face will return, from its site's state before the collision.

#include "kolloid/boundary/pressure_faces.hpp"
#include "kolloid/fluid/tension.hpp"

namespace kolloid::detail {
namespace {

/// The surface tension at a site: what it holds in the populations, over w_i.
struct Tension {
  TensionForm<double> form;
  double strength = 0;
  Vec3 normal{};

  /// The part that a diagonal link shares with the shear stress.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double sheared(const Int3& c) const {
    return strength * (dot(to_vec(c), normal) * dot(to_vec(c), normal) - squares(c));
  }
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double along(const Int3& c) const {
    if (dot(c, c) == 1) return strength * (form.axis_gain * squares(c) + form.axis_offset);
    return strength * (form.plane_gain * squares(c) + form.plane_offset) + sheared(c);
  }
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double squares(const Int3& c) const {
    const Vec3 part{c.x * normal.x, c.y * normal.y, c.z * normal.z};
    return dot(part, part);
  }
};

/// Anti-bounce-back sets the pressure halfway along each link. The site's own shear stress and
/// surface tension are kept, so that a developed flow passes undisturbed.
template <class Real>
struct Sample {
  Lattice<Real> lattice;
  Mixture mixture;
  Faces faces;
  bool trt;
  TensionForm<double> form;
  Array<VentedSite> sites;
  Array<VentTerms> terms;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    const VentedSite vented = sites(n);
    const std::int64_t at = lattice.grid.index(vented.site);
    if (!lattice.is_fluid(at)) return;
    const Moments moments = moments_at(lattice, mixture, at);
    const Vec3 u = moments.velocity();
    const double phase = phase_at(lattice, at);
    const double viscosity = mixture.kinematic_viscosity(phase);
    const double omega = even_rate(viscosity);
    // The momentum flux in xy, xz and yz that is not the flow's.
    Vec3 shear = -moments.density * Vec3{u.x * u.y, u.x * u.z, u.y * u.z};
    for (int i = 7; i < direction_count; ++i) {
      shear += double{lattice.population(i, at)} * to_vec(products(velocity(i)));
    }
    const Tension tension = tension_at(at);
    terms(n).normal = tension.normal;
    // Off equilibrium, the odd part of an axis pair holds the gradient of its even part. That is
    // the tension's, and the pressure's, which the change of the shear stress across the flow
    // balances. Near a rate of 2 the term would feed on itself.
    const double odd_omega = lesser(trt ? trt_odd_rate(viscosity) : omega, 1.7);
    const Vec3 momentum = moments.momentum - 0.5 * mixture.force_at(phase);
    Vec3 bending{};
    for (int axis = 0; axis < 3; ++axis) {
      const double odd =
          lattice.population(2 * axis + 1, at) - lattice.population(2 * axis + 2, at);
      const Int3 c = unit_step(axis);
      const double rise = tension.strength == 0
                              ? 0
                              : 0.5 * (onward(at, c) - onward(at, -1 * c)) * tension.along(c) / 18;
      bending[axis] = 0.75 * (odd_omega * (0.5 * odd - momentum[axis] / 6) + rise);
    }
    for (int i = 1; i < direction_count; ++i) {
      if (!vented.has(i)) continue;
      const Int3 c = velocity(i);
      double pressure = 0;
      double bend = 0;
      int crossed = 0;
      for (int axis = 0; axis < 3; ++axis) {
        const int face = faces.beyond(lattice.grid.origin + vented.site + c, axis);
        if (face < 0) continue;
        pressure += faces.pressure[face];
        bend += c[axis] * bending[axis];
        ++crossed;
      }
      const double cu = dot(to_vec(c), u);
      const double even = pressure / crossed + moments.density * (4.5 * cu * cu - 1.5 * dot(u, u));
      // The tension at both ends of the link, less what `shear` has of it already.
      const double pull = tension.strength == 0 ? 0
                                                : (1 + onward(at, c)) * tension.along(c) -
                                                      (2 - omega) * tension.sheared(c);
      terms(n).even[i] = weight(i) * (2 * even + pull) + (dot(c, c) > crossed ? bend : 0) +
                         0.25 * (2 - omega) * dot(shear, to_vec(products(c)));
    }
  }

  KOKKOS_INLINE_FUNCTION static Int3 products(const Int3& c) {
    return {c.x * c.y, c.x * c.z, c.y * c.z};
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Tension tension_at(std::int64_t at) const {
    if (!lattice.two_fluids) return {form};
    Triple<Real> g{};
    phase_gradient<OneLane<Real>>(Cursor<Real>(lattice, at).phase(), g.x, g.y, g.z);
    const double length = norm(to_vec(g));
    if (!(length > 1e-5)) return {form};
    return {form, 2.25 / 12 * mixture.tension * length, (1 / length) * to_vec(g)};
  }

  /// The tension at a neighbour over that here: across an interface it goes as 1 - phase^2.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double onward(std::int64_t at, const Int3& c) const {
    const double here = lattice.phase(at);
    const double there = lattice.phase(at + lattice.grid.step(c));
    return clamped((1.0001 - there * there) / greater(1.0001 - here * here, 1e-4), 0.1, 10.0);
  }
};

}  // namespace

template <class Real>
void PressureFaces<Real>::sample_sites() const {
  for_each("Kolloid::PressureFaces::sample", space_, sites_.size(),
           Sample<Real>{lattice_, conditions_.mixture, conditions_.faces, trt_,
                        TensionForm<double>(perturbation_), sites_, terms_});
}

template void PressureFaces<float>::sample_sites() const;
template void PressureFaces<double>::sample_sites() const;

}  // namespace kolloid::detail
