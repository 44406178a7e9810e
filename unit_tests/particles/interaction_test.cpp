#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

constexpr Index size{28, 16, 16};
constexpr double viscosity = 1.0 / 6;

/// Spheres of radius 4 and 3 on a line along x, with `gap` between them.
Case pair_at(double gap, ParticleGroup (*group)(double, const std::vector<Vector>&)) {
  Case settings = one_fluid(size);
  settings.particles = {group(4, {{9.2, 8.1, 7.8}}), group(3, {{16.2 + gap, 8.1, 7.8}})};
  return settings;
}

double gap_of(const Simulation& simulation) {
  const std::vector<Particle> pair = simulation.particles();
  return distance(pair.at(0).position, pair.at(1).position, size) - pair[0].radius - pair[1].radius;
}

/// So slow that the gap stays as it is.
constexpr double creep = 1e-8;

/// What lubrication adds to the force along x on a prescribed sphere.
double lubrication_on(int id, Case settings) {
  const auto force = [&] {
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(2);
    return simulation.particles().at(id).force[0];
  };
  const double with = force();
  settings.interactions.lubrication.reset();
  return with - force();
}

Case approaching(double gap) {
  Case settings = pair_at(gap, prescribed_spheres);
  settings.particles[0].velocity = {creep, 0, 0};
  settings.particles[1].velocity = {-creep, 0, 0};
  return settings;
}

double pair_friction(double gap) { return 6 * pi * viscosity * std::pow(12.0 / 7, 2) / gap; }

/// The part of 1/h that the lattice misses, at the default cutoff; `tent` is 1/2 toward a wall.
double unresolved(double h, double tent = 1) {
  return std::max(1 / h - 1.5, 0.0) + tent * std::max(std::min(h / 2, 1 - h), 0.0);
}

TEST(Lubrication, BetweenUnequalSpheresDownToAGapOfOneHundredth) {
  for (const double gap : {0.9, 0.5, 0.1, 0.01}) {
    const double expected = pair_friction(1) * unresolved(gap) * 2 * creep;
    // The gap closes by 4e-6 of itself in two steps.
    EXPECT_NEAR(lubrication_on(0, approaching(gap)) / expected, -1, 1e-4) << gap;
    EXPECT_NEAR(lubrication_on(1, approaching(gap)) / expected, 1, 1e-4) << gap;
  }
}

TEST(Lubrication, FallsToZeroAtTheEndOfItsRange) {
  for (const auto& [cutoff, end] : {std::pair{0.4, 0.6}, {0.6667, 1.0}, {1.5, 1.5}}) {
    const auto at = [&, cutoff = cutoff, end = end](double share) {
      Case settings = approaching(share * end);
      settings.interactions.lubrication->cutoff = cutoff;
      return lubrication_on(1, settings) / (pair_friction(end) * 2 * creep);
    };
    EXPECT_NEAR(at(0.999), 0.001, 1e-5);
    EXPECT_NEAR(at(1.001), 0, 1e-9);  // round-off
  }
}

TEST(Lubrication, UsesTheDynamicViscosityOfTheFluidInTheGap) {
  Case settings = approaching(0.1);
  settings.fluid.model = Fluid::Model::colour_gradient;
  settings.fluid.viscosity = {0.05, 0.3};
  settings.fluid.density = {2, 1};
  const double unit = pair_friction(1) * unresolved(0.1) / viscosity * 2 * creep;
  EXPECT_NEAR(lubrication_on(1, settings) / unit, 0.3, 1e-4);
  settings.fluid.initial.fill = InitialState::Fill::red;
  EXPECT_NEAR(lubrication_on(1, settings) / unit, 0.1, 1e-4);
}

TEST(Lubrication, TowardsAWall) {
  Case settings = one_fluid(size);
  add_walls(settings, 0);
  settings.particles = {prescribed_spheres(4, {{4.05, 8.1, 7.8}})};
  settings.particles[0].velocity = {-creep, 0, 0};
  const double expected = 6 * pi * viscosity * 16 * unresolved(0.05, 0.5) * creep;
  EXPECT_NEAR(lubrication_on(0, settings) / expected, 1, 1e-4);
}

