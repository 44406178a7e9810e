#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

Statistics after(int steps, const Case& settings) {
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(steps);
  return simulation.statistics();
}

TEST(Statistics, OfAUniformFlow) {
  Case settings = one_fluid({3, 4, 5});
  settings.fluid.density = {2, 2};
  settings.fluid.initial.velocity = {0.03, 0, -0.04};
  const Statistics found = after(3, settings);
  constexpr double round_off = 1e-10;
  EXPECT_EQ(found.step, 3);
  EXPECT_NEAR(found.mass, 120, round_off);
  EXPECT_NEAR(found.max_velocity, 0.05, round_off);
  EXPECT_LT(max_difference(found.momentum, {3.6, 0, -4.8}), round_off);
  EXPECT_LT(max_difference(found.mean_velocity, {0.03, 0, -0.04}), round_off);
  EXPECT_FALSE(found.mass_red || found.interface_area || found.domain_size || found.particles ||
               found.min_gap || found.permeability || found.wall_force[0][0]);
}

TEST(Statistics, OfEachColourAtUnequalDensities) {
  Case settings = two_fluids({2, 3, 80});
  settings.fluid.density = {4, 1};
  settings.fluid.initial.shapes = {red_slab({2, 3, 80}, 2, 20, 40)};
  const Statistics found = after(0, settings);
  // The tails of the two profiles overlap by 1e-5.
  EXPECT_NEAR(found.saturation.value(), 0.25, 1e-4);
  EXPECT_NEAR(found.mass_red.value(), 4 * 120, 0.01);
  EXPECT_NEAR(found.mass_blue.value(), 360, 0.01);
}

TEST(Statistics, APureFluidHasNoInterface) {
  Case settings = two_fluids({12, 12, 12});
  add_walls(settings, 1);
  settings.domain.boundaries[1][0].contact_angle = 40;
  settings.particles = {free_spheres(3, {{6, 6, 6}})};
  settings.particles[0].contact_angle = 40;
  const Statistics found = after(10, settings);
  EXPECT_NEAR(found.interface_area.value(), 0, 1e-9);  // round-off
  EXPECT_GT(found.domain_size.value(), 1e9);
  EXPECT_EQ(found.particles_on_interface, 0);
}

TEST(Statistics, TheAreaOfFlatInterfaces) {
  for (int axis = 0; axis < 3; ++axis) {
    Index size{3, 4, 5};
    size[axis] = 40;
    Case settings = two_fluids(size);
    settings.fluid.initial.shapes = {red_slab(size, axis, 10.3, 30)};
    const Statistics found = after(20, settings);
    const double area = 2.0 * size[0] * size[1] * size[2] / 40;
    EXPECT_NEAR(found.interface_area.value() / area, 1,
                0.01);  // an estimate from a diffuse profile
    EXPECT_NEAR(found.domain_size.value(), 20, 0.2);
  }
}

TEST(Statistics, TheAreaOfAnInterfaceThatEndsOnWalls) {
  Case settings = two_fluids({6, 8, 40});
  add_walls(settings, 0);
  add_walls(settings, 2);
  settings.fluid.initial.shapes = {red_slab({6, 8, 40}, 2, 0, 20)};
  EXPECT_NEAR(after(20, settings).interface_area.value() / 48, 1, 0.01);
}

TEST(Statistics, TheAreaOfADrop) {
  Case settings = two_fluids({36, 36, 36});
  settings.fluid.initial.shapes = {red_sphere({18.2, 17.9, 18.4}, 12)};
  // A profile of finite width adds (pi / (kappa R))^2 / 12 = 1.8 % to the mean of r^2.
  EXPECT_NEAR(after(0, settings).interface_area.value() / (4 * pi * 144), 1, 0.03);
}

TEST(Statistics, AnAdsorbedSphereCountsTheDiscThatItCuts) {
  constexpr Index size{20, 20, 48};
  for (const double angle : {90.0, 60.0}) {
    Case settings = two_fluids(size);
    settings.fluid.initial.shapes = {red_slab(size, 2, 12, 40)};
    const double depth = 6 * std::cos(angle * pi / 180);
    settings.particles = {prescribed_spheres(6, {{10.2, 9.9, 12 + depth}}),
                          prescribed_spheres(3, {{3, 3, 29}})};
    settings.particles[0].contact_angle = angle;
    const Statistics found = after(40, settings);
    EXPECT_EQ(found.particles, 2);
    EXPECT_EQ(found.particles_on_interface, 1);
    // The disc is 11 to 14 % of the area, and is found to a sixth of itself.
    EXPECT_NEAR(found.interface_area.value() / 800, 1, 0.02) << angle;
  }
}

TEST(Statistics, TheLeastGapNearOrFar) {
  constexpr Index size{60, 24, 20};
  Case settings = one_fluid(size);
  for (const double gap : {-0.5, 0.25, 3.0, 20.0}) {
    settings.particles = {prescribed_spheres(2, {{58, 12, 10}}),
                          prescribed_spheres(3.5, {{3.5 + gap, 12, 10}})};
    EXPECT_NEAR(after(0, settings).min_gap.value(), gap, 1e-12);
  }

  settings.particles = {random_spheres(2, 0.01), random_spheres(3.5, 0.04)};
  const Simulation simulation(settings, MPI_COMM_SELF);
  double least = INFINITY;
  for (const Particle& a : simulation.particles()) {
    for (const Particle& b : simulation.particles()) {
      if (a.id >= b.id) continue;
      least = std::min(least, distance(a.position, b.position, size) - a.radius - b.radius);
    }
  }
  EXPECT_NEAR(simulation.statistics().min_gap.value(), least, 1e-12);
}

TEST(Statistics, TheLeastGapIsNotMeasuredThroughAWall) {
  Case settings = one_fluid({30, 12, 12});
  add_walls(settings, 0);
  settings.particles = {prescribed_spheres(2, {{3, 6, 6}, {27, 6, 6}})};
  EXPECT_NEAR(after(0, settings).min_gap.value(), 20, 1e-12);
}

}  // namespace
}  // namespace kolloid::test
