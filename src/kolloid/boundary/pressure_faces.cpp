#include "kolloid/boundary/pressure_faces.hpp"

#include <algorithm>
#include <cmath>

#include "kolloid/boundary/inflow.hpp"
#include "kolloid/core/host_copy.hpp"
#include "kolloid/fluid/tension.hpp"
#include "kolloid/halo/exact_sum.hpp"

namespace kolloid::detail {
namespace {

/// A site lies in an interface, as far as a face is concerned, from this 1 - phase^2 on. Even its
/// tail can hold a slow drop back.
constexpr double tail = 0.005;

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

/// Whether the site's link straight across a face is one that vents.
KOKKOS_INLINE_FUNCTION bool lies_on(const VentedSite& vented, int face) {
  return vented.has(face % 2 == 0 ? face + 2 : face);
}

template <class Real>
struct SumFlows {
  static constexpr int chunk = 512;

  Lattice<Real> lattice;
  Mixture mixture;
  Array<VentedSite> sites;
  Array<FaceFlows> flows;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    const std::int64_t first = std::int64_t{team.league_rank()} * chunk;
    const std::int64_t end = lesser<std::int64_t>(first + chunk, sites.size());
    FaceFlows part{};
    for (std::int64_t n = first + team.team_rank(); n < end; n += team_size) {
      const std::int64_t at = lattice.grid.index(sites(n).site);
      if (!lattice.is_fluid(at)) continue;
      const Vec3 u = moments_at(lattice, mixture, at).velocity();
      for (int face = 0; face < Faces::count; ++face) {
        if (!lies_on(sites(n), face)) continue;
        const int row = FaceFlows::terms * face;
        part.add(row + FaceFlows::sites, 1);
        part.add(row + FaceFlows::outflow, -dot(u, Faces::inward(face)));
        part.add(row + FaceFlows::not_blue, lattice.phase(at) > -nearly_pure ? 1 : 0);
        part.add(row + FaceFlows::not_red, lattice.phase(at) < nearly_pure ? 1 : 0);
      }
    }
    part.add_to(flows(0));
  }
};

template <class Real>
struct Vent {
  Lattice<Real> lattice;
  Mixture mixture;
  Faces faces;
  typename PressureFaces<Real>::Valves valves;
  double net_inflow;
  Array<VentedSite> sites;
  Array<VentTerms> terms;
  Array<FaceFlows> flows;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    const VentedSite vented = sites(n);
    const std::int64_t at = lattice.grid.index(vented.site);
    if (!lattice.is_fluid(at)) return;
    if (lattice.two_fluids) work_valves(vented, at, terms(n));
    for (int i = 1; i < direction_count; ++i) {
      if (!vented.has(i)) continue;
      lattice.population(opposite(i), at) =
          static_cast<Real>(terms(n).even[i] - lattice.departed(i, at));
    }
  }

  /// Also gives what flows in the reservoir's colours. What leaves has the site's.
  KOKKOS_INLINE_FUNCTION void work_valves(const VentedSite& vented, std::int64_t at,
                                          VentTerms& returned) const {
    const double phase = lattice.phase(at);
    const double density = mixture.resting_density(phase);
    const bool foreign = ::fabs(phase - vented.reservoir) > 1;
    // An interface meets a wall that moves: this share of each link bounces back, so that the
    // tension cannot drag it along the face. What leaves stays the same.
    const double grip = clamped((1 - phase * phase) / tail, 0.0, 1.0);
    double inflow = 0;
    for (int face = 0; face < Faces::count; ++face) {
      if (!lies_on(vented, face)) continue;
      std::uint32_t links = 0;
      double area = 0;  // 1 with all five links
      double mass = 0;  // that leaves
      for (int i = 1; i < direction_count; ++i) {
        if (!vented.has(i) || first_face(vented.site + velocity(i)) != face) continue;
        links |= 1U << i;
        area += 6 * weight(i);
        mass += 2 * lattice.departed(i, at) - returned.even[i];
      }
      const double facing = grip * returned.normal[face / 2] * returned.normal[face / 2];
      const double passed =
          area * density * allowed(face, mass / (area * density), foreign, facing);
      const double most = area * mixture.tension;  // the Laplace jump of a drop of radius 2
      const double leaves = clamped(passed, mass - most, mass + most);
      const double pressure = 3 * ((1 - grip) * mass - leaves) / area;
      for (int i = 1; i < direction_count; ++i) {
        if (((links >> i) & 1U) == 0) continue;
        returned.even[i] +=
            grip * (2 * lattice.departed(i, at) - returned.even[i]) + 2 * weight(i) * pressure;
      }
      inflow += greater(-leaves, 0.0) / density;
    }
    const double red = 0.5 + 0.5 * vented.reservoir;
    colour_inflow(lattice, mixture, vented.site, red * inflow, (1 - red) * inflow);
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION int first_face(const Int3& site) const {
    int face = -1;
    for (int axis = 0; axis < 3 && face < 0; ++axis) {
      face = faces.beyond(lattice.grid.origin + site, axis);
    }
    return face;
  }

  /// The outward speed that the valve lets pass. A `foreign` site lacks its reservoir's colour.
  /// An interface is carried across at the mean speed or more, as far as it is `facing` the face.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double allowed(int face, double speed, bool foreign,
                                                      double facing) const {
    const auto sum = [&](int term) { return flows(0).get(FaceFlows::terms * face + term); };
    const bool mixed = sum(FaceFlows::not_blue) > 0 && sum(FaceFlows::not_red) > 0;
    if (!mixed && !foreign && facing < 0.01) return speed;
    const double mean =
        (valves.lone ? net_inflow : sum(FaceFlows::outflow)) / sum(FaceFlows::sites);
    const double limit = mixed && valves.peak[face] > 0 ? valves.peak[face] * mean
                         : mean < 0                     ? -1
                         : mean > 0                     ? 1
                                                        : 0;
    const double least = facing * mean;
    return clamped(speed, lesser(limit, least), greater(limit, least));
  }
};

