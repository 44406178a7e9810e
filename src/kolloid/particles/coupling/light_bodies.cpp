// The two further passes that make a light body's drag implicit. See is_light().

#include "kolloid/particles/coupling/coupling.hpp"
#include "kolloid/particles/coupling/footprint.hpp"

namespace kolloid::detail {
namespace {

/// The directions, with a bit for each, in which a site has one of this rank's own fluid sites.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION unsigned links_of(const Lattice<Real>& lattice, const Int3& site) {
  const Grid& grid = lattice.grid;
  const int* const owner = &lattice.owner(grid.index(site));
  const bool at_edge = !Block{{1, 1, 1}, grid.size - Int3{1, 1, 1}}.contains(site);
  unsigned links = 0;
  unroll<direction_count - 1>([&](auto n) {
    constexpr int i = decltype(n)::value + 1;
    constexpr Int3 c = velocity(i);
    if (at_edge && !grid.interior().contains(site + c)) return;
    links |= unsigned{(owner + lattice.rows[c.z + 1][c.y + 1])[c.x] == Owner::fluid} << i;
  });
  return links;
}

/// Calls visit(index, arm from the body's cell, links) for each site with links to this rank's own
/// fluid sites, since a correction has to write there.
template <class Real, class Visit>
KOKKOS_FORCEINLINE_FUNCTION void for_linked_sites(const Team& team, const Scene<Real>& scene,
                                                  const Body& body, const Visit& visit) {
  const Lattice<Real>& lattice = scene.lattice;
  const Grid& grid = lattice.grid;
  const Footprint footprint(grid, body.position, body.shape);
  const Footprint core(grid, body.position, body.shape.core(skin_depth));
  const Block rows = footprint.bounds().clipped_to(grid.with_ghosts());
  if (rows.empty()) return;
  for_rectangle(team, rows.low.y, rows.high.y, rows.low.z, rows.high.z, [&](int y, int z) {
    const Chord chord = footprint.row(y, z, rows);
    const Chord deep = core.row(y, z, rows);
    for (int x = chord.first; x <= chord.last; ++x) {
      const Int3 site{x, y, z};
      const std::int64_t solid = grid.index(site);
      if ((x >= deep.first && x <= deep.last) || lattice.owner(solid) != 2 * body.id) continue;
      if (const unsigned links = links_of(lattice, site))
        visit(solid, site - footprint.cell, links);
    }
  });
}

/// The resting density at a fluid site, in units of 1 / density_scale.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION int whole_density(const Scene<Real>& scene, std::int64_t at) {
  const double density =
      scene.mixture.unequal ? scene.mixture.resting_density(scene.lattice.phase(at)) : 1;
  return static_cast<int>(density_scale * density);
}

template <class Real>
struct SumDrag {
  Scene<Real> scene;
  Array<LinkSums> totals;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Body& body = scene.bodies(team.league_rank());
    if (!is_light(body, scene.mixture)) return;
    LinkSums sums{};
    for_linked_sites(team, scene, body, [&](std::int64_t solid, const Int3& arm, unsigned links) {
      using Whole = Triple<std::int64_t>;
      Whole rows[3] = {};  // of the sum of 36 w rho c c
      unroll<pair_count>([&](auto pair) {
        constexpr int k = decltype(pair)::value;
        constexpr Int3 c = pair_velocity(k);
        const std::int64_t step = scene.lattice.grid.step(c);
        const auto density = [&](int i, std::int64_t at) {
          const int linked = static_cast<int>(links >> i & 1U);
          return linked * (scene.mixture.unequal && linked == 0 ? 0 : whole_density(scene, at));
        };
        const int both = whole_weight(2 * k + 1) *
                         (density(2 * k + 1, solid + step) + density(2 * k + 2, solid - step));
        unroll<3>([&](auto a) {
          rows[a.value] += std::int64_t{both * c[a.value]} * Whole{c.x, c.y, c.z};
        });
      });
      const Whole r{arm.x, arm.y, arm.z};
      const Whole mixed[3] = {cross(r, rows[0]), cross(r, rows[1]), cross(r, rows[2])};
      unroll<3>([&](auto row) {
        constexpr int m = decltype(row)::value;
        const Whole coupling{mixed[0][m], mixed[1][m], mixed[2][m]};
        const Whole turning = cross(r, coupling);
        unroll<3>([&](auto n) {
          sums[LinkSums::drag_entry(3 + m, n.value)] += coupling[n.value];
          if (n.value > m) return;
          sums[LinkSums::drag_entry(m, n.value)] += rows[m][n.value];
          sums[LinkSums::drag_entry(3 + m, 3 + n.value)] += turning[n.value];
        });
      });
    });
    sums.add_to(team, totals(team.league_rank()));
  }
};

