// What a sphere shows the fluid: the ghost phase and the velocity of its surface.

#include "kolloid/fluid/wetting.hpp"
#include "kolloid/particles/coupling/coupling.hpp"
#include "kolloid/particles/coupling/surface_sites.hpp"

namespace kolloid::detail {
namespace {

/// The fraction of what a sphere owes that it offers back in a step.
constexpr double repayment_rate = 0.01;

/// A sphere's surface, in the run's precision.
template <class Real>
struct Surface {
  Real velocity[3], spin[3];
  /// It pays what it owes by seeping, at an outward speed of seep + seep_per_phase * phase.
  Real seep, seep_per_phase;
  /// The cap's share of a site is 1/2 + normal.cap_axis - cap_edge, from 0 to 1. So the angle
  /// changes over one site, which keeps the cap's edge from catching on the lattice.
  Real cap_axis[3], cap_edge;
  Real rest_cosine, cap_extra;
  Real mean_phase;
  Real heading[3], b1, b2;  ///< see GroupTraits::slip()
  Real per_radius;

  KOKKOS_FORCEINLINE_FUNCTION Surface(const Sphere& sphere, const Mixture& mixture,
                                      const GroupTraits& traits)
      : rest_cosine(sphere.rest_wetting),
        cap_extra(sphere.cap_wetting - sphere.rest_wetting),
        mean_phase(sphere.surface_phase),
        b1(traits.b1),
        b2(traits.b2),
        per_radius(1 / sphere.radius) {
    // A colour is paid where it wets the surface. The bounds guard a sphere that it hardly wets.
    const auto speed = [&](double owed, double density, double wetted) {
      const double area = 4 * pi * sphere.radius * sphere.radius * greater(wetted, 0.1);
      return clamped(repayment_rate * owed / (mixture.reference * density * area), -0.01, 0.01);
    };
    const double red = speed(sphere.owed_red, mixture.red, 0.5 + 0.5 * sphere.surface_phase);
    const double blue = speed(sphere.owed_blue, mixture.blue, 0.5 - 0.5 * sphere.surface_phase);
    seep = static_cast<Real>(0.5 * (red + blue));
    seep_per_phase = static_cast<Real>(0.5 * (red - blue));
    const double scale =
        sphere.radius / ::sqrt(greater(1 - sphere.cap_edge * sphere.cap_edge, 1e-12));
    cap_edge = static_cast<Real>(scale * sphere.cap_edge);
    const Vec3 axis = sphere.orientation.body_x();
    const Twist motion = surface_motion(sphere, mixture);
    unroll<3>([&](auto a) {
      velocity[a.value] = static_cast<Real>(motion.velocity[a.value]);
      spin[a.value] = static_cast<Real>(motion.spin[a.value]);
      cap_axis[a.value] = static_cast<Real>(scale * axis[a.value]);
      heading[a.value] = static_cast<Real>(axis[a.value]);
    });
  }

  /// A link takes c.u from its solid site, `radius` from the centre, and not from the surface. So
  /// the slip is continued inward in a way that stretches no link on average: it falls with the
  /// radius, as in a rotation, and has a normal part that makes up for its divergence along the
  /// surface.
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void add_slip(const Value (&normal)[3], Value radius,
                                            Value (&u)[3]) const {
    if (b1 == 0 && b2 == 0) return;
    const Value e[3] = {Lanes::all(heading[0]), Lanes::all(heading[1]), Lanes::all(heading[2])};
    const Value ahead = dot(normal, e);
    const Value share = radius * per_radius;
    const Value along = share * mad(ahead, Lanes::all(b2), Lanes::all(b1));
    const Value half_divergence = mad(mad(ahead, Lanes::all(Real{1.5} * b2), Lanes::all(b1)), ahead,
                                      Lanes::all(Real{-0.5} * b2));
    const Value outward = mad(along, ahead, (Real{1} - share) * half_divergence);
    unroll<3>([&](auto a) { u[a.value] += mad(outward, normal[a.value], -(along * e[a.value])); });
  }

  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value cosine(const Value (&normal)[3]) const {
    if (cap_extra == 0) return Lanes::all(rest_cosine);
    const Value axis[3] = {Lanes::all(cap_axis[0]), Lanes::all(cap_axis[1]),
                           Lanes::all(cap_axis[2])};
    const Value in_cap =
        clamped((dot(normal, axis) - cap_edge) + Real{0.5}, Value{}, Lanes::all(1));
    return mad(in_cap, Lanes::all(cap_extra), Lanes::all(rest_cosine));
  }
};

template <class Lanes>
struct PrepareSurface {
  using Real = typename Lanes::Real;
  using Value = typename Lanes::Value;
  using Sum = typename Lanes::Sum;
  enum Term { volume, weight, phase, terms };

