// Spheres in awkward places.

#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

constexpr Index size{16, 16, 16};

/// The solid sites are those whose centres lie inside a sphere.
void expect_true_map(const Simulation& simulation) {
  const Fields fields = all_fields(simulation);
  const std::vector<Particle> spheres = simulation.particles();
  int wrong = 0;
  for_each_site({{}, size}, [&](const Index& site, std::size_t s) {
    double depth = -1;
    for (const Particle& sphere : spheres) {
      depth = std::max(depth, sphere.radius - distance(centre_of(site), sphere.position, size));
    }
    // The map rounds each coordinate of a centre to 1/4096 of a site.
    if (fields.solid[s] == 1 || std::abs(depth) < std::sqrt(3) / 8192) return;
    wrong += fields.solid[s] != (depth > 0 ? 2 : 0) ? 1 : 0;
  });
  EXPECT_EQ(wrong, 0) << "step " << simulation.current_step();
  EXPECT_TRUE(all_finite(fields)) << "step " << simulation.current_step();
  for (const Particle& sphere : spheres) {
    for (const double x : sphere.position) EXPECT_TRUE(x >= 0 && x < 16) << x;
  }
}

/// Takes `steps`, and checks the map and each colour's mass on the way.
Simulation run(const Case& settings, int steps) {
  Simulation simulation(settings, MPI_COMM_SELF);
  const Statistics start = simulation.statistics();
  expect_true_map(simulation);
  for (int step = 0; step < steps; step += 5) {
    simulation.step(5);
    expect_true_map(simulation);
    if (testing::Test::HasFailure()) break;
  }
  const Statistics end = simulation.statistics();
  const double round_off = 1e-11 * start.mass;
  EXPECT_NEAR(end.mass, start.mass, round_off);
  EXPECT_NEAR(end.mass_red.value_or(0), start.mass_red.value_or(0), round_off);
  return simulation;
}

Case striped() {
  Case settings = two_fluids(size);
  settings.fluid.initial.shapes = {red_slab(size, 2, 0, 8)};
  return settings;
}

Particle pushed_from(const Vector& position) {
  Case settings = one_fluid(size);
  settings.particles = {free_spheres(3.3, {position})};
  settings.particles[0].force = {-0.2, 0.1, -0.05};
  settings.particles[0].torque = {0.1, 0, 0.2};
  return run(settings, 60).particles().at(0);
}

TEST(Mapping, ACentreOnASite) {
  Case settings = striped();
  settings.particles = {free_spheres(3.3, {{8.5, 8.5, 8.5}})};
  settings.particles[0].contact_angle = 60;
  const Particle sphere = run(settings, 60).particles().at(0);
  EXPECT_NEAR(sphere.position[0], 8.5, 1e-10);  // by symmetry, to round-off
  EXPECT_NEAR(sphere.position[1], 8.5, 1e-10);
  EXPECT_LT(sphere.position[2], 8.5);  // it prefers red
}

TEST(Mapping, ASurfaceExactlyThroughSitesStaysAtRest) {
  Case settings = one_fluid(size);
  settings.particles = {free_spheres(3, {{8.5, 8.5, 8.5}})};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(50);
  EXPECT_LT(max_difference(simulation.particles().at(0).velocity, {}), 1e-13);  // round-off
  EXPECT_LT(simulation.statistics().max_velocity, 1e-13);
}

TEST(Mapping, ThePeriodicEdgeIsLikeAnyOtherPlace) {
  const Particle expected = pushed_from({8, 8, 8});
  for (const Vector& start :
       {Vector{0, 0, 0}, {16, 16, 16}, {-1e-25, -1e-25, -1e-25}, {0, 8, 16}}) {
    SCOPED_TRACE(testing::PrintToString(start));
    const Particle found = pushed_from(start);
    constexpr double round_off = 1e-12;
    EXPECT_LT(max_difference(found.velocity, expected.velocity), round_off);
    EXPECT_LT(max_difference(found.angular_velocity, expected.angular_velocity), round_off);
    for (int a = 0; a < 3; ++a) {
      const double moved = found.position[a] + 16 * found.image[a] - start[a];
      // Whether a start at 16 counts as one crossing or none is the engine's choice.
      EXPECT_NEAR(std::remainder(moved - (expected.position[a] - 8), 16), 0, round_off);
    }
  }
}

TEST(Mapping, ATinyStepBackOverTheEdgeStaysInTheBox) {
  Case settings = one_fluid(size);
  settings.particles = {prescribed_spheres(3.3, {{0, 0, 0}})};
  settings.particles[0].velocity = {-1e-25, -1e-17, -1e-16};
  const Particle sphere = run(settings, 10).particles().at(0);
  for (int a = 0; a < 3; ++a) EXPECT_NEAR(sphere.position[a] + 16 * sphere.image[a], 0, 1e-14);
}