/// For a loop over just the directions that have links.
struct LinkTable {
  std::int64_t step[direction_count]{};
  Vec3 per_density[direction_count]{};  ///< 6 w c / density_scale

  explicit LinkTable(const Grid& grid) {
    for (int i = 0; i < direction_count; ++i) {
      step[i] = grid.step(velocity(i));
      per_density[i] = (6 * weight(i) / density_scale) * to_vec(velocity(i));
    }
  }
};

KOKKOS_FORCEINLINE_FUNCTION int lowest_bit(unsigned bits) {
#ifdef __CUDA_ARCH__
  return __ffs(static_cast<int>(bits)) - 1;
#else
  return __builtin_ctz(bits);
#endif
}

template <class Real>
struct CorrectLinks {
  Scene<Real> scene;
  LinkTable table;
  Array<Transfer> transfers;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Body& body = scene.bodies(team.league_rank());
    if (!is_light(body, scene.mixture)) return;
    const Motion& motion = scene.motions(team.league_rank());
    const double share = implicitness(scene.mixture);
    const Vec3 spin = share * (motion.spin - body.spin);
    const Vec3 at_cell = share * (motion.velocity - body.velocity) +
                         cross(spin, body.position.to_site(body.position.cell));
    const Lattice<Real>& lattice = scene.lattice;

    std::uint64_t mass = 0;
    std::uint64_t red = 0;
    const auto correct = [&](std::int64_t solid, const Int3& arm, unsigned links) {
      const Vec3 u = at_cell + cross(spin, to_vec(arm));
      for (; links != 0; links &= links - 1) {
        const int i = lowest_bit(links);
        const std::int64_t at = solid + table.step[i];
        const double added = whole_density(scene, at) * dot(table.per_density[i], u);
        lattice.population(i, at) += static_cast<Real>(added);
        // What a link adds has the site's own colours, so the site's phase stays as it is.
        mass += small_to_fixed(added);
        if (lattice.two_fluids)
          red += small_to_fixed(scene.mixture.red_fraction(lattice.phase(at)) * added);
      }
    };
    // The links lie on a thousand cache lines, so a CPU asks for each some sites before it needs
    // it.
    struct Waiting {
      std::int64_t solid;
      Int3 arm;
      unsigned links;
    } queue[on_cpu ? 16 : 1] = {};
    unsigned count = 0;
    for_linked_sites(team, scene, body, [&](std::int64_t solid, const Int3& arm, unsigned links) {
      for (unsigned rest = on_cpu ? links : 0; rest != 0; rest &= rest - 1) {
        const std::int64_t at = solid + table.step[lowest_bit(rest)];
        prefetch(&lattice.population(lowest_bit(rest), at));
        if (lattice.two_fluids) prefetch(&lattice.phase(at));
      }
      Waiting& oldest = queue[count++ % (on_cpu ? 16 : 1)];
      correct(oldest.solid, oldest.arm, oldest.links);
      oldest = {solid, arm, links};
    });
    for (const Waiting& site : queue) correct(site.solid, site.arm, site.links);
    Transfer transfer{};
    transfer[Transfer::red] = -red;
    transfer[Transfer::blue] = red - mass;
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
            CorrectLinks<Real>{scene, LinkTable(scene.lattice.grid), transfers});
}

template void Coupling<float>::sum_drag(const Array<LinkSums>&) const;
template void Coupling<double>::sum_drag(const Array<LinkSums>&) const;
template void Coupling<float>::correct_links(const Array<Transfer>&) const;
template void Coupling<double>::correct_links(const Array<Transfer>&) const;

}  // namespace kolloid::detail