// The friction is 20 times the reduced mass here, so an explicit update would diverge at once.
TEST(Lubrication, LightSpheresAtAGapOfOneHundredthAreStable) {
  Case settings = pair_at(0.01, free_spheres);
  settings.interactions.contact.gap = 0;
  for (ParticleGroup& group : settings.particles) group.density = 0.5;
  settings.particles[0].velocity = {-0.001, 0, 0};
  settings.particles[1].velocity = {0.001, 0, 0};
  Simulation simulation(settings, MPI_COMM_SELF);
  for (int step = 1; step <= 200; ++step) {
    simulation.step();
    const std::vector<Particle> pair = simulation.particles();
    const double parting = pair.at(1).velocity[0] - pair.at(0).velocity[0];
    ASSERT_LT(std::abs(parting), step < 10 ? 0.002 : 2e-5) << "step " << step;
    ASSERT_NEAR(gap_of(simulation), 0.01, 0.004) << "step " << step;
  }
}

TEST(Lubrication, SetsTheSpeedAtWhichPressedSpheresClose) {
  constexpr double force = 0.02;
  Case settings = pair_at(0.04, free_spheres);
  settings.interactions.contact.gap = 0;
  settings.particles[0].force = {force, 0, 0};
  settings.particles[1].force = {-force, 0, 0};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(100);
  const double first = gap_of(simulation);
  simulation.step(400);
  // dh/dt = -F h / (6 pi mu a^2); the lattice's own drag is a few per cent of that friction.
  EXPECT_NEAR(std::log(first / gap_of(simulation)) / (400 * force / pair_friction(1)), 1, 0.1);
}

TEST(Lubrication, DoesNotSlowAPairThatMovesAsOne) {
  const auto speed = [](bool lubricated) {
    Case settings = pair_at(0.01, free_spheres);
    settings.interactions.contact.gap = 0;
    if (!lubricated) settings.interactions.lubrication.reset();
    for (ParticleGroup& group : settings.particles) group.force = {1e-5 * group.radius, 0, 0};
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(30);
    const std::vector<Particle> pair = simulation.particles();
    return pair.at(0).mass * pair.at(0).velocity[0] + pair.at(1).mass * pair.at(1).velocity[0];
  };
  // Without it the two speeds differ, which changes the drag a little.
  EXPECT_NEAR(speed(true) / speed(false), 1, 0.1);
}

/// The force on a sphere so heavy that it hardly moves, and that the fluid hardly slows.
Vector contact_force(int id, Case settings) {
  constexpr double mass = 1e9;
  for (ParticleGroup& group : settings.particles) group.mass = mass;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step();
  const Vector before = simulation.particles().at(id).velocity;
  simulation.step();
  Vector force = simulation.particles().at(id).velocity;
  for (int a = 0; a < 3; ++a) force[a] = mass * (force[a] - before[a]);
  return force;
}

double hertz(const Interactions::Contact& law, double gap) {
  return 2.5 * law.stiffness * std::pow(std::max(law.gap - gap, 0.0), 1.5);
}

// Friction over mass, and what is left of it after the subtraction of two velocities.
constexpr double heavy_tolerance = 1e-4;

TEST(Contact, FollowsHertzBetweenSpheres) {
  for (const Interactions::Contact law : {Interactions::Contact{1, 1}, {0.3, 2.5}, {10, -0.5}}) {
    for (const double depth : {-0.05, 0.02, 0.3}) {
      const double gap = law.gap - depth;
      SCOPED_TRACE(gap);
      Case settings = pair_at(gap, free_spheres);
      settings.interactions.contact = law;
      EXPECT_LT(max_difference(contact_force(0, settings), {-hertz(law, gap), 0, 0}),
                heavy_tolerance);
      EXPECT_LT(max_difference(contact_force(1, settings), {hertz(law, gap), 0, 0}),
                heavy_tolerance);
    }
  }
}

TEST(Contact, ActsAlongTheLineOfCentresAcrossPeriodicEdges) {
  Case settings = one_fluid(size);
  settings.particles = {free_spheres(3.2, {{27, 15, 14}, {1, 2, 4}})};  // (2, 3, 6) apart
  const double f = hertz({}, 0.6) / 7;
  EXPECT_LT(max_difference(contact_force(1, settings), {2 * f, 3 * f, 6 * f}), heavy_tolerance);
}

