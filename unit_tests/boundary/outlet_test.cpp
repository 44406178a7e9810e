// Interfaces and spheres at open faces.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

/// A disc of radius 6 on its way to the pressure face `face`, in a box 32 long and one site thick.
Case carried_drop(int face, Colour colour, double speed) {
  const int axis = face / 2;
  Index size{};
  size[axis] = 32;
  size[(axis + 1) % 3] = 28;
  size[(axis + 2) % 3] = 1;
  Case settings = two_fluids(size);
  InitialState& start = settings.fluid.initial;
  start.velocity[axis] = face % 2 == 0 ? -speed : speed;
  start.fill = colour == Colour::red ? InitialState::Fill::blue : InitialState::Fill::red;
  start.shapes = {red_sphere({0.5 * size[0], 0.5 * size[1], 0.5 * size[2]}, 6)};
  start.shapes[0].fluid = colour;
  Face& inlet = settings.domain.boundaries[axis][1 - face % 2];
  inlet.type = Face::Type::velocity;
  inlet.velocity = start.velocity;
  inlet.fluid = colour == Colour::red ? Colour::blue : Colour::red;
  settings.domain.boundaries[axis][face % 2].type = Face::Type::pressure;
  return settings;
}

/// Runs until the drop has gone, or the flow a box beyond its back. Returns the largest speed.
double expect_exit(const Case& settings, Colour colour, double speed) {
  Simulation simulation(settings, MPI_COMM_SELF);
  const auto mass = [&] {
    const Statistics now = simulation.statistics();
    return (colour == Colour::red ? now.mass_red : now.mass_blue).value();
  };
  const double first = mass();
  double most = 0;
  double fastest = 0;
  while (static_cast<double>(simulation.current_step()) * speed < 22 + 32 &&
         mass() > 1e-3 * first) {
    simulation.step(50);
    most = std::max(most, mass());
    fastest = std::max(fastest, simulation.statistics().max_velocity);
  }
  EXPECT_LT(most, 1.01 * first);
  EXPECT_LT(mass(), 0.02 * first);
  return fastest;
}

TEST(Outlet, ADropOfEitherColourLeavesThroughEachFace) {
  for (int face = 0; face < 6; ++face) {
    for (const Colour colour : {Colour::red, Colour::blue}) {
      SCOPED_TRACE(face);
      // The tension adds up to a twentieth of sigma / mu as the drop meets the face.
      EXPECT_LT(expect_exit(carried_drop(face, colour, 0.01), colour, 0.01), 0.01 + 0.009);
    }
  }
}

TEST(Outlet, ASlowDropLeavesWhateverTheFluidsAndTheChannel) {
  const std::vector<std::function<void(Case&)>> changes{
      [](Case&) {},
      [](Case& c) {
        c.fluid.density = {4, 1};
      },
      [](Case& c) {
        c.fluid.density = {1, 4};
      },
      [](Case& c) { c.fluid.viscosity.red = 0.02; },
      [](Case& c) { c.fluid.perturbation = Fluid::Perturbation::lbcuda; },
      [](Case& c) { c.fluid.surface_tension = 0.2, c.fluid.beta = 0.95; },
      [](Case& c) { add_walls(c, 1); },
      [](Case& c) { c.domain.geometry = voxels([](const Index& at) { return at[1] < 2; }); },
      [](Case& c) { c.domain.boundaries[0][1] = c.domain.boundaries[0][0]; },
      [](Case& c) {
        add_walls(c, 1);
        c.domain.boundaries[0][0] = c.domain.boundaries[0][1];
        c.domain.boundaries[0][0].density = 1.0005;
      }};
  for (std::size_t n = 0; n < changes.size(); ++n) {
    SCOPED_TRACE(n);
    Case settings = carried_drop(1, Colour::red, 0.002);
    changes[n](settings);
    expect_exit(settings, Colour::red, 0.002);
  }
}

TEST(Outlet, AnArmouredDropLeavesWithItsSpheres) {
  Case settings = carried_drop(1, Colour::red, 0.01);
  settings.domain.size = {32, 24, 24};
  settings.fluid.initial.shapes = {red_sphere({16, 12, 12}, 6)};
  settings.particles = {free_spheres(3, {{22, 12, 12}, {10, 12, 12}, {16, 18, 12}, {16, 12, 6}})};
  settings.particles[0].velocity = settings.fluid.initial.velocity;
  Simulation simulation(settings, MPI_COMM_SELF);
  const double red = simulation.statistics().mass_red.value();
  while (simulation.current_step() < 5400) {
    simulation.step(100);
    // A sphere that leaves gives its last sites back in the colours that wet them.
    EXPECT_LT(simulation.statistics().mass_red.value(), 1.01 * red + sphere_volume(3) / 2);
  }
  EXPECT_LT(simulation.statistics().mass_red.value(), 0.02 * red);
  EXPECT_EQ(simulation.statistics().particles_removed, 4);
}

TEST(Outlet, AfterBreakthroughTheFlowIsPoiseuilles) {
  Case settings = two_fluids({48, 16, 1});
  add_inlet_and_outlet(settings, 0.002);
  add_walls(settings, 1);
  for (Face& wall : settings.domain.boundaries[1]) wall.contact_angle = 135;
  settings.fluid.collision = Fluid::Collision::trt;
  settings.fluid.viscosity = {0.05, 0.05};
  settings.fluid.surface_tension = 0.02;
  settings.fluid.initial.shapes = {red_slab(settings.domain.size, 0, 0, 36)};
  Simulation simulation(settings, MPI_COMM_SELF);
  double blue = simulation.statistics().mass_blue.value();
  while (simulation.current_step() < 20000) {
    simulation.step(500);
    const double now = simulation.statistics().mass_blue.value();
    EXPECT_LT(now, blue + 1e-6) << simulation.current_step();
    blue = now;
  }
  EXPECT_LT(blue, 0.1);
  EXPECT_NEAR(simulation.statistics().max_velocity, 0.003, 0.0001);
}

