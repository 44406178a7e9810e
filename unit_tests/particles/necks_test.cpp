// The pressure where a body has no links.

#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"
#include "support/sliding_planes.hpp"

namespace kolloid::test {
namespace {

constexpr double excess = 0.01;  ///< of the pressure
constexpr Index size{26, 22, 20};

/// At rest, at the resting pressure plus `excess`.
Case compressed(Case settings, double phase = -1) {
  const PerColour density = settings.fluid.density;
  const double light = std::min(density.red, density.blue);
  const double value = (phase > 0 ? density.red : density.blue) * (1 + 3 * excess / light);
  settings.fluid.initial.fields = [=, two = settings.fluid.two_fluids()](const Box& box) {
    const auto sites = static_cast<std::size_t>(box.volume());
    return Fields{std::vector(sites, value),
                  std::vector(two ? sites : 0, phase),
                  std::vector(3 * sites, 0.0),
                  {}};
  };
  return settings;
}

/// A rod and a sphere that overlap, a sphere across the periodic edge, and a rod in a corner.
Case crowd(Case settings) {
  add_walls(settings, 1);
  add_walls(settings, 2);
  settings.particles = {prescribed_spheres(3.5, {{3.2, 10.3, 9.1}, {22.1, 11.4, 10.2}}),
                        prescribed_spheres(0, {{9.6, 12.9, 10.3}, {14.2, 3.3, 3.2}})};
  settings.particles[1].semi_axes = {5, 3, 2.5};
  settings.particles[1].list[0].orientation = {1, 0.2, 0.1, 0.3};
  settings.particles[1].list[1].orientation = {1, 0.1, 0.15, 0.1};
  return settings;
}

void expect_no_loads(const Case& settings) {
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(17);
  for (const Particle& particle : simulation.particles()) {
    // Round-off of the fixed-point sums. Without the necks' pressure the force is about 0.1.
    EXPECT_LT(max_difference(particle.force, {}), 1e-9) << particle.id;
    EXPECT_LT(max_difference(particle.torque, {}), 1e-9) << particle.id;
  }
}

TEST(Necks, AnEvenPressureExertsNoForceOrTorque) {
  Case settings = compressed(crowd(one_fluid(size)));
  expect_no_loads(settings);
  settings.domain.geometry = voxels([](const Index& at) { return at[2] + at[1] / 2 > 18; });
  expect_no_loads(settings);
}

TEST(Necks, NorDoesItInAHeavyFluid) {
  Case settings = crowd(two_fluids(size));
  settings.fluid.density = {5, 2};
  expect_no_loads(compressed(settings, 1));
}

TEST(Necks, NorDoesThatOfAPressureFace) {
  Case settings = compressed(crowd(one_fluid(size)));
  settings.domain.boundaries[2][0] = {Face::Type::pressure, {}, 90, Colour::red, 1 + 3 * excess};
  expect_no_loads(settings);
}

TEST(Necks, TheWallsAndTheStressHaveTheWholePressure) {
  const auto statistics = [](Case settings) {
    settings.output.stress = true;
    Simulation simulation(compressed(settings), MPI_COMM_SELF);
    simulation.step(2);
    return simulation.statistics();
  };
  Case settings = crowd(one_fluid(size));
  const Statistics with = statistics(settings);
  settings.particles.clear();
  const Statistics without = statistics(settings);
  for (const int axis : {1, 2}) {
    EXPECT_LT(max_difference(with.wall_force[axis][0].value(), without.wall_force[axis][0].value()),
              1e-9);  // round-off
  }
  for (int n = 0; n < 6; ++n) EXPECT_NEAR(with.stress.value()[n], n < 3 ? -excess : 0, 1e-12) << n;
}

TEST(Necks, APairAcrossASlidingPlaneFeelsLittleAndKeepsMomentum) {
  Case settings = compressed(one_fluid({20, 26, 20}));
  settings = with_planes(settings, 1, 0.002);
  settings.particles = {free_spheres(5.5, {{10.2, 20.3, 9.8}, {9.9, 5.7, 10.1}})};
  settings.particles[0].density = 20;
  settings.interactions.contact.gap = 0;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(300);
  const Statistics statistics = simulation.statistics();
  // At the resting pressure in its neck, the pair would close by 0.12 in this time.
  EXPECT_NEAR(statistics.min_gap.value(), std::hypot(11.4, 0.3, 0.3) - 11, 0.04);
  EXPECT_NEAR(statistics.momentum[1], 0, 1e-9);  // round-off
  EXPECT_NEAR(statistics.momentum[2], 0, 1e-9);
}

}  // namespace
}  // namespace kolloid::test
