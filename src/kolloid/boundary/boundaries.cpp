#include "kolloid/boundary/boundaries.hpp"

#include "kolloid/boundary/open_faces.hpp"
#include "kolloid/boundary/wetting.hpp"
#include "kolloid/core/host_copy.hpp"

namespace kolloid::detail {
namespace {

/// What a moving face adds to the population that it returns from direction i. A link through an
/// edge takes the sum of both faces' velocities, so that a sliding wall adds no mass to any site
/// and an inlet adds just its own.
KOKKOS_INLINE_FUNCTION double wall_term(const Faces& faces, const Int3& global, int i,
                                        double density) {
  Vec3 surface{};
  for (int axis = 0; axis < 3; ++axis) {
    const int face = faces.beyond(global + velocity(i), axis);
    if (face >= 0) surface += faces.velocity[face];
  }
  return -6 * weight(i) * density * dot(to_vec(velocity(i)), surface);
}

template <class Real>
void mark_solids(const Space& space, const Lattice<Real>& lattice, const Survey& survey) {
  const auto solid = to_device(space, "Kolloid::Boundaries::solid", survey.solid);
  for_each(
      "Kolloid::Boundaries::mark", space, solid.size(), KOKKOS_LAMBDA(std::int64_t at) {
        if (solid(at) == 0) return;
        if (lattice.owner.size() > 0) lattice.owner(at) = Owner::wall;
        if (!lattice.two_fluids) return;
        lattice.share(at) = lattice.none();
        lattice.phase(at) = lattice.none();
      });
}

}  // namespace

template <class Real>
Boundaries<Real>::Boundaries(const Space& space, const Lattice<Real>& lattice, const Domain& domain,
                             const Fluid& fluid, const Survey& survey)
    : space_(space),
      lattice_(lattice),
      mixture_(fluid),
      faces_(domain, mixture_.reference),
      trt_(fluid.collision == Fluid::Collision::trt),
      bouncing_(to_device(space, "Kolloid::Boundaries::bouncing", survey.bouncing)),
      venting_(to_device(space, "Kolloid::Boundaries::venting", survey.venting)),
      vent_states_(allocate<VentState>("Kolloid::Boundaries::vents", survey.venting.size())),
      wetted_(to_device(space, "Kolloid::Boundaries::wetted", survey.wetted)) {
  mark_solids(space, lattice, survey);
}

template <class Real>
void Boundaries<Real>::sample_pressure_faces() const {
  const auto lattice = lattice_;
  const auto mixture = mixture_;
  const auto venting = venting_;
  const auto states = vent_states_;
  const bool trt = trt_;
  for_each(
      "Kolloid::Boundaries::sample", space_, venting.size(), KOKKOS_LAMBDA(std::int64_t n) {
        states(n) = vent_state(lattice, mixture, trt, lattice.grid.index(venting(n).site));
      });
}

template <class Real>
void Boundaries<Real>::apply() const {
  const auto lattice = lattice_;
  const auto mixture = mixture_;
  const auto faces = faces_;
  const auto bouncing = bouncing_;
  // With two fluids, recolouring has done all that a boundary at rest needs.
  const std::int64_t count = lattice.two_fluids && !faces.moving ? 0 : bouncing.size();
  for_each(
      "Kolloid::Boundaries::bounce", space_, count, KOKKOS_LAMBDA(std::int64_t n) {
        const LinkedSite linked = bouncing(n);
        const std::int64_t at = lattice.grid.index(linked.site);
        if (!lattice.is_fluid(at)) return;
        const Int3 global = lattice.grid.origin + linked.site;
        const bool on_face = faces.moving && (faces.outside(global - Int3{1, 1, 1}) ||
                                              faces.outside(global + Int3{1, 1, 1}));
        const double density = on_face ? mixture.resting_density(phase_at(lattice, at)) : 0;
        if (on_face && lattice.two_fluids) inject_colour(lattice, mixture, faces, linked.site);
        unroll<direction_count>([&](auto i) {
          if (lattice.two_fluids || !linked.has(i.value)) return;
          lattice.population(opposite(i.value), at) = lattice.departed(i.value, at);
        });
        for (int i = 1; on_face && i < direction_count; ++i) {
          if (!linked.has(i)) continue;
          lattice.population(opposite(i), at) +=
              static_cast<Real>(wall_term(faces, global, i, density));
        }
      });
  const auto venting = venting_;
  const auto states = vent_states_;
  for_each(
      "Kolloid::Boundaries::vent", space_, venting.size(),
      KOKKOS_LAMBDA(std::int64_t n) { vent(lattice, faces, venting(n), states(n)); });
}

template <class Real>
void Boundaries<Real>::wet() const {
  const auto lattice = lattice_;
  const auto mixture = mixture_;
  const auto wetted = wetted_;
  for_each(
      "Kolloid::Boundaries::wet", space_, wetted.size(), KOKKOS_LAMBDA(std::int64_t n) {
        const WettedSite solid = wetted(n);
        const auto around = surroundings<Follow::present>(lattice, mixture, solid.site, {});
        lattice.set_phase(solid.site, static_cast<Real>(around.ghost_phase(solid.cosine)));
      });
}

template <class Real>
void Boundaries<Real>::wet_neutrally() const {
  if (!lattice_.two_fluids || lattice_.owner.size() == 0) return;
  const auto lattice = lattice_;
  const auto mixture = mixture_;
  const Block interior = lattice.grid.interior();
  for_each(
      "Kolloid::Boundaries::wet_neutrally", space_, interior.volume(),
      KOKKOS_LAMBDA(std::int64_t n) {
        const Int3 site = interior.site(n);
        if (lattice.is_fluid(lattice.grid.index(site))) return;
        const auto around = surroundings<Follow::present>(lattice, mixture, site, {});
        lattice.set_phase(site, static_cast<Real>(around.phase));
      });
}

template <class Real>
WallForces Boundaries<Real>::wall_forces() const {
  const auto lattice = lattice_;
  const auto mixture = mixture_;
  const auto faces = faces_;
  const auto bouncing = bouncing_;
  const auto total = to_device(space_, "Kolloid::Boundaries::forces", std::vector<WallForces>(1));
  for_each(
      "Kolloid::Boundaries::wall_forces", space_, bouncing.size(), KOKKOS_LAMBDA(std::int64_t n) {
        const LinkedSite linked = bouncing(n);
        const std::int64_t at = lattice.grid.index(linked.site);
        if (!lattice.is_fluid(at)) return;
        const Int3 global = lattice.grid.origin + linked.site;
        const double density = mixture.resting_density(phase_at(lattice, at));
        WallForces sums{};
        for (int i = 1; i < direction_count; ++i) {
          Int3 walls{};
          int any_wall = -1;
          for (int axis = 0; axis < 3; ++axis) {
            const int face = faces.beyond(global + velocity(i), axis);
            walls[axis] = face >= 0 && faces.type[face] == Face::Type::wall ? face : -1;
            any_wall = greater(any_wall, walls[axis]);
          }
          if (any_wall < 0) continue;
          const double exchanged =
              2.0 * lattice.population(opposite(i), at) - wall_term(faces, global, i, density);
          // In an edge, each wall takes the component along its own normal.
          for (int axis = 0; axis < 3; ++axis) {
            const int wall = walls[axis] >= 0 ? walls[axis] : any_wall;
            sums.add(3 * wall + axis, velocity(i)[axis] * exchanged);
          }
        }
        sums.add_to(total(0));
      });
  return to_host(space_, total)[0];
}

template class Boundaries<float>;
template class Boundaries<double>;

}  // namespace kolloid::detail
