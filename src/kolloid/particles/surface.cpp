// What a sphere's surface feels besides the flow: wetting, and contact with voxel geometry.

#include "kolloid/boundary/wetting.hpp"
#include "kolloid/particles/coupling.hpp"
#include "kolloid/particles/footprint.hpp"

namespace kolloid::detail {
namespace {

/// The cosine of the contact angle where the outward normal is `normal`. A Janus sphere's changes
/// over one site, which keeps the cap's edge from catching on the lattice.
KOKKOS_INLINE_FUNCTION double wetting_at(const Sphere& sphere, const Vec3& normal) {
  if (sphere.cap_wetting == sphere.rest_wetting) return sphere.rest_wetting;
  const double sine = ::sqrt(greater(1 - sphere.cap_edge * sphere.cap_edge, 1e-12));
  const double inside_cap =
      sphere.radius * (dot(normal, sphere.orientation.body_x()) - sphere.cap_edge) / sine;
  return sphere.rest_wetting +
         clamped(0.5 + inside_cap, 0.0, 1.0) * (sphere.cap_wetting - sphere.rest_wetting);
}

/// The layers of a flat, diffuse interface meet a sphere at different angles: the cosine falls by
/// about 1 / (kappa radius) for each unit of phase. Asking one angle of them all would bend the
/// interface, and swallow a sphere whose smaller cap lies within it. The correction fades toward
/// neutral, where it is symmetric. Its constants are fitted, for kappa radius from 3 to 6.
KOKKOS_INLINE_FUNCTION double curved_ghost_phase(const Surroundings& around, double cosine,
                                                 double kappa_radius) {
  const double gain = lesser(0.49, 3 / kappa_radius);
  const double layer = around.ghost_phase(cosine);
  const double local = cosine - gain * ::fabs(cosine) * layer;
  return around.ghost_phase(cosine > 0 ? clamped(local, 0.0, 1.0) : clamped(local, -1.0, 0.0));
}

}  // namespace

template <class Real>
void Coupling<Real>::wet() const {
  if (!lattice.two_fluids) return;
  const auto sites = lattice;
  const auto fluids = mixture;
  const auto all = spheres;
  for_teams(
      "Kolloid::Particles::wet", space, count, KOKKOS_LAMBDA(const Team& team) {
        const Sphere& sphere = all(team.league_rank());
        if (sphere.cap_wetting == 0 && sphere.rest_wetting == 0 && !fluids.unequal) return;
        const Footprint footprint(sites.grid, sphere.position, sphere.radius);
        const Block rows = footprint.bounds().clipped_to(sites.grid.interior());
        if (rows.empty()) return;
        for_rectangle(team, rows.low.y, rows.high.y, rows.low.z, rows.high.z, [&](int y, int z) {
          const Chord chord = footprint.row(y, z, rows);
          for (int x = chord.first; x <= chord.last; ++x) {
            const Int3 site{x, y, z};
            const std::int64_t at = sites.grid.index(site);
            // The neutral ghost phase shows whether the site has a fluid neighbour.
            if (!is_number(sites.phase(at)) || sites.owner(at) != 2 * sphere.id) continue;
            const Vec3 r = sphere.position.to_site(sites.grid.origin + site);
            const Vec3 normal = (1 / greater(norm(r), 1e-9)) * r;
            const auto around = surroundings<Follow::last_collision>(sites, fluids, site, normal);
            sites.set_phase(site,
                            static_cast<Real>(curved_ghost_phase(around, wetting_at(sphere, normal),
                                                                 fluids.kappa * sphere.radius)));
          }
        });
      });
}

template <class Real>
void Coupling<Real>::sum_geometry_contact(const Array<LinkSums>& sums, double gap) const {
  const auto sites = lattice;
  const auto all = spheres;
  for_teams(
      "Kolloid::Particles::geometry_contact", space, count, KOKKOS_LAMBDA(const Team& team) {
        const Sphere& sphere = all(team.league_rank());
        if (!sphere.translates) return;
        const Footprint near(sites.grid, sphere.position, sphere.radius + gap + 0.87);
        const Block rows = near.bounds().clipped_to(sites.grid.interior());
        if (rows.empty()) return;
        Sums<4> push{};
        double deepest = 0;
        for_rectangle(team, rows.low.y, rows.high.y, rows.low.z, rows.high.z, [&](int y, int z) {
          const Chord chord = near.row(y, z, rows);
          for (int x = chord.first; x <= chord.last; ++x) {
            if (sites.owner(sites.grid.index({x, y, z})) != Owner::wall) continue;
            // From the voxel's nearest point to the sphere's centre.
            Vec3 away = sphere.position.to_site(sites.grid.origin + Int3{x, y, z});
            for (int axis = 0; axis < 3; ++axis) {
              away[axis] = clamped(away[axis], -0.5, 0.5) - away[axis];
            }
            const double distance = greater(norm(away), 1e-9);
            const double depth = sphere.radius + gap - distance;
            if (depth <= 0) continue;
            deepest = greater(deepest, depth);
            const double power = depth * depth * depth * depth;
            for (int axis = 0; axis < 3; ++axis)
              push[axis] += to_fixed(power * away[axis] / distance);
            push[3] += to_fixed(power);
          }
        });
        if (deepest == 0) return;
        LinkSums& total = sums(team.league_rank());
        for (int n = 0; n < 4; ++n) Kokkos::atomic_add(&total[LinkSums::push + n], push[n]);
        Kokkos::atomic_fetch_max(&total[LinkSums::depth], to_fixed(deepest));
      });
}

template void Coupling<float>::wet() const;
template void Coupling<double>::wet() const;
template void Coupling<float>::sum_geometry_contact(const Array<LinkSums>&, double) const;
template void Coupling<double>::sum_geometry_contact(const Array<LinkSums>&, double) const;

}  // namespace kolloid::detail