TEST(Mapping, ImagesCountTheCrossings) {
  Case settings = one_fluid(size);
  settings.particles = {prescribed_spheres(2.4, {{15.03, 0.51, 8.02}})};
  settings.particles[0].velocity = settings.fluid.initial.velocity = {0.1, -0.05, 0};
  const Particle sphere = run(settings, 200).particles().at(0);
  EXPECT_EQ(sphere.image, (Index{2, -1, 0}));
  EXPECT_LT(max_difference(sphere.position, {3.03, 6.51, 8.02}), 1e-12);  // 200 roundings
}

TEST(Mapping, ASphereThatNearlySpansTheBox) {
  for (const double radius : {7.1, 7.5}) {
    Case settings = striped();
    settings.particles = {free_spheres(radius, {{3.2, 15.1, 8.4}})};
    settings.particles[0].velocity = {0.02, 0.01, 0};
    settings.particles[0].angular_velocity = {0, 0, 0.001};
    const Vector before = Simulation(settings, MPI_COMM_SELF).statistics().momentum;
    const Simulation simulation = run(settings, 100);
    EXPECT_LT(max_difference(simulation.statistics().momentum, before), 1e-9);  // round-off
    // Its own images push equally from both sides, and it shares its momentum with the fluid.
    const double share = sphere_volume(radius) / 4096;
    EXPECT_NEAR(simulation.particles().at(0).velocity[0], 0.02 * share, 0.004);
  }
}

TEST(Mapping, ASiteUncoveredWithNoFluidNeighbour) {
  Case settings = striped();
  settings.particles = {prescribed_spheres(3, {})};
  for (int side = 0; side < 6; ++side) {
    const double sign = side % 2 == 0 ? 1 : -1;
    ListedParticle& sphere = settings.particles[0].list.emplace_back();
    sphere.position = {8.5, 8.5, 8.5};
    sphere.position[side / 2] += 2.985 * sign;
    sphere.velocity = Vector{};
    (*sphere.velocity)[side / 2] = 0.002 * sign;
  }
  const std::size_t middle = offset_of({8, 8, 8}, size);
  ASSERT_EQ(all_fields(Simulation(settings, MPI_COMM_SELF)).solid[middle], 2);
  const Fields fields = all_fields(run(settings, 20));
  for_each_site({{7, 7, 7}, {10, 10, 10}}, [&](const Index& site, std::size_t) {
    const std::size_t s = offset_of(site, size);
    EXPECT_EQ(fields.solid[s], s == middle ? 0 : 2);
  });
  EXPECT_NEAR(fields.density[middle], 1, 0.2);  // its cell grows by 1.2 % a step
  EXPECT_LE(std::abs(fields.phase[middle]), 1 + 1e-12);
}

TEST(Mapping, ASiteUncoveredInASealedPore) {
  Case settings = striped();
  settings.domain.geometry = voxels([](const Index& at) {
    return at[0] < 12 && at != Index{5, 8, 8};
  });
  settings.particles = {prescribed_spheres(2.2, {{7.55, 8.5, 8.5}})};
  settings.particles[0].velocity = {0.02, 0, 0};
  const Fields fields = all_fields(run(settings, 40));
  const std::size_t pore = offset_of({5, 8, 8}, size);
  EXPECT_EQ(fields.solid[pore], 0);
  EXPECT_NEAR(fields.density[pore], 1, 0.2);  // the moving surface draws on it for a few steps
}

TEST(Mapping, SitesInsideTwoSpheres) {
  Case settings = striped();
  settings.particles = {prescribed_spheres(3.3, {{6.513, 8.2, 7.9}, {9.487, 8.2, 7.9}})};
  settings.particles[0].list[0].velocity = Vector{-0.01, 0, 0};
  settings.particles[0].list[1].velocity = Vector{0.01, 0, 0};
  settings.interactions.lubrication.reset();
  const std::vector<Particle> pair = run(settings, 240).particles();
  EXPECT_GT(distance(pair.at(0).position, pair.at(1).position, size), 6.6);
  EXPECT_GT(pair[0].force[0], 0);
  EXPECT_LT(pair[1].force[0], 0);
}

TEST(Mapping, TwoSpheresInOnePlaceFeelTheDragOfOne) {
  const auto drag = [](const std::vector<Vector>& positions) {
    Case settings = one_fluid(size);
    settings.fluid.initial.velocity = {0.01, 0, 0};
    settings.particles = {prescribed_spheres(3.3, positions)};
    double total = 0;
    for (const Particle& sphere : run(settings, 20).particles()) total += sphere.force[0];
    return total;
  };
  const Vector place{8.1, 7.7, 8.3};
  EXPECT_NEAR(drag({place, place}) / drag({place}), 1, 1e-10);  // round-off
}

}  // namespace
}  // namespace kolloid::test
