// Dipoles, potentials, squirmers and tangential lubrication.

#include <gmock/gmock.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

using Kind = PairPotential::Kind;

/// The force along x on each sphere in the first step, before the fluid answers.
std::vector<double> first_forces(const Case& settings) {
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step();
  std::vector<double> forces;
  for (const Particle& sphere : simulation.particles())
    forces.push_back(sphere.mass * sphere.velocity[0]);
  return forces;
}

TEST(PairPotential, PushesWithItsSlopeOnItsOwnGroupsAndWithinItsRange) {
  const auto yukawa = [](double h) { return 0.1 * 9 / (9 + h) * std::exp(-h / 1.5); };
  const auto jones = [](double h) { return 0.4 * (std::pow(1.5 / h, 12) - std::pow(1.5 / h, 6)); };
  const auto spring = [](double h) { return 0.01 * (h - 3) * (h - 3); };
  PairPotential table{{1, 0}, Kind::table};
  for (const double h : {0.0, 1.0, 1.5, 3.0, 3.2, 4.0}) table.table.push_back({h, spring(h)});
  for (const auto& [law, energy] : std::vector<std::pair<PairPotential, double (*)(double)>>{
           {{{0, 1}, Kind::yukawa, 0.1, 1.5, 4}, yukawa},
           {{{1, 0}, Kind::lennard_jones, 0.1, 1.5, 4}, jones},
           {table, spring}}) {
    for (const double gap : {1.6, 2.5, 4.1}) {
      Case settings = one_fluid({40, 16, 16});
      // The pair meets across the periodic edge. The third sphere has the first one's group.
      settings.particles = {free_spheres(4, {{2.2, 8.1, 8.3}, {12.2, 8.1, 8.3}}),
                            free_spheres(5, {{33.2 - gap, 8.1, 8.3}})};
      settings.interactions.pairs = {law};
      const std::vector<double> forces = first_forces(settings);
      const double slope = (energy(gap + 1e-5) - energy(gap - 1e-5)) / 2e-5;
      EXPECT_NEAR(forces[0], gap < 4 ? -slope : 0, 1e-8) << gap;  // the difference's error
      EXPECT_NEAR(forces[1], 0, 1e-12);
      EXPECT_NEAR(forces[2], -forces[0], 1e-12);
    }
  }
}

TEST(Dipole, TurnsWithTheBody) {
  Case settings = one_fluid({16, 16, 16});
  settings.particles = {free_spheres(5, {{8, 8, 8}})};
  settings.particles[0].dipole = {0, 2, 0};
  settings.particles[0].list[0].orientation = {1, 1, 0, 0};  // takes y to z
  settings.magnetic_field = {0.1, 0, 0};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step();
  const Particle sphere = simulation.particles().at(0);
  EXPECT_LT(max_difference(sphere.angular_velocity, {0, 0.2 / (0.4 * sphere.mass * 25), 0}), 1e-15);
}

/// Two dipoles of no special direction, along x at this gap.
Case two_dipoles(double gap) {
  Case settings = one_fluid({44, 20, 20});
  settings.particles = {free_spheres(4, {{5.2, 8.1, 8.3}}),
                        free_spheres(4, {{13.2 + gap, 8.1, 8.3}})};
  settings.particles[0].dipole = {3, 2, -1};
  settings.particles[1].dipole = {-1, 4, 2};
  settings.particles[1].list[0].orientation = {1, 1, 0, 0};  // makes it (-1, -2, 4)
  settings.interactions.dipoles = {2, 12};
  return settings;
}