TEST(Contact, FollowsHertzAtWallsAndInTheirCorner) {
  Case settings = one_fluid(size);
  add_walls(settings, 0);
  add_walls(settings, 2);
  settings.particles = {free_spheres(3, {{3.7, 8, 12.6}})};
  const Vector expected{hertz({}, 0.7), 0, -hertz({}, 0.4)};
  EXPECT_LT(max_difference(contact_force(0, settings), expected), heavy_tolerance);
}

TEST(Contact, GeometryHoldsASphereThatIsPressedOnIt) {
  Case settings = one_fluid({14, 14, 16});
  settings.domain.geometry = voxels([](const Index& at) { return at[2] < 3; });
  settings.particles = {free_spheres(3, {{7.2, 6.9, 7.5}})};
  settings.particles[0].force = {0, 0, -0.3};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(600);
  const Particle sphere = simulation.particles().at(0);
  EXPECT_GT(sphere.position[2], 6);
  EXPECT_LT(sphere.position[2], 7);
  EXPECT_LT(max_difference(sphere.velocity, {}), 1e-3);  // it fell at 0.01
}

TEST(Contact, ALargeSphereDeepInVoxelsFeelsAtMostTheDeepestOnesPush) {
  Case settings = one_fluid({56, 52, 52});
  settings.domain.geometry = voxels([](const Index& at) { return at[0] < 11; });
  settings.particles = {free_spheres(24, {{28, 26, 26}})};
  settings.interactions.contact = {0.01, 1};
  const double push = contact_force(0, settings)[0] / hertz(settings.interactions.contact, -7);
  EXPECT_LT(push, 1);
  EXPECT_GT(push, 0.8);  // the mean of the voxels' normals, over so wide a cap
}

TEST(Contact, TheTwoWallsOfAPoreAreTwoContacts) {
  Case settings = one_fluid({14, 14, 12});
  settings.domain.geometry = voxels([](const Index& at) { return at[2] < 4; });
  settings.particles = {free_spheres(3.5, {{7, 7, 8}})};
  EXPECT_EQ(Simulation(settings, MPI_COMM_SELF).statistics().contacts, 2);
  EXPECT_LT(max_difference(contact_force(0, settings), {}), heavy_tolerance);
}

TEST(Contact, BetweenPrescribedSpheresAddsNoStress) {
  Case settings = pair_at(0.2, prescribed_spheres);
  settings.interactions.pairs = {{{0, 1}, PairPotential::Kind::yukawa, 1, 1, 3}};
  settings.output.stress = true;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(3);
  EXPECT_NEAR(simulation.statistics().stress.value()[0], 0, 1e-15);
}

TEST(Contact, AFaceWhoseFlowTurnsRoundShootsNoSphereOff) {
  Case settings = one_fluid({20, 14, 14});
  add_inlet_and_outlet(settings, 0);
  settings.particles = {free_spheres(4, {{5.5, 7.2, 6.9}})};
  settings.schedules = {{"domain.boundaries.x.low.velocity", {}, {}, {-0.01, 0, 0}, 1200}};
  Simulation simulation(settings, MPI_COMM_SELF);
  for (int round = 0; round < 140; ++round) {
    simulation.step(5);
    ASSERT_LT(simulation.statistics().max_velocity, 0.03) << round;  // it flows round the sphere
  }
}

TEST(Contact, OverlapsAreReportedAndRelax) {
  for (const double overlap : {0.1, 1.0, 2.5}) {
    SCOPED_TRACE(overlap);
    Simulation simulation(pair_at(-overlap, free_spheres), MPI_COMM_SELF);
    ASSERT_EQ(simulation.warnings().size(), 1U);
    EXPECT_NE(simulation.warnings()[0].find("overlap"), std::string::npos);
    const double mass = simulation.statistics().mass;
    // The bounded push of 4 against a lubrication friction of 910 needs 570 steps to clear 2.5.
    for (int round = 0; round < 100; ++round) {
      simulation.step(10);
      ASSERT_LT(simulation.statistics().max_velocity, 0.2);  // a third of the speed of sound
    }
    EXPECT_GT(gap_of(simulation), 0.5);
    EXPECT_NEAR(simulation.statistics().mass / mass, 1, 1e-11);  // round-off
  }
}

}  // namespace
}  // namespace kolloid::test