TEST(Outlet, TwoLayersPassBetweenPressureFaces) {
  Case settings = two_fluids({48, 24, 1});
  add_walls(settings, 1);
  for (Face& face : settings.domain.boundaries[0]) face.type = Face::Type::pressure;
  settings.domain.boundaries[0][0].density = 1.002;
  settings.fluid.collision = Fluid::Collision::trt;
  settings.fluid.initial.shapes = {red_slab(settings.domain.size, 1, 0, 9)};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(15000);
  // The faces disturb the flow where the interface meets them, by a few percent of the whole.
  EXPECT_NEAR(simulation.statistics().saturation.value(), 9.0 / 24, 0.01);
  EXPECT_NEAR(simulation.statistics().mean_velocity[0] / (0.002 / 3 / 48 * 24 * 24 / 2), 1, 0.04);
}

TEST(Outlet, WhatFlowsBackInIsWhatLayThereAtTheStart) {
  // Red starts just short of the face, which then draws in its own blue, and not more red.
  Case settings = two_fluids({40, 1, 1});
  settings.fluid.density = {2, 1};
  add_inlet_and_outlet(settings, -0.01);
  settings.fluid.initial.velocity = {-0.01, 0, 0};
  settings.fluid.initial.shapes = {red_slab(settings.domain.size, 0, 27, 36.5)};
  Simulation simulation(settings, MPI_COMM_SELF);
  const double red = simulation.statistics().mass_red.value();
  simulation.step(1000);
  EXPECT_NEAR(simulation.statistics().mass_red.value() / red, 1, 1e-4);  // its tail's last trace
}

TEST(Outlet, ASpheresExitDependsOnlyOnDifferencesOfPressure) {
  for (int face = 0; face < 6; face += 3) {
    const int axis = face / 2;
    const auto exit_step = [&](double density) {
      Index size{14, 14, 14};
      size[axis] = 24;
      Case settings = one_fluid(size);
      add_walls(settings, 2);
      auto& faces = settings.domain.boundaries[axis];
      faces[0].type = faces[1].type = Face::Type::pressure;
      faces[face % 2].density = density;
      faces[1 - face % 2].density = density + 0.004;
      start_from(settings, [&](const Index&) { return Site{density}; });
      Vector place{7, 7, 7};
      place[axis] = 12;
      settings.particles = {free_spheres(3.5, {place})};
      Simulation simulation(settings, MPI_COMM_SELF);
      while (simulation.current_step() < 4000 && !simulation.particles().empty())
        simulation.step(10);
      return static_cast<double>(simulation.current_step());
    };
    const double control = exit_step(1);
    EXPECT_LT(control, 4000);
    // The fluid's inertia and dynamic viscosity do change with its density.
    for (const double density : {0.99, 1.05}) EXPECT_NEAR(exit_step(density) / control, 1, 0.05);
  }
}

TEST(Outlet, TheFacesPressureDoesNotPressSpheresTogether) {
  Case settings = one_fluid({24, 14, 14});
  for (Face& face : settings.domain.boundaries[0]) {
    face.type = Face::Type::pressure;
    face.density = 1.05;
  }
  start_from(settings, [](const Index&) { return Site{1.05}; });
  settings.particles = {prescribed_spheres(4, {{8, 7, 7}, {16, 7, 7}})};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(20);
  // The links that are missing between them would leave 0.2.
  for (const Particle& sphere : simulation.particles()) EXPECT_NEAR(sphere.force[0], 0, 1e-9);
}

TEST(Outlet, AVelocityFaceIsAWallToABlindPore) {
  for (int face = 0; face < 6; ++face) {
    for (const double inflow : {0.002, -0.002}) {
      const int axis = face / 2;
      const int across = (axis + 1) % 3;
      Index size{1, 1, 1};
      size[axis] = 16;
      size[across] = 12;
      Case settings = face % 3 == 0 ? two_fluids(size) : one_fluid(size);
      // A channel 5 wide, and a dead end 3 wide.
      settings.domain.geometry = voxels([=](const Index& at) {
        const int depth = face % 2 == 0 ? at[axis] : 15 - at[axis];
        return at[across] >= 5 && !(at[across] >= 7 && at[across] < 10 && depth < 6);
      });
      Face& pump = settings.domain.boundaries[axis][face % 2];
      pump.type = Face::Type::velocity;
      pump.velocity[axis] = face % 2 == 0 ? inflow : -inflow;
      if (settings.fluid.two_fluids()) pump.fluid = Colour::blue;
      settings.domain.boundaries[axis][1 - face % 2].type = Face::Type::pressure;
      Simulation simulation(settings, MPI_COMM_SELF);
      simulation.step(2000);
      const Statistics end = simulation.statistics();
      EXPECT_LT(end.max_compression, 0.012) << face;  // the channel's own pressure drop is 0.008
      EXPECT_NEAR(end.mean_velocity[axis] * 12 / (5 * pump.velocity[axis]), 1, 0.02) << face;
    }
  }
}

}  // namespace
}  // namespace kolloid::test