TEST(Dipoles, PushAndTurnEachOtherAsTheirEnergySays) {
  Simulation simulation(two_dipoles(2), MPI_COMM_SELF);
  simulation.step();
  const Particle first = simulation.particles().at(0);
  const Particle second = simulation.particles().at(1);
  // From U = 2 (m1.m2 - 3 (m1.n) (m2.n)) / r^3, at r = 10.
  const Vector force{-6e-4 * -2, -6e-4 * -8, -6e-4 * 13};
  const Vector torque{2e-3 * -6, 2e-3 * 14, 2e-3 * 10};
  for (int a = 0; a < 3; ++a) {
    EXPECT_NEAR(first.mass * first.velocity[a], force[a], 1e-14);
    EXPECT_NEAR(second.mass * second.velocity[a], -force[a], 1e-14);
    EXPECT_NEAR(0.4 * first.mass * 16 * first.angular_velocity[a], torque[a], 1e-14);
  }
}

TEST(Dipoles, TaperToNothingOverTheLastQuarterOfTheirRange) {
  for (const auto& [gap, share] : {std::pair{8.9, 1.0}, {10.5, 0.5}, {11.97, 2.98e-4}, {12.1, 0.0}})
    EXPECT_NEAR(first_forces(two_dipoles(gap))[0] * std::pow(8 + gap, 4) / 12, share, 1e-9) << gap;
}

TEST(Dipoles, OneThatIsFixedActsOnAFreeOne) {
  Case settings = two_dipoles(2);
  settings.particles[1].motion = ParticleGroup::Motion::prescribed;
  EXPECT_NEAR(first_forces(settings)[0], 12e-4, 1e-14);
}

TEST(TangentialLubrication, HasJeffreyAndOnishisLogarithms) {
  const double a = 5;
  const double ratio = 0.6;
  const auto loads = [&](double gap, const Vector& velocity, const Vector& spin) {
    std::array<std::vector<Particle>, 2> found;
    for (const bool tangential : {false, true}) {
      Case settings = one_fluid({24, 16, 16});
      settings.particles = {prescribed_spheres(a, {{8, 8, 8}}),
                            prescribed_spheres(ratio * a, {{16 + gap, 8, 8}})};
      settings.particles[0].velocity = velocity;
      settings.particles[0].angular_velocity = spin;
      settings.interactions.lubrication->tangential = tangential;
      Simulation simulation(settings, MPI_COMM_SELF);
      simulation.step();
      found[tangential ? 1 : 0] = simulation.particles();
    }
    return std::array{found[1][0].force[1] - found[0][0].force[1],
                      found[1][0].torque[2] - found[0][0].torque[2],
                      found[1][1].torque[2] - found[0][1].torque[2]};
  };
  const auto expect = [&](const Vector& velocity, const Vector& spin, int load, double factor) {
    const double slope =
        (loads(0.01, velocity, spin)[load] - loads(0.02, velocity, spin)[load]) / std::log(2.0);
    // The arms reach to the middle of the gap, which changes them by 1 % of the slope.
    EXPECT_NEAR(std::abs(slope) / (1e-6 * pi / 6 * factor), 1, 0.02) << load;
  };
  const double sum = 1 + ratio;
  expect({0, 1e-6, 0}, {}, 0,
         6 * a * 4 * ratio * (2 + ratio + 2 * ratio * ratio) / (15 * sum * sum * sum));
  expect({0, 1e-6, 0}, {}, 1, 4 * a * a * ratio * (4 + ratio) / (5 * sum * sum));
  expect({}, {0, 0, 1e-6}, 1, 8 * a * a * a * 2 * ratio / (5 * sum));
  expect({}, {0, 0, 1e-6}, 2, 8 * a * a * a * ratio * ratio / (10 * sum));
}

TEST(TangentialLubrication, ASlidingWallFeelsWhatItGivesASphere) {
  const auto forces = [](bool tangential) {
    Case settings = one_fluid({16, 16, 16});
    add_walls(settings, 1);
    settings.domain.boundaries[1][0].velocity = {0.01, 0, 0};
    settings.particles = {prescribed_spheres(4, {{8, 4.05, 8}})};
    settings.interactions.lubrication->tangential = tangential;
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step();
    return std::pair{simulation.particles().at(0).force[0],
                     simulation.statistics().wall_force[1][0].value()[0]};
  };
  const auto [on_sphere, on_wall] = forces(true);
  const auto [plain_on_sphere, plain_on_wall] = forces(false);
  EXPECT_GT(on_sphere - plain_on_sphere, 0.05);
  EXPECT_NEAR(on_sphere - plain_on_sphere, plain_on_wall - on_wall, 1e-12);
}