/// A developed flow peaks at 1.5 times its mean in a slit and at 2.1 times in a duct, and higher in
/// the thinner of two fluids. No such bound holds among voxels.
double peak_ratio(const Domain& domain, const Fluid& fluid, int axis) {
  if (domain.geometry) return 0;
  constexpr double margin = 1.1;
  const int bounded =
      (domain.periodic((axis + 1) % 3) ? 0 : 1) + (domain.periodic((axis + 2) % 3) ? 0 : 1);
  if (bounded == 0) return margin;
  const double ratio =
      fluid.viscosity.red * fluid.density.red / (fluid.viscosity.blue * fluid.density.blue);
  return margin * (bounded == 1 ? 1.5 : 2.1) * std::cbrt(std::max(ratio, 1 / ratio));
}

}  // namespace

template <class Real>
PressureFaces<Real>::PressureFaces(const Space& space, const Lattice<Real>& lattice,
                                   const Domain& domain, const Fluid& fluid,
                                   const Conditions& conditions, const Survey& survey,
                                   MPI_Comm communicator)
    : space_(space),
      lattice_(lattice),
      conditions_(conditions),
      trt_(fluid.collision == Fluid::Collision::trt),
      perturbation_(fluid.perturbation),
      communicator_(communicator),
      sites_(to_device(space, "Kolloid::PressureFaces::sites", survey.venting)),
      terms_(allocate<VentTerms>("Kolloid::PressureFaces::terms", survey.venting.size())) {
  const Faces& faces = conditions.faces;
  valves_.lone = std::count(faces.type, faces.type + Faces::count, Face::Type::pressure) == 1;

  for (int face = 0; face < Faces::count; ++face) {
    if (faces.type[face] != Face::Type::pressure || !fluid.two_fluids()) continue;
    valves_.peak[face] = peak_ratio(domain, fluid, face / 2);
    flows_ = allocate<FaceFlows>("Kolloid::PressureFaces::flows", 1);
  }
}

template <class Real>
void PressureFaces<Real>::sample() const {
  const auto flows = flows_;
  for_each(
      "Kolloid::PressureFaces::clear", space_, flows.size(),
      KOKKOS_LAMBDA(std::int64_t n) { flows(n) = FaceFlows{}; });
  for_each("Kolloid::PressureFaces::sample", space_, sites_.size(),
           Sample<Real>{lattice_, conditions_.mixture, conditions_.faces, trt_,
                        TensionForm<double>(perturbation_), sites_, terms_});
  if (flows.size() == 0) return;
  constexpr int chunk = SumFlows<Real>::chunk;
  for_teams("Kolloid::PressureFaces::sum", space_,
            static_cast<int>((sites_.size() + chunk - 1) / chunk),
            SumFlows<Real>{lattice_, conditions_.mixture, sites_, flows});
  if (size_of(communicator_) == 1) return;
  FaceFlows all{};
  copy_to_host(space_, &all, flows, 1);
  sum_over_ranks(all, communicator_);
  copy_bytes<Memory, Kokkos::HostSpace>(space_, flows.data(), &all, sizeof all);
  space_.fence();
}

template <class Real>
void PressureFaces<Real>::vent() const {
  for_each("Kolloid::PressureFaces::vent", space_, sites_.size(),
           Vent<Real>{lattice_, conditions_.mixture, conditions_.faces, valves_,
                      conditions_.net_inflow, sites_, terms_, flows_});
}

template class PressureFaces<float>;
template class PressureFaces<double>;

}  // namespace kolloid::detail
