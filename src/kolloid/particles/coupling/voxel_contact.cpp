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

template <class Real>
struct SumVoxelContact {
  Scene<Real> scene;
  Array<LinkSums> sums;
  double gap;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Body& body = scene.bodies(team.league_rank());
    if (!body.translates) return;
    const Ellipsoid shape = body.shape.grown(gap);
    const Symmetric metric = shape.metric();
    // It holds the centre of each voxel that reaches into `shape`.
    const Footprint near(scene.lattice.grid, body.position,
                         {(1 + 0.87 / shape.shortest()) * shape.semi_axes, shape.orientation});
    const Block rows = near.bounds().clipped_to(scene.lattice.grid.interior());
    if (rows.empty()) return;
    Sums<7> push{};
    double deepest = 0;
    for_rectangle(team, rows.low.y, rows.high.y, rows.low.z, rows.high.z, [&](int y, int z) {
      const Chord chord = near.row(y, z, rows);
      for (int x = chord.first; x <= chord.last; ++x) {
        if (scene.lattice.owner(scene.lattice.grid.index({x, y, z})) != Owner::wall) continue;
        const Vec3 centre = body.position.to_site(scene.lattice.grid.origin + Int3{x, y, z});
        const auto [depth, direction, moment] = near.round
                                                    ? dent_in_sphere(shape.semi_axes.x, centre)
                                                    : dent_in_ellipsoid(metric, centre);
        if (depth <= 0) continue;
        deepest = greater(deepest, depth);
        const double power = depth * depth * depth * depth;
        for (int axis = 0; axis < 3; ++axis) {
          push[axis] += to_fixed(power * direction[axis]);
          push[3 + axis] += to_fixed(power * moment[axis]);
        }
        push[6] += to_fixed(power);
      }
    });
    if (deepest == 0) return;
    LinkSums& total = sums(team.league_rank());
    for (int n = 0; n < 7; ++n) atomic_add(total[LinkSums::push + n], push[n]);
    atomic_max(total[LinkSums::depth], to_fixed(deepest));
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
