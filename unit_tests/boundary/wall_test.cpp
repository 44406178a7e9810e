#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

constexpr int width = 8;
constexpr int steady = 1500;  // 38 decay times of the slowest mode

/// Walls across `axis`, with the flow along the next axis.
Case channel(int axis) {
  Index size{2, 3, 2};
  size[axis] = width;
  Case settings = one_fluid(size);
  settings.fluid.collision = Fluid::Collision::trt;
  add_walls(settings, axis);
  return settings;
}

void expect_profile(const Simulation& simulation, int axis,
                    const std::function<double(double)>& speed) {
  std::vector<double> expected;
  for_each_site(simulation.local_box(), [&](const Index& site, std::size_t) {
    for (int a = 0; a < 3; ++a)
      expected.push_back(a == (axis + 1) % 3 ? speed(site[axis] + 0.5) : 0);
  });
  EXPECT_LT(max_difference(all_fields(simulation).velocity, expected), 1e-12);  // TRT is exact
}

class Wall : public testing::TestWithParam<int> {};

TEST_P(Wall, CouetteFlowAndItsStress) {
  const int axis = GetParam();
  const int along = (axis + 1) % 3;
  Case settings = channel(axis);
  settings.domain.boundaries[axis][0].velocity[along] = -0.01;
  settings.domain.boundaries[axis][1].velocity[along] = 0.03;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(steady);
  expect_profile(simulation, axis, [](double y) { return -0.01 + 0.04 * y / width; });

  const Statistics statistics = simulation.statistics();
  const double area = static_cast<double>(simulation.local_box().volume()) / width;
  const double drag = 0.04 / width / 6 * area;
  EXPECT_NEAR(statistics.wall_force[axis][0].value()[along], drag, 1e-10);  // round-off
  EXPECT_NEAR(statistics.wall_force[axis][1].value()[along], -drag, 1e-10);
  EXPECT_FALSE(statistics.wall_force[along][0]);
}

TEST_P(Wall, PoiseuilleFlowAndItsPermeability) {
  const int axis = GetParam();
  const int along = (axis + 1) % 3;
  constexpr double force = 1e-5;
  Case settings = channel(axis);
  settings.fluid.body_force[along] = force;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(steady + 1);
  expect_profile(simulation, axis, [](double y) { return 3 * force * y * (width - y); });

  const Statistics statistics = simulation.statistics();
  const double half = force * static_cast<double>(simulation.local_box().volume()) / 2;
  for (const auto& wall : statistics.wall_force[axis])
    EXPECT_NEAR(wall.value()[along], half, 1e-10);
  // The parabola summed over the centres of sites, in place of its integral w^2 / 12.
  EXPECT_NEAR(statistics.permeability.value(), (width * width + 0.5) / 12, 1e-6);
}

/// Sets a case between two walls at 60 degrees against the same between the faces of a slab.
void expect_voxels_like_walls(Case walled, int axis, int steps) {
  const Index size = walled.domain.size;
  Case voxelled = walled;
  add_walls(walled, axis);
  for (Face& face : walled.domain.boundaries[axis]) face.contact_angle = 60;
  voxelled.domain.size[axis] += 4;
  voxelled.domain.geometry = voxels([=](const Index& at) { return at[axis] >= size[axis]; });
  voxelled.domain.geometry->contact_angles[255] = 60;

  Simulation expected(walled, MPI_COMM_SELF);
  Simulation found(voxelled, MPI_COMM_SELF);
  expected.step(steps);
  found.step(steps);
  const Fields fields = found.fields({{}, size});
  EXPECT_LT(max_difference(fields.velocity, all_fields(expected).velocity), 1e-11);  // round-off
  EXPECT_LT(max_difference(fields.phase, all_fields(expected).phase), 1e-11);
  EXPECT_EQ(all_fields(found).solid.back(), 1);
  EXPECT_TRUE(all_finite(all_fields(found)));
}

// A voxel's ghost phase is a step older than a wall's, so they agree at the start and at rest.
TEST_P(Wall, ASlabOfVoxelsActsLikeTwoWalls) {
  const int axis = GetParam();
  for (Case rough : {one_fluid({7, 6, 9}), two_fluids({7, 6, 9})}) {
    rough.fluid.body_force = {1e-5, 2e-5, -1e-5};
    start_from(rough, [](const Index& at) {
      const double wave = std::sin(0.9 * at[0] + 1.1 * at[1] + 0.7 * at[2] + 0.3);
      return Site{1, wave, {0.01 * wave, 0, -0.02 * wave}};
    });
    expect_voxels_like_walls(rough, axis, rough.fluid.two_fluids() ? 1 : 25);
  }
  const int along = (axis + 1) % 3;
  Index size{1, 1, 1};
  size[axis] = 7;
  size[along] = 24;
  Case plug = two_fluids(size);
  plug.fluid.initial.shapes = {red_slab({24, 24, 24}, along, 6, 18)};
  expect_voxels_like_walls(plug, axis, 20000);
}

INSTANTIATE_TEST_SUITE_P(Axis, Wall, testing::Values(0, 1, 2));

TEST(ClosedBox, StaysAtRestWithNoForceOnItsWalls) {
  for (const Index& size : {Index{5, 4, 3}, {1, 1, 1}, {2, 1, 6}}) {
    Case settings = two_fluids(size);
    for (int axis = 0; axis < 3; ++axis) add_walls(settings, axis);
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(21);
    const Statistics statistics = simulation.statistics();
    EXPECT_LT(statistics.max_velocity, 1e-14);  // round-off
    for (const auto& walls : statistics.wall_force) {
      for (const auto& force : walls) EXPECT_LT(max_difference(force.value(), {}), 1e-12);
    }
  }
}

TEST(ClosedBox, KeepsEachColourUnderSlidingLidsThatShareAnEdge) {
  Case settings = two_fluids({9, 11, 7});
  for (int axis = 0; axis < 3; ++axis) add_walls(settings, axis);
  settings.domain.boundaries[2][1].velocity = {0.03, 0.01, 0};
  settings.domain.boundaries[0][0].velocity = {0, -0.01, 0.02};
  settings.domain.boundaries[1][0].contact_angle = 45;
  settings.fluid.initial.shapes = {red_sphere({2, 2, 5}, 4)};
  Simulation simulation(settings, MPI_COMM_SELF);
  const Statistics start = simulation.statistics();
  simulation.step(501);
  const Statistics end = simulation.statistics();
  EXPECT_NEAR(end.mass_red.value() / start.mass_red.value(), 1, 1e-11);  // round-off
  EXPECT_NEAR(end.mass_blue.value() / start.mass_blue.value(), 1, 1e-11);
  EXPECT_GT(end.max_velocity, 0.01);
}

TEST(ClosedBox, ItsFloorCarriesASettledSphere) {
  Case settings = one_fluid({12, 12, 14});
  add_walls(settings, 2);
  settings.particles = {free_spheres(3, {{6, 6, 3.9}})};
  settings.particles[0].force = {0, 0, -0.2};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(1000);
  const auto walls = simulation.statistics().wall_force[2];
  EXPECT_NEAR(walls[0].value()[2] + walls[1].value()[2], -0.2, 0.004);  // sound still rings
}

}  // namespace
}  // namespace kolloid::test
