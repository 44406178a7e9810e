#include "kolloid/boundary/boundaries.hpp"

#include "kolloid/boundary/open_faces.hpp"
#include "kolloid/core/host_copy.hpp"
#include "kolloid/fluid/wetting.hpp"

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
struct MarkSolids {
  Lattice<Real> lattice;
  Array<std::uint8_t> solid, labels;
  Array<float> cosines;

  KOKKOS_FUNCTION void operator()(std::int64_t at) const {
    if (solid(at) == 0) return;
    if (lattice.solids()) lattice.owner(at) = Owner::wall;
    if (lattice.marked()) lattice.share(at) = lattice.wall_mark();
    if (!lattice.two_fluids) return;
    lattice.phase(at) = lattice.none();
    if (lattice.voxels) lattice.cosine(at) = cosines(labels(at));
  }
};

/// From the present phase, so that a checkpoint needs none of these ghosts.
template <class Real>
struct WetFaces {
  Lattice<Real> lattice;
  Wetting<Real> wetting;
  Array<WettedSite> wetted;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    [[maybe_unused]] const FlushDenormals flush;
    const WettedSite ghost = wetted(n);
    const Block known = lattice.grid.with_ghosts();
    const Surroundings<OneLane<Real>> around([&](const Int3& c) {
      const std::int64_t at = lattice.grid.index(ghost.site + c);
      const bool fluid =
          known.contains(ghost.site + c) && marks_fluid<OneLane<Real>>(lattice.share(at));
      return fluid ? lattice.phase(at) : lattice.wall_mark();
    });
    lattice.set_phase(ghost.site, wetting.at_wall(OneLane<Real>{}, around, Real{ghost.cosine}));
  }
};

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
  for_each("Kolloid::Boundaries::mark", space, survey.solid.size(),
           MarkSolids<Real>{lattice, to_device(space, "Kolloid::Boundaries::solid", survey.solid),
                            to_device(space, "Kolloid::Boundaries::labels", survey.labels),
                            to_device(space, "Kolloid::Boundaries::cosines", survey.cosines)});
  space.fence();  // before those three are freed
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
  // Where there are marks, the sweep has done all that a boundary at rest needs.
  const std::int64_t count = lattice.marked() && !faces.moving ? 0 : bouncing.size();
  for_each(
      "Kolloid::Boundaries::bounce", space_, count, KOKKOS_LAMBDA(std::int64_t n) {
        const LinkedSite linked = bouncing(n);
        const std::int64_t at = lattice.grid.index(linked.site);
        if (!lattice.is_fluid(at)) return;
        const Int3 global = lattice.grid.origin + linked.site;
        const double density = mixture.resting_density(phase_at(lattice, at));
        if (faces.moving && lattice.two_fluids) inject_colour(lattice, mixture, faces, linked.site);
        unroll<direction_count>([&](auto i) {
          if (lattice.marked() || !linked.has(i.value)) return;
          lattice.population(opposite(i.value), at) = lattice.departed(i.value, at);
        });
        for (int i = 1; faces.moving && i < direction_count; ++i) {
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
  for_each("Kolloid::Boundaries::wet", space_, wetted_.size(),
           WetFaces<Real>{lattice_, Wetting<Real>(mixture_, false), wetted_});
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
