// Gravity and an imposed pressure gradient.

#include <gtest/gtest.h>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

TEST(Gravity, AcceleratesAllThatIsInAPeriodicBox) {
  Case settings = two_fluids({16, 16, 16});
  settings.fluid.density = {4, 2};
  settings.fluid.initial.shapes = {red_sphere({5, 5, 5}, 4)};
  settings.particles = {free_spheres(3, {{12, 12, 12}})};
  settings.particles[0].density = 5;
  settings.gravity = {1e-6, -2e-6, 3e-6};
  Simulation simulation(settings, MPI_COMM_SELF);
  const double mass = simulation.statistics().mass + 5 * sphere_volume(3);
  simulation.step(200);
  for (int axis = 0; axis < 3; ++axis) {
    // The weight is that of the fluids at rest, which the tension compresses a little.
    EXPECT_NEAR(simulation.statistics().momentum[axis] / (200 * mass * settings.gravity[axis]), 1,
                0.005);
  }
}

TEST(Gravity, LeavesANeutralSphereAtRestAndSinksAHeavyOneByItsExcessWeight) {
  const auto velocity = [](double density, const Vector& gravity, const Vector& force) {
    Case settings = one_fluid({14, 14, 24});
    settings.fluid.density = {2, 2};
    add_walls(settings, 2);
    settings.gravity = gravity;
    settings.particles = {free_spheres(3.3, {{7.2, 6.9, 14.4}})};
    settings.particles[0].density = density;
    settings.particles[0].force = force;
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(200);
    return simulation.particles().at(0).velocity;
  };
  EXPECT_LT(max_difference(velocity(2, {0, 0, -1e-4}, {}), Vector{}), 1e-14);
  const Vector sinking = velocity(3, {0, 0, -1e-4}, {});
  EXPECT_LT(sinking[2], -1e-4);
  EXPECT_LT(max_difference(sinking, velocity(3, {}, {0, 0, -1e-4 * sphere_volume(3.3)})), 1e-12);
}

TEST(Gravity, SinksAHeavyDropAndLiftsALightOne) {
  for (const double density : {3.0, 1.0 / 3}) {
    Case settings = two_fluids({32, 64, 1});
    add_walls(settings, 1);
    settings.fluid.density = {density, 1};
    settings.fluid.initial.shapes = {red_sphere({16, 32, 0.5}, 8)};
    settings.gravity = {0, -1e-5, 0};
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(3000);
    const Statistics end = simulation.statistics();
    EXPECT_GT(end.flux_red.value()[1] / end.saturation.value() * (1 - density), 1e-4);
    EXPECT_NEAR(end.flux_red.value()[1] + end.flux_blue.value()[1], end.mean_velocity[1], 1e-15);
    // The walls carry the drop's weight, less its buoyancy; sound still rings.
    const double carried = end.wall_force[1][0].value()[1] + end.wall_force[1][1].value()[1];
    EXPECT_NEAR(carried / (-1e-5 * (density - 1) * end.saturation.value() * 32 * 64), 1, 0.2);
  }
}

TEST(PressureGradient, IsABodyForceAndEachSpheresShareOfIt) {
  Case pushed = one_fluid({24, 14, 14});
  add_walls(pushed, 1);
  add_walls(pushed, 2);
  pushed.particles = {free_spheres(4, {{6, 7, 7}}), free_spheres(2.5, {{17, 6, 7}})};
  Case by_hand = pushed;
  pushed.fluid.pressure_gradient = {-2e-5, 0, 0};
  by_hand.fluid.body_force = {2e-5, 0, 0};
  for (ParticleGroup& group : by_hand.particles)
    group.force = {2e-5 * sphere_volume(group.radius), 0, 0};
  Simulation first(pushed, MPI_COMM_SELF);
  Simulation second(by_hand, MPI_COMM_SELF);
  first.step(300);
  second.step(300);
  EXPECT_GT(first.particles().at(0).velocity[0], 5e-4);
  EXPECT_LT(max_difference(all_fields(first).velocity, all_fields(second).velocity), 1e-12);
}

TEST(PressureGradient, AndGravityGiveASlitsPermeability) {
  for (const bool gravity : {false, true}) {
    Case settings = one_fluid({1, 8, 1});
    settings.fluid.collision = Fluid::Collision::trt;
    settings.fluid.density = {2, 2};
    add_walls(settings, 1);
    (gravity ? settings.gravity : settings.fluid.pressure_gradient) = {1e-6, 0, 0};
    settings.gravity[1] = -1e-4;  // which the walls carry
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(2000);
    EXPECT_NEAR(simulation.statistics().permeability.value(), 64.5 / 12, 1e-8);
    EXPECT_EQ(simulation.statistics().mean_velocity[0] > 0, gravity);
  }
}

}  // namespace
}  // namespace kolloid::test
