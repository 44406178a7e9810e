#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"
#include "support/sliding_planes.hpp"

namespace kolloid::test {
namespace {

constexpr Index size{25, 19, 21};

/// Unequal spheres, one of them light and one a Janus, which forces that sum to zero drive into
/// each other and through two interfaces.
Case collision(Case settings) {
  if (settings.fluid.two_fluids()) settings.fluid.initial.shapes = {red_slab(size, 0, 8, 19)};
  ParticleGroup heavy = free_spheres(4, {{7.2, 9.3, 10.1}});
  heavy.density = 8;
  heavy.velocity = {0.04, 0, 0.005};
  heavy.angular_velocity = {0, 0.004, 0.002};
  heavy.force = {0.3, 0, 0};
  ParticleGroup light = free_spheres(2.6, {{15.4, 9.9, 10.6}});
  light.density = 0.5;
  light.force = {-0.3, 0.1, 0};
  ParticleGroup third = free_spheres(3.1, {{23.9, 17.8, 1.3}});
  third.force = {0, -0.1, 0};
  if (settings.fluid.two_fluids()) {
    light.contact_angle = 60;
    third.janus = Janus{};
  }
  settings.particles = {heavy, light, third};
  return settings;
}

/// The sums of Statistics, made again from the fields and the particles.
void expect_honest_sums(const Simulation& simulation, double tolerance) {
  const Fields fields = all_fields(simulation);
  const Statistics reported = simulation.statistics();
  double mass = reported.mass_owed.value();
  Vector momentum{};
  for (std::size_t s = 0; s < fields.density.size(); ++s) {
    if (fields.solid[s] != 0) continue;
    mass += fields.density[s];
    for (int a = 0; a < 3; ++a) momentum[a] += fields.density[s] * fields.velocity[3 * s + a];
  }
  for (const Particle& particle : simulation.particles()) {
    for (int a = 0; a < 3; ++a) momentum[a] += particle.mass * particle.velocity[a];
  }
  EXPECT_NEAR(reported.mass / mass, 1, tolerance);
  EXPECT_LT(max_difference(reported.momentum, momentum), tolerance * 0.01 * mass);
}

void expect_conservation(const Case& settings, bool momentum_too = true) {
  // Round-off, relative to the mass, or to the momentum of all of it at a speed of 0.01.
  const double tolerance = settings.precision == Precision::double_precision ? 1e-11 : 1e-4;
  Simulation simulation(settings, MPI_COMM_SELF);
  const Statistics start = simulation.statistics();
  const Fields first = all_fields(simulation);
  double closest = start.min_gap.value();
  for (int round = 0; round < 16; ++round) {
    simulation.step(25);
    const Statistics now = simulation.statistics();
    SCOPED_TRACE(now.step);
    ASSERT_NEAR(now.mass / start.mass, 1, tolerance);
    if (settings.fluid.two_fluids()) {
      ASSERT_NEAR(now.mass_red.value() / start.mass_red.value(), 1, tolerance);
      ASSERT_NEAR(now.mass_blue.value() / start.mass_blue.value(), 1, tolerance);
    }
    if (momentum_too) {
      ASSERT_LT(max_difference(now.momentum, start.momentum), tolerance * 0.01 * start.mass);
    }
    closest = std::min(closest, now.min_gap.value());
  }
  expect_honest_sums(simulation, tolerance);
  EXPECT_NE(all_fields(simulation).solid, first.solid) << "no site changed hands";
  EXPECT_LT(closest, settings.interactions.contact.gap) << "the spheres never met";
}

/// Soft enough for the spheres to come well inside the lubrication's cutoff.
Case lubricated(Case settings) {
  settings.interactions.contact.gap = 0.4;
  return settings;
}

TEST(Conservation, OneFluidThroughContact) {
  Case settings = collision(one_fluid(size));
  settings.interactions.lubrication.reset();
  expect_conservation(settings);
}

TEST(Conservation, OneFluidThroughLubrication) {
  Case settings = collision(one_fluid(size));
  settings.interactions.contact.stiffness = 0.1;
  settings.interactions.contact.gap = 0.6;
  expect_conservation(settings);
}

TEST(Conservation, TwoFluids) {
  Case settings = lubricated(collision(two_fluids(size)));
  settings.fluid.viscosity = {0.05, 0.1};
  expect_conservation(settings);
}

TEST(Conservation, TwoFluidsInSinglePrecision) {
  Case settings = collision(two_fluids(size));
  settings.precision = Precision::single_precision;
  expect_conservation(settings);
}

TEST(Conservation, ADensityRatioOfTen) {
  Case settings = collision(two_fluids(size));
  settings.fluid.density = {10, 1};
  settings.fluid.viscosity = {0.05, 0.1};
  settings.particles[1].density = 5;  // half that of the red fluid, in which it starts
  settings.particles[0].force[0] = 1;
  settings.particles[1].force[0] = -1;
  expect_conservation(settings);
}

TEST(Conservation, MassBetweenSlidingWalls) {
  Case settings = collision(two_fluids(size));
  add_walls(settings, 2);
  settings.domain.boundaries[2][0].velocity = {0.02, 0.01, 0};
  settings.domain.boundaries[2][1].contact_angle = 50;
  settings.particles[2].list[0].position[2] = 4.2;
  settings.particles[2].force = {0, 0, -0.2};
  expect_conservation(settings, false);
}

TEST(Conservation, MassBesideGeometry) {
  Case settings = collision(two_fluids(size));
  settings.domain.geometry = voxels([](const Index& at) { return at[2] >= 16 + at[0] % 3; });
  settings.domain.geometry->contact_angle = 120;
  settings.particles[2].list[0].position[2] = 4.2;
  settings.particles[2].force = {0, 0, -0.2};
  expect_conservation(settings, false);
}

TEST(Conservation, ADenseSuspension) {
  Case settings = two_fluids(size);
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.fluid.initial.velocity = {0.01, -0.02, 0.015};
  settings.particles = {random_spheres(3.5, 0.3), random_spheres(2.2, 0.15)};
  settings.particles[1].density = 0.5;
  expect_conservation(settings);
}

TEST(Conservation, RodsThatTumbleAndCollide) {
  Case settings = lubricated(two_fluids(size));
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.fluid.initial.velocity = {0.01, -0.02, 0.015};
  settings.particles = {random_spheres(0, 0.2), random_spheres(0, 0.1), random_spheres(2.2, 0.05)};
  settings.particles[0].semi_axes = {6, 3, 3};
  settings.particles[0].density = 2;
  settings.particles[0].torque = {0, 1, 2};
  settings.particles[1].semi_axes = {4.5, 3.5, 2};
  expect_conservation(settings);
}

// Everything moves as one, so nothing should change; what the sphere owes is missing from the
// fluid.
TEST(Conservation, WhatASphereOwesStaysBounded) {
  for (const double x : {2.2, 6.0}) {  // beside the interface, and on it
    Case settings = two_fluids({24, 12, 12});
    settings.fluid.initial.shapes = {red_slab({24, 12, 12}, 0, 6, 18)};
    settings.particles = {free_spheres(3, {{x, 6.1, 5.8}})};
    settings.particles[0].velocity = settings.fluid.initial.velocity = {0.03, 0, 0};
    Simulation simulation(settings, MPI_COMM_SELF);
    double most = 0;
    for (int round = 0; round < 30; ++round) {
      simulation.step(100);
      most = std::max(most, simulation.statistics().max_mass_owed.value());
    }
    // Changing sides would cost one volume of each colour; the sphere sweeps out 22.
    EXPECT_LT(most, sphere_volume(3)) << x;
  }
}

TEST(Conservation, SmallLightSpheresThatLeaveTheInterfaceTakeNoColourAway) {
  Case settings = two_fluids({32, 32, 32});
  settings.precision = Precision::single_precision;
  settings.seed = 4;  // of the first four, the one whose spheres would keep the most: 0.7 %
  settings.fluid.surface_tension = 0.1;
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.particles = {random_spheres(2.5, 0.25)};
  settings.particles[0].density = 0.5;
  settings.particles[0].contact_angle = 120;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(4000);
  const Fields fields = all_fields(simulation);
  double red = 0;
  double blue = 0;
  for (std::size_t s = 0; s < fields.density.size(); ++s) {
    if (fields.solid[s] != 0) continue;
    red += fields.density[s] * (1 + fields.phase[s]) / 2;
    blue += fields.density[s] * (1 - fields.phase[s]) / 2;
  }
  EXPECT_NEAR(red / simulation.statistics().mass_red.value(), 1, 0.005);
  EXPECT_NEAR(blue / simulation.statistics().mass_blue.value(), 1, 0.005);
}

TEST(Conservation, MomentumAlongAndAcrossASlidingPlaneThatASphereLiesOn) {
  for (const int axis : {1, 2}) {
    Case settings = one_fluid({16, 16, 16});
    settings = with_planes(settings, axis, 0.04);
    settings.particles = {free_spheres(3, {{8.2, 8.1, 8.1}})};
    settings.particles[0].list[0].position[axis] = 0.7;
    settings.fluid.initial.velocity[3 - axis] = settings.particles[0].velocity[3 - axis] = 0.02;
    Simulation simulation(settings, MPI_COMM_SELF);
    const Vector start = simulation.statistics().momentum;
    simulation.step(400);
    for (const int a : {1, 2})
      EXPECT_NEAR(simulation.statistics().momentum[a], start[a], 1e-9) << axis;  // round-off
  }
}

TEST(Conservation, APrescribedSphereReportsTheMomentumThatItTakes) {
  for (const Vector& velocity : {Vector{}, Vector{0.02, -0.01, 0.005}}) {
    Case settings = one_fluid({17, 15, 16});
    settings.particles = {prescribed_spheres(4.3, {{8.37, 7.11, 7.82}})};
    settings.particles[0].velocity = velocity;
    settings.particles[0].angular_velocity = {0.002, -0.003, 0.004};
    Simulation simulation(settings, MPI_COMM_SELF);
    const Vector start = simulation.statistics().momentum;
    Vector impulse{};
    for (int step = 0; step < 300; ++step) {
      simulation.step();
      const Vector force = simulation.particles().at(0).force;
      for (int a = 0; a < 3; ++a) impulse[a] += force[a];
    }
    Vector total = simulation.statistics().momentum;
    for (int a = 0; a < 3; ++a) total[a] += impulse[a];
    EXPECT_LT(max_difference(total, start), 1e-9);  // round-off of 300 sums over 1500 links
  }
}

TEST(Conservation, ASpinningSphereOnASymmetricSiteDrivesNoFlow) {
  Case settings = one_fluid({16, 16, 16});
  settings.particles = {prescribed_spheres(4.3, {{8, 8, 8.5}})};
  settings.particles[0].angular_velocity = {0.002, -0.003, 0.004};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(400);
  EXPECT_LT(max_difference(simulation.statistics().momentum, {}), 1e-9);  // round-off
}

}  // namespace
}  // namespace kolloid::test
