// The two further passes that make a light sphere's drag implicit. See is_light().

#include "kolloid/particles/coupling/coupling.hpp"
#include "kolloid/particles/coupling/footprint.hpp"

namespace kolloid::detail {
namespace {

/// A link from a sphere's site to a fluid site.
struct Link {
  int direction;
  Int3 c;
  Int3 arm;         ///< from the sphere's cell to the solid site
  std::int64_t at;  ///< the fluid site
  double phase;     ///< there
  int density;      ///< its resting density, in units of 1 / density_scale
};

/// Visits the links of this rank's own fluid sites, since a correction has to write there.
template <class Real, class Visit>
KOKKOS_FORCEINLINE_FUNCTION void for_links(const Team& team, const Scene<Real>& scene,
                                           const Sphere& sphere, const Visit& visit) {
  const Lattice<Real>& lattice = scene.lattice;
  const Grid& grid = lattice.grid;
  const Footprint footprint(grid, sphere.position, sphere.radius);
  const Footprint core(grid, sphere.position, greater(sphere.radius - skin_depth, 0.0));
  const Block rows = footprint.bounds().clipped_to(grid.with_ghosts());
  if (rows.empty()) return;
  for_rectangle(team, rows.low.y, rows.high.y, rows.low.z, rows.high.z, [&](int y, int z) {
    const Chord chord = footprint.row(y, z, rows);
    const Chord deep = core.row(y, z, rows);
    for (int x = chord.first; x <= chord.last; ++x) {
      const Int3 site{x, y, z};
      const std::int64_t solid = grid.index(site);
      if ((x >= deep.first && x <= deep.last) || lattice.owner(solid) != 2 * sphere.id) continue;
      unroll<direction_count - 1>([&](auto n) {
        constexpr int i = decltype(n)::value + 1;
        constexpr Int3 c = velocity(i);
        const std::int64_t at = solid + grid.step(c);
        if (!grid.interior().contains(site + c) || lattice.owner(at) != Owner::fluid) return;
        const double phase = phase_at(lattice, at);
        const double density = density_scale * scene.mixture.resting_density(phase);
        visit(Link{i, c, site - footprint.cell, at, phase, static_cast<int>(density)});
      });
    }
  });
}

template <class Real>
struct SumDrag {
  Scene<Real> scene;
  Array<LinkSums> totals;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = scene.spheres(team.league_rank());
    if (!is_light(sphere, scene.mixture)) return;
    LinkSums sums{};
    for_links(team, scene, sphere, [&](const Link& link) {
      const Int3 turn = cross(link.arm, link.c);
      const std::int64_t e[6] = {link.c.x, link.c.y, link.c.z, turn.x, turn.y, turn.z};
      const std::int64_t scale = std::int64_t{whole_weight(link.direction)} * link.density;
      unroll<6>([&](auto row) {
        constexpr int m = decltype(row)::value;
        unroll<m + 1>(
            [&](auto n) { sums[LinkSums::drag_entry(m, n.value)] += scale * e[m] * e[n.value]; });
      });
    });
    sums.add_to(team, totals(team.league_rank()));
  }
};

template <class Real>
struct CorrectLinks {
  Scene<Real> scene;
  Array<Transfer> transfers;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = scene.spheres(team.league_rank());
    if (!is_light(sphere, scene.mixture)) return;
    const Motion& motion = scene.motions(team.league_rank());
    const Vec3 spin = motion.spin - sphere.spin;
    const Vec3 at_cell = motion.velocity - sphere.velocity +
                         cross(spin, sphere.position.to_site(sphere.position.cell));
    Transfer transfer{};
    for_links(team, scene, sphere, [&](const Link& link) {
      const double added = (6 * weight(link.direction) / density_scale) * link.density *
                           dot(to_vec(link.c), at_cell + cross(spin, to_vec(link.arm)));
      scene.lattice.population(link.direction, link.at) += static_cast<Real>(added);
      // What a link adds has the site's own colours, so the site's phase stays as it is.
      const std::uint64_t red = small_to_fixed(scene.mixture.red_fraction(link.phase) * added);
      transfer[Transfer::red] -= red;
      transfer[Transfer::blue] -= small_to_fixed(added) - red;
    });
    transfer.add_to(team, transfers(team.league_rank()));
  }
};

}  // namespace

template <class Real>
void Coupling<Real>::sum_drag(const Array<LinkSums>& sums) const {
  for_teams("Kolloid::Particles::sum_drag", space, count, SumDrag<Real>{scene, sums});
}

template <class Real>
void Coupling<Real>::correct_links(const Array<Transfer>& transfers) const {
  for_teams("Kolloid::Particles::correct_links", space, count,
            CorrectLinks<Real>{scene, transfers});
}

template void Coupling<float>::sum_drag(const Array<LinkSums>&) const;
template void Coupling<double>::sum_drag(const Array<LinkSums>&) const;
template void Coupling<float>::correct_links(const Array<Transfer>&) const;
template void Coupling<double>::correct_links(const Array<Transfer>&) const;

}  // namespace kolloid::detail
