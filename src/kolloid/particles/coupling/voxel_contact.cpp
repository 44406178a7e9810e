// Contact between bodies and voxel geometry.

#include "kolloid/particles/coupling/coupling.hpp"
#include "kolloid/particles/coupling/footprint.hpp"

namespace kolloid::detail {
namespace {

/// How deep a voxel reaches into a shape, and its push there.
struct Dent {
  double depth;
  Vec3 direction, moment;
};

/// `centre` is the voxel's, from the shape's.
KOKKOS_INLINE_FUNCTION Dent dent_in_sphere(double radius, Vec3 centre) {
  for (int axis = 0; axis < 3; ++axis)
    centre[axis] = clamped(centre[axis], -0.5, 0.5) - centre[axis];
  const double distance = greater(norm(centre), 1e-9);
  return {radius - distance, (1 / distance) * centre, {}};
}

/// At the voxel's innermost point by the ellipsoid's metric, which is found one axis at a time.
KOKKOS_INLINE_FUNCTION Dent dent_in_ellipsoid(const Symmetric& metric, const Vec3& centre) {
  Vec3 point = centre;
  for (int round = 0; round < 4; ++round) {
    unroll<3>([&](auto n) {
      constexpr int a = decltype(n)::value;
      point[a] = clamped(point[a] - (metric * point)[a] / metric.diagonal[a], centre[a] - 0.5,
                         centre[a] + 0.5);
    });
  }
  const Vec3 outward = metric * point;
  const double level = ::sqrt(greater(dot(point, outward), 0.0));
  const double per_length = 1 / greater(norm(outward), 1e-9);
  const Vec3 direction = -per_length * outward;
  return {(1 - level) * level * per_length, direction, cross(point, direction)};
}

KOKKOS_INLINE_FUNCTION int side_of(const Vec3& normal) {
  const Vec3 size{::fabs(normal.x), ::fabs(normal.y), ::fabs(normal.z)};
  if (size.x >= greater(size.y, size.z)) return normal.x > 0 ? 0 : 1;
  if (size.y >= size.z) return normal.y > 0 ? 2 : 3;
  return normal.z > 0 ? 4 : 5;
}

KOKKOS_INLINE_FUNCTION void add_dent(const Dent& dent, VoxelSums& total) {
  // The weight stops growing, so that the sums of a buried body cannot overflow.
  const double depth = lesser(dent.depth, 4.0);
  const double weight = depth * depth * depth * depth;
  VoxelSums::Side part{};
  unroll<3>([&](auto axis) {
    part.add(VoxelSums::push + axis.value, weight * dent.direction[axis.value]);
    part.add(VoxelSums::moment + axis.value, weight * dent.moment[axis.value]);
  });
  part.add(VoxelSums::weight, weight);
  part.add_to(total.sides[side_of(dent.direction)]);
  atomic_max(total.depth, to_fixed(dent.depth));
}

template <class Real>
struct SumVoxelContact {
  Scene<Real> scene;
  Array<VoxelSums> sums;
  double gap;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Body& body = scene.bodies(team.league_rank());
    VoxelSums& total = sums(team.league_rank());
    for (int n = team.team_rank(); n < VoxelSums::side_count; n += team_size) total.sides[n] = {};
    if (team.team_rank() == 0) total.depth = 0;
    team.team_barrier();
    if (!body.translates) return;
    const Ellipsoid shape = body.shape.grown(gap);
    const Symmetric metric = shape.metric();
    // It holds the centre of each voxel that reaches into `shape`.
    const Footprint near(scene.lattice.grid, body.position, shape.around(0.87));
    const Block rows = near.bounds().clipped_to(scene.lattice.grid.interior());
    if (rows.empty()) return;
    for_rectangle(team, rows.low.y, rows.high.y, rows.low.z, rows.high.z, [&](int y, int z) {
      const Chord chord = near.row(y, z, rows);
      for (int x = chord.first; x <= chord.last; ++x) {
        if (scene.lattice.owner(scene.lattice.grid.index({x, y, z})) != Owner::wall) continue;
        const Vec3 centre = body.position.to_site(scene.lattice.grid.origin + Int3{x, y, z});
        const Dent dent = near.round ? dent_in_sphere(shape.semi_axes.x, centre)
                                     : dent_in_ellipsoid(metric, centre);
        if (dent.depth > 0) add_dent(dent, total);
      }
    });
  }
};

}  // namespace

template <class Real>
void Coupling<Real>::sum_voxel_contact(const Array<VoxelSums>& sums, double gap) const {
  for_teams("Kolloid::Particles::voxel_contact", space, count,
            SumVoxelContact<Real>{scene, sums, gap});
}

template void Coupling<float>::sum_voxel_contact(const Array<VoxelSums>&, double) const;
template void Coupling<double>::sum_voxel_contact(const Array<VoxelSums>&, double) const;

}  // namespace kolloid::detail
