#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

constexpr Index size{16, 16, 16};

Case with_sphere(const ParticleGroup& group) {
  Case settings = one_fluid(size);
  settings.particles = {group};
  return settings;
}

Particle after(int steps, const Case& settings) {
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(steps);
  return simulation.particles().at(0);
}

TEST(Motion, GroupsGiveIdsRadiiAndMasses) {
  Case settings = one_fluid({24, 24, 24});
  settings.particles = {free_spheres(2, {{4, 4, 4}, {12, 4, 4}}), random_spheres(3, 0.02)};
  settings.particles[0].density = 3;
  settings.particles[0].list[1].radius = 2.5;
  settings.particles[1].mass = 70;
  const std::vector<Particle> all = Simulation(settings, MPI_COMM_SELF).particles();
  ASSERT_EQ(all.size(), 4U);
  const std::array radii{2.0, 2.5, 3.0, 3.0};
  const std::array masses{3 * sphere_volume(2), 3 * sphere_volume(2.5), 70.0, 70.0};
  for (int i = 0; i < 4; ++i) {
    EXPECT_EQ(all[i].id, i);
    EXPECT_EQ(all[i].radius, radii[i]);
    EXPECT_NEAR(all[i].mass, masses[i], 1e-12);
  }
}

TEST(Motion, AHeavySphereObeysNewtonAndEuler) {
  ParticleGroup group = free_spheres(3, {{8, 8, 8}});
  group.mass = 1e9;
  group.force = {1, -2, 3};
  group.torque = {-4, 5, 6};
  const Particle sphere = after(10, with_sphere(group));
  for (int a = 0; a < 3; ++a) {
    // The fluid's friction takes about 1e-7 of the impulse.
    EXPECT_NEAR(sphere.velocity[a] * 1e9 / 10 / group.force[a], 1, 1e-5);
    EXPECT_NEAR(sphere.angular_velocity[a] * 0.4 * 1e9 * 9 / 10 / group.torque[a], 1, 1e-5);
  }
}

TEST(Motion, TheOrientationTurnsAboutTheLaboratoryAxis) {
  ParticleGroup group = prescribed_spheres(3, {{8, 8, 8}});
  const double half = std::sqrt(0.5);
  group.list[0].orientation = {half, half, 0, 0};  // a quarter turn about x
  group.angular_velocity = {0, 0, pi / 400};       // then one about z
  const Quaternion q = after(200, with_sphere(group)).orientation;
  for (const double component : q) EXPECT_NEAR(component, 0.5, 1e-5);  // second order in the step
}

TEST(Motion, ATorqueSpinsALightSphereAtStokesRate) {
  ParticleGroup group = free_spheres(4, {{8.2, 7.9, 8.4}});
  group.density = 0.5;
  group.torque = {0, 0, 0.05};
  const Particle sphere = after(400, with_sphere(group));
  const double stokes = 0.05 * (1 - sphere_volume(4) / 4096) / (8 * pi / 6 * 64);
  // A sphere of radius 4 has its hydrodynamic radius to about 4 %, and the rate goes as its cube.
  EXPECT_NEAR(sphere.angular_velocity[2] / stokes, 1, 0.12);
  EXPECT_NEAR(sphere.torque[2], -0.05, 1e-4);  // the steady state
}

TEST(Motion, WithoutRotationTheSpinIsKept) {
  ParticleGroup group = free_spheres(3, {{8, 8, 8}});
  group.rotation = false;
  group.velocity = {0.01, 0, 0};
  group.angular_velocity = {0, 0.002, 0};
  const Particle sphere = after(30, with_sphere(group));
  EXPECT_EQ(sphere.angular_velocity, group.angular_velocity);
  EXPECT_LT(sphere.torque[1], 0);
  EXPECT_LT(sphere.velocity[0], 0.005);
}

TEST(Motion, ALightSphereFollowsAUniformFlow) {
  ParticleGroup group = free_spheres(3.4, {{14.2, 8.1, 7.7}});
  group.density = 0.5;
  group.velocity = {0.02, 0.01, 0};
  Case settings = with_sphere(group);
  settings.fluid.initial.velocity = group.velocity;
  const Particle sphere = after(400, settings);
  EXPECT_NEAR(sphere.position[0] + 16 * sphere.image[0] - 14.2, 8, 0.04);  // 0.5 %
  EXPECT_NEAR(sphere.position[1] - 8.1, 4, 0.04);
}

TEST(Motion, SpheresDampMomentumThatFlipsEachStep) {
  for (const double density : {0.5, 0.9, 1.0, 2.0}) {
    // Between its own images the sphere leaves a slit of one site, where that momentum gathers.
    Case settings = one_fluid({10, 10, 10});
    settings.particles = {free_spheres(4.5, {{5.5, 5.5, 5.5}})};
    settings.particles[0].density = density;
    settings.particles[0].velocity = {1e-6, 2e-6, 0};
    settings.particles[0].angular_velocity = {0, 1e-6, 3e-7};
    settings.interactions.lubrication.reset();
    start_from(settings, [](const Index& at) { return Site{1, -1, {1e-5 * (at[0] % 2), 0, 0}}; });
    Simulation simulation(settings, MPI_COMM_SELF);
    const auto flip_after = [&](int steps) {
      simulation.step(steps);
      const Vector before = simulation.particles().at(0).velocity;
      simulation.step();
      return max_difference(before, simulation.particles().at(0).velocity);
    };
    const double early = flip_after(20);
    EXPECT_LT(flip_after(2000), 0.1 * early) << density;
  }
}

TEST(ParticleForce, ActsLikeTheGroupsOwnAndAddsUp) {
  ParticleGroup group = free_spheres(3, {{8.2, 7.9, 8.4}});
  group.force = {0.125, 0, 0};
  Simulation simulation(with_sphere(group), MPI_COMM_SELF);
  simulation.add_particle_force([](const Particle&, std::int64_t) {
    return Load{{0, 0.25, 0}, {}};
  });
  simulation.add_particle_force([](const Particle&, std::int64_t) {
    return Load{{0.125, 0, 0}, {0, 0, 0.5}};
  });
  simulation.step(20);
  group.force = {0.25, 0.25, 0};
  group.torque = {0, 0, 0.5};
  const Particle expected = after(20, with_sphere(group));
  const Particle found = simulation.particles().at(0);
  EXPECT_LT(max_difference(found.position, expected.position), 1e-13);  // round-off
  EXPECT_LT(max_difference(found.angular_velocity, expected.angular_velocity), 1e-13);
}

TEST(ParticleForce, SeesEachFreeSphereOnceAStepAsItIsThen) {
  Case settings = with_sphere(free_spheres(2.5, {{4, 4, 4}}));
  settings.particles.push_back(prescribed_spheres(2.5, {{12, 12, 12}}));
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(3);
  std::vector<std::int64_t> steps;
  Vector seen{};
  simulation.add_particle_force([&](const Particle& sphere, std::int64_t step) {
    if (sphere.id == 0) {
      steps.push_back(step);
      seen = sphere.position;
    }
    return Load{{0.1, 0, 0}, {}};
  });
  simulation.step(2);
  const Vector at_five = simulation.particles().at(0).position;
  simulation.step();
  EXPECT_EQ(steps, (std::vector<std::int64_t>{3, 4, 5}));
  EXPECT_EQ(seen, at_five);
  EXPECT_GT(at_five[0], 4);
  EXPECT_EQ(simulation.particles().at(1).position, (Vector{12, 12, 12}));
}

}  // namespace
}  // namespace kolloid::test