TEST(ParticleForces, KeepMassAndMomentumInADenseWettingCrowd) {
  Case settings = two_fluids({26, 24, 22});
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.fluid.viscosity = {0.1, 0.5};
  settings.particles = {random_spheres(3, 0.15), random_spheres(4, 0.15)};
  settings.particles[0].contact_angle = 70;
  settings.particles[0].squirmer = Squirmer{0.01, -0.01};
  settings.particles[1].density = 3;
  settings.particles[1].dipole = {1, 0, 0};
  settings.schedules = {{"magnetic_field", {}, {}, {0, 0, 2}, 150}};
  settings.interactions.contact = {4, 0.3, 0.5, 0.2, 0.1};
  settings.interactions.dipoles = {300, 4};
  settings.interactions.lubrication->tangential = true;
  settings.interactions.pairs = {{{0, 1}, Kind::yukawa, -1, 1, 3},
                                 {{1, 1}, Kind::yukawa, -1, 1, 3}};
  Simulation simulation(settings, MPI_COMM_SELF);
  const Statistics first = simulation.statistics();
  simulation.step(600);
  const Statistics last = simulation.statistics();
  EXPECT_LT(last.min_gap.value(), 0.2);
  // Round-off, on a mass of 5000.
  EXPECT_NEAR(last.mass_red.value(), first.mass_red.value(), 1e-8);
  EXPECT_NEAR(last.mass_blue.value(), first.mass_blue.value(), 1e-8);
  EXPECT_LT(max_difference(last.momentum, first.momentum), 1e-8);
}

TEST(ParticleForces, ThatCouldNotActAreRefused) {
  using Change = std::function<void(Case&)>;
  const auto with = [](const PairPotential& law) -> Change {
    return [law](Case& c) { c.interactions.pairs = {law}; };
  };
  for (const auto& [change, message] : std::vector<std::pair<Change, std::string>>{
           {[](Case& c) {
              c.magnetic_field = {1, 0, 0};
            },
            "magnetic_field: has no effect"},
           {[](Case& c) {
              c.particles[0].dipole = {1, 0, 0}, c.particles[0].rotation = false;
            },
            "particles.0.dipole"},
           {[](Case& c) {
              c.interactions.dipoles = {1, 4};
            },
            "interactions.dipoles: has no effect"},
           {[](Case& c) {
              c.particles[0].dipole = {1, 0, 0}, c.interactions.dipoles = {1, 9};
            },
            "interactions.dipoles.range"},
           {with({{0, 1}, Kind::yukawa, 1, 1, 3}), "interactions.pairs.0.groups"},
           {with({{0}, Kind::yukawa, 1, 1, 3}), "interactions.pairs.0.groups"},
           {with({{0, 0}, Kind::yukawa, 1, 1}), "interactions.pairs.0.range"},
           {with({{0, 0}, Kind::yukawa, 1, 1, 9}), "periodic side"},
           {with({{0, 0}, Kind::lennard_jones, -1, 1, 3}), "interactions.pairs.0.strength"},
           {with({{0, 0}, Kind::table}), "interactions.pairs.0.file"},
           {with({{0, 0}, Kind::table, 0, 0, 3, "", {{0, 1}, {2, 0}}}), "last gap"}}) {
    Case settings = one_fluid({16, 16, 16});
    settings.particles = {random_spheres(4, 0.1)};
    change(settings);
    EXPECT_THAT(refusal([&] { validate(settings); }), testing::HasSubstr(message));
  }
}

}  // namespace
}  // namespace kolloid::test
