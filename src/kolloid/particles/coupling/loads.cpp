// The fluid's load on each sphere.

#include "kolloid/particles/coupling/coupling.hpp"
#include "kolloid/particles/coupling/surface_sites.hpp"

namespace kolloid::detail {
namespace {

template <class Lanes>
struct SumLoads {
  using Real = typename Lanes::Real;
  using Value = typename Lanes::Value;

  Scene<Real> scene;
  Array<LinkSums> totals;
  Array<Transfer> transfers;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Lattice<Real>& lattice = scene.lattice;
    const int n = team.league_rank();
    const auto per_radius = static_cast<Real>(1 / scene.spheres(n).radius);
    constexpr int colour = 6;
    typename Lanes::Sum sums[7];
    const auto fetch = [owner = lattice.owner.data(), load = &lattice.load(0, 0),
                        flux = &lattice.colour_flux(0), stride = lattice.stride](std::int64_t at) {
      prefetch(owner + at);
      prefetch(flux + at);
      unroll<3>([&](auto a) { prefetch(load + at + a.value * stride); });
    };
    for_surface<Lanes>(
        team, lattice, scene.spheres(n), skin_depth, fetch, [&](const SurfaceSites<Lanes>& sites) {
          const auto read = [&](const Real& from) {
            return choose(sites.owned, sites.load(from), Value{});
          };
          Value force[3];
          unroll<3>([&](auto a) { force[a.value] = read(lattice.load(a.value, sites.first)); });
          unroll<3>([&](auto axis) {
            constexpr int a = decltype(axis)::value;
            constexpr int b = (a + 1) % 3;
            constexpr int c = (a + 2) % 3;
            sums[LinkSums::force + a].add(force[a]);
            sums[LinkSums::torque + a].add(per_radius *
                                           mad(sites.arm[b], force[c], -(sites.arm[c] * force[b])));
          });
          if (lattice.two_fluids) sums[colour].add(read(lattice.colour_flux(sites.first)));
        });
    LinkSums total{};
    unroll<6>([&](auto m) { total[m.value] = sum_over_team(team, sums[m.value].total()); });
    const std::uint64_t flux = sum_over_team(team, sums[colour].total());
    if (team.team_rank() != 0) return;
    totals(n) = total;
    transfers(n)[Transfer::colour] += flux;
  }
};

}  // namespace

template <class Real>
void Coupling<Real>::sum_loads(const Array<LinkSums>& sums,
                               const Array<Transfer>& transfers) const {
  for_spheres<SumLoads, Real>("Kolloid::Particles::sum_loads", space, count, thread_per_site, scene,
                              sums, transfers);
}

template void Coupling<float>::sum_loads(const Array<LinkSums>&, const Array<Transfer>&) const;
template void Coupling<double>::sum_loads(const Array<LinkSums>&, const Array<Transfer>&) const;

}  // namespace kolloid::detail
