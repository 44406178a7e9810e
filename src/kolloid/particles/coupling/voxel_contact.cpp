// Contact between spheres and voxel geometry.

#include "kolloid/particles/coupling/coupling.hpp"
#include "kolloid/particles/coupling/footprint.hpp"

namespace kolloid::detail {
namespace {

template <class Real>
struct SumVoxelContact {
  Scene<Real> scene;
  Array<LinkSums> sums;
  double gap;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = scene.spheres(team.league_rank());
    if (!sphere.translates) return;
    const Footprint near(scene.lattice.grid, sphere.position, sphere.radius + gap + 0.87);
    const Block rows = near.bounds().clipped_to(scene.lattice.grid.interior());
    if (rows.empty()) return;
    Sums<4> push{};
    double deepest = 0;
    for_rectangle(team, rows.low.y, rows.high.y, rows.low.z, rows.high.z, [&](int y, int z) {
      const Chord chord = near.row(y, z, rows);
      for (int x = chord.first; x <= chord.last; ++x) {
        if (scene.lattice.owner(scene.lattice.grid.index({x, y, z})) != Owner::wall) continue;
        // From the voxel's nearest point to the sphere's centre.
        Vec3 away = sphere.position.to_site(scene.lattice.grid.origin + Int3{x, y, z});
        for (int axis = 0; axis < 3; ++axis) {
          away[axis] = clamped(away[axis], -0.5, 0.5) - away[axis];
        }
        const double distance = greater(norm(away), 1e-9);
        const double depth = sphere.radius + gap - distance;
        if (depth <= 0) continue;
        deepest = greater(deepest, depth);
        const double power = depth * depth * depth * depth;
        for (int axis = 0; axis < 3; ++axis) push[axis] += to_fixed(power * away[axis] / distance);
        push[3] += to_fixed(power);
      }
    });
    if (deepest == 0) return;
    LinkSums& total = sums(team.league_rank());
    for (int n = 0; n < 4; ++n) atomic_add(total[LinkSums::push + n], push[n]);
    Kokkos::atomic_fetch_max(&total[LinkSums::depth], to_fixed(deepest));
  }
};

}  // namespace

template <class Real>
void Coupling<Real>::sum_voxel_contact(const Array<LinkSums>& sums, double gap) const {
  for_teams("Kolloid::Particles::voxel_contact", space, count,
            SumVoxelContact<Real>{scene, sums, gap});
}

template void Coupling<float>::sum_voxel_contact(const Array<LinkSums>&, double) const;
template void Coupling<double>::sum_voxel_contact(const Array<LinkSums>&, double) const;

}  // namespace kolloid::detail
