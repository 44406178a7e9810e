#include <gtest/gtest.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

/// The mass that crosses the plane of sites at `x` in a step.
double flux_at(const Simulation& simulation, int x) {
  Box plane = simulation.local_box();
  plane.low[0] = x;
  plane.high[0] = x + 1;
  const Fields fields = simulation.fields(plane);
  double flux = 0;
  for (std::size_t s = 0; s < fields.density.size(); ++s) {
    flux += fields.density[s] * fields.velocity[3 * s];
  }
  return flux;
}

TEST(OpenFace, AUniformFlowPassesUndisturbedAlongEachAxis) {
  for (int side = 0; side < 6; ++side) {
    SCOPED_TRACE(side);
    Case settings = one_fluid({5, 6, 7});
    Vector velocity{};
    velocity[side / 2] = side % 2 == 0 ? 0.02 : -0.02;
    auto& faces = settings.domain.boundaries[side / 2];
    faces[side % 2].type = Face::Type::velocity;
    faces[side % 2].velocity = settings.fluid.initial.velocity = velocity;
    faces[1 - side % 2].type = Face::Type::pressure;
    Simulation simulation(settings, MPI_COMM_SELF);
    const Fields before = all_fields(simulation);
    simulation.step(51);
    // Equilibrium is a fixed point of both faces, to round-off.
    EXPECT_LT(max_difference(all_fields(simulation).velocity, before.velocity), 1e-12);
    EXPECT_LT(max_difference(all_fields(simulation).density, before.density), 1e-12);
  }
}

TEST(OpenFace, AnInletBetweenWallsDeliversItsSpeedTimesItsArea) {
  Case settings = one_fluid({20, 8, 6});
  add_inlet_and_outlet(settings, 0.002);
  add_walls(settings, 1);
  add_walls(settings, 2);
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(1500);
  // The pressure drop changes the density at the inlet by 1 %.
  for (const int x : {4, 10, 16}) EXPECT_NEAR(flux_at(simulation, x) / (0.002 * 48), 1, 0.015) << x;
}

TEST(OpenFace, AnInletInjectsItsOwnFluid) {
  for (const double density : {1.0, 3.0}) {
    Case settings = two_fluids({40, 2, 3});
    settings.fluid.density = {density, 1};
    settings.fluid.initial.velocity = {0.01, 0, 0};
    add_inlet_and_outlet(settings, 0.01);
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(1000);
    const double red = simulation.statistics().mass_red.value();
    simulation.step(1000);
    const Statistics end = simulation.statistics();
    // Sound from the start still rings, at about 1 % of the flow.
    EXPECT_NEAR((end.mass_red.value() - red) / (density * 0.01 * 6 * 1000), 1, 0.02) << density;
    EXPECT_NEAR(end.saturation.value(), 0.5, 0.025) << density;  // the front, to within a site
  }
}

TEST(OpenFace, TwoPressureFacesDrivePoiseuilleFlow) {
  Case settings = one_fluid({24, 8, 1});
  settings.fluid.collision = Fluid::Collision::trt;
  add_walls(settings, 1);
  for (Face& face : settings.domain.boundaries[0]) face.type = Face::Type::pressure;
  settings.domain.boundaries[0][0].density = 1.003;
  settings.domain.boundaries[0][1].density = 1;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(2000);
  const double permeability = 64.5 / 12;
  // The faces are 24 apart. Pressures that held at the outermost sites would give 4.3 % more.
  EXPECT_NEAR(flux_at(simulation, 12) / (8 * permeability * 6 * 0.001 / 24), 1, 0.01);
  EXPECT_NEAR(simulation.statistics().permeability.value() / permeability, 1, 0.01);
}

TEST(OpenFace, ADropLeaves) {
  Case settings = two_fluids({28, 20, 1});
  add_inlet_and_outlet(settings, 0.03);
  settings.domain.boundaries[0][0].fluid = Colour::blue;
  settings.fluid.surface_tension = 0.01;
  settings.fluid.initial.velocity = {0.03, 0, 0};
  settings.fluid.initial.shapes = {red_sphere({14, 10, 0.5}, 5)};
  Simulation simulation(settings, MPI_COMM_SELF);
  const double red = simulation.statistics().mass_red.value();
  simulation.step(1300);  // twice the time that its tail needs
  EXPECT_LT(simulation.statistics().mass_red.value(), 1e-3 * red);
}

TEST(OpenFace, SpheresThatLeaveAreRemovedAndCounted) {
  for (Case settings : {one_fluid({28, 12, 12}), two_fluids({28, 12, 12})}) {
    add_inlet_and_outlet(settings, 0.04);
    settings.domain.boundaries[0][0].fluid =
        settings.fluid.two_fluids() ? Colour::blue : Colour::red;
    settings.fluid.initial.velocity = {0.04, 0, 0};
    settings.particles = {free_spheres(3, {{22.2, 6.1, 5.8}, {7.3, 5.6, 6.3}})};
    settings.particles[0].velocity = {0.04, 0, 0};
    Simulation simulation(settings, MPI_COMM_SELF);
    EXPECT_EQ(simulation.statistics().particles_removed, 0);

    simulation.step(300);
    ASSERT_EQ(simulation.particles().size(), 1U);
    EXPECT_EQ(simulation.particles()[0].id, 1);
    EXPECT_EQ(simulation.statistics().particles_removed, 1);
    EXPECT_EQ(simulation.statistics().min_gap, INFINITY);

    simulation.step(500);
    const Statistics end = simulation.statistics();
    EXPECT_EQ(end.particles, 0);
    EXPECT_EQ(end.particles_removed, 2);
    EXPECT_NEAR(end.max_velocity, 0.04, 0.004);  // what is left of their wakes
    const Fields fields = all_fields(simulation);
    EXPECT_EQ(fields.solid, std::vector<std::uint8_t>(fields.solid.size(), 0));
  }
}

}  // namespace
}  // namespace kolloid::test