  Scene<Real> scene;
  Wetting<Real> wetting;
  Array<Transfer> transfers;
  Ghosts ghosts;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Lattice<Real>& lattice = scene.lattice;
    const Sphere& sphere = scene.spheres(team.league_rank());
    const Surface<Real> surface(sphere, scene.mixture, scene.traits(sphere.group));
    Sum sums[terms];
    const auto fetch = [&](std::int64_t at) {
      prefetch(lattice.owner.data() + at);
      const Real* const site = lattice.values.data() + at;
      unroll<3>([&](auto y) { prefetch(site + lattice.starts[0] + lattice.rows[2][y.value]); });
      unroll<4>([&](auto field) { prefetch(site + lattice.starts[1 + field.value]); });
    };
    // A site that has just lost its last fluid neighbour is to lose its ghost phase too.
    const double depth =
        ghosts == Ghosts::create ? sphere.radius + 1 : skin_depth + 2 * norm(sphere.velocity);
    for_surface<Lanes>(team, lattice, sphere, depth, fetch,
                       [&](const SurfaceSites<Lanes>& sites) { prepare(surface, sites, sums); });
    if (lattice.two_fluids && lattice.grid.wraps_x) wrap(team, sphere);
    Transfer transfer{};
    transfer[Transfer::volume] = sum_over_team(team, sums[volume].total());
    transfer[Transfer::weight] = sum_over_team(team, sums[weight].total());
    transfer[Transfer::phase] = sum_over_team(team, sums[phase].total());
    if (team.team_rank() == 0) transfers(team.league_rank()) = transfer;
  }

  KOKKOS_FORCEINLINE_FUNCTION void prepare(const Surface<Real>& surface,
                                           const SurfaceSites<Lanes>& sites,
                                           Sum (&sums)[terms]) const {
    const Lattice<Real>& lattice = scene.lattice;
    const Cursor<Real> at(lattice, sites.first);
    const Surroundings<Lanes> around([&](const Int3& c) { return sites.load(at.share()[c]); });
    const Value radius = root(dot(sites.arm, sites.arm));
    const Value inverse = Real{1} / greater(radius, Lanes::all(1e-6));
    const Value normal[3] = {inverse * sites.arm[0], inverse * sites.arm[1],
                             inverse * sites.arm[2]};

    Value ghost = Lanes::all(-1);
    if (lattice.two_fluids) {
      ghost = ghosts == Ghosts::keep
                  ? sites.load(at.phase()[{}])
                  : wetting.at_body(Lanes{}, around, surface.template cosine<Lanes>(normal), normal,
                                    radius);
    }
    const Value colour = choose(is_number(ghost), ghost, Lanes::all(surface.mean_phase));
    const Value seep = mad(colour, Lanes::all(surface.seep_per_phase), Lanes::all(surface.seep));
    Value u[3];
    unroll<3>([&](auto axis) {
      constexpr int a = decltype(axis)::value;
      constexpr int b = (a + 1) % 3;
      constexpr int c = (a + 2) % 3;
      u[a] = mad(Lanes::all(surface.spin[b]), sites.arm[c],
                 mad(Lanes::all(-surface.spin[c]), sites.arm[b],
                     mad(seep, normal[a], Lanes::all(surface.velocity[a]))));
    });
    surface.template add_slip<Lanes>(normal, radius, u);
    const Value links = choose(sites.owned, around.weight * (Real{1} / (36 * 64)), Value{});
    sums[volume].add(choose(sites.owned, dot(u, around.toward), Value{}));
    sums[weight].add(links);
    sums[phase].add(choose(sites.owned, links * colour, Value{}));

    Real* const velocity = &lattice.surface_velocity(0, 0);
    const std::int64_t stride = lattice.stride;
    const bool two_fluids = lattice.two_fluids;
    sites.for_owned([&](unsigned lane, std::int64_t site) {
      unroll<3>([&](auto a) { velocity[site + a.value * stride] = Lanes::lane(u[a.value], lane); });
      if (two_fluids) lattice.phase(site) = Lanes::lane(ghost, lane);
    });
  }

  /// Copies the ghost phases across a periodic x edge, which no halo exchange would.
  KOKKOS_FORCEINLINE_FUNCTION void wrap(const Team& team, const Sphere& sphere) const {
    const Lattice<Real>& lattice = scene.lattice;
    const Grid& grid = lattice.grid;
    const Footprint footprint(grid, sphere.position, sphere.radius);
    const Block block = footprint.bounds().clipped_to(grid.interior());
    if (block.empty() || (block.low.x > 0 && block.high.x < grid.size.x)) return;
    team.team_barrier();
    for_rectangle(team, block.low.y, block.high.y, block.low.z, block.high.z, [&](int y, int z) {
      const Chord chord = footprint.row(y, z, block);
      const auto copy = [&](int x) {
        const std::int64_t at = grid.index({x, y, z});
        if (x < chord.first || x > chord.last || lattice.owner(at) != 2 * sphere.id) return;
        lattice.set_phase({x, y, z}, lattice.phase(at));
      };
      copy(0);
      copy(grid.size.x - 1);
    });
  }
};

}  // namespace

template <class Real>
void Coupling<Real>::prepare_surfaces(const Array<Transfer>& transfers, Ghosts ghosts) const {
  for_spheres<PrepareSurface, Real>("Kolloid::Particles::prepare_surfaces", space, count,
                                    thread_per_site, scene, Wetting<Real>(scene.mixture, true),
                                    transfers, ghosts);
}

template void Coupling<float>::prepare_surfaces(const Array<Transfer>&, Ghosts) const;
template void Coupling<double>::prepare_surfaces(const Array<Transfer>&, Ghosts) const;

}  // namespace kolloid::detail
