#include "kolloid/simulation/schedule.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

TEST(Schedule, IsLinearBetweenItsStepsAndConstantBeyondAndAddsWaves) {
  Case settings = two_fluids({4, 4, 4});
  settings.gravity = {0, 0, 5};
  settings.schedules = {{"fluid.surface_tension", {10, 20, 21}, {{0.01}, {0.03}, {0.1}}},
                        {"gravity", {}, {}, {1, 0, 0}, 8, 90},
                        {"gravity", {}, {}, {0, 2, 1}, 8}};
  detail::Timeline timeline(settings);
  for (const auto& [step, tension] :
       {std::pair{0, 0.01}, {10, 0.01}, {15, 0.02}, {20, 0.03}, {21, 0.1}, {999, 0.1}}) {
    timeline.go_to(step);
    EXPECT_DOUBLE_EQ(timeline.now().fluid.surface_tension, tension) << step;
  }
  timeline.go_to(0);
  EXPECT_LT(max_difference(timeline.now().gravity, {1, 0, 5}), 1e-15);
  timeline.go_to(800'000'000'002);
  EXPECT_LT(max_difference(timeline.now().gravity, {0, 2, 6}), 1e-15);
  EXPECT_EQ(detail::at_full_strength(settings).gravity, (Vector{1, 2, 6}));
}

/// Has something for each key that a schedule may have.
Case busy_channel() {
  Case settings = two_fluids({16, 12, 10});
  add_inlet_and_outlet(settings, 0.01);
  add_walls(settings, 1);
  settings.fluid.density = {2, 1};
  settings.fluid.initial.shapes = {red_sphere({13, 6, 5}, 4)};
  settings.particles = {free_spheres(2, {{4, 4, 5}}), free_spheres(2.5, {{9, 8, 5}})};
  settings.particles[1].dipole = {1, 0, 0};
  return settings;
}

TEST(Schedule, OfOneValueIsThatValueOfEachKeyAndActsFromItsStep) {
  const std::vector<std::pair<std::string, std::vector<double>>> keys{
      {"gravity", {1e-4, -1e-4, 0}},
      {"magnetic_field", {0, 0.1, 0}},
      {"fluid.body_force", {0, 0, 1e-4}},
      {"fluid.pressure_gradient", {0, 0, 1e-4}},
      {"fluid.surface_tension", {0.06}},
      {"domain.boundaries.x.low.velocity", {0.02, 0, 0}},
      {"domain.boundaries.x.high.density", {1.01}},
      {"domain.boundaries.y.high.velocity", {0, 0, 0.02}},
      {"particles.1.force", {0, 0, 0.05}},
      {"particles.0.torque", {0.1, 0, 0}}};
  const auto flow_after = [](const Case& settings, int steps) {
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(steps);
    return all_fields(simulation).velocity;
  };
  for (const auto& [key, value] : keys) {
    SCOPED_TRACE(key);
    Case fixed = busy_channel();
    double* const member = detail::find_target(fixed, key).first;
    const std::vector<double> usual(member, member + value.size());
    std::copy(value.begin(), value.end(), member);
    Case scheduled = busy_channel();
    scheduled.schedules = {{key, {3}, {value}}};
    EXPECT_EQ(flow_after(scheduled, 12), flow_after(fixed, 12));
    scheduled.schedules = {{key, {6, 7}, {usual, value}}};
    EXPECT_EQ(flow_after(scheduled, 6), flow_after(busy_channel(), 6));
    EXPECT_GT(max_difference(flow_after(scheduled, 12), flow_after(busy_channel(), 12)), 1e-6);
  }
}

TEST(Schedule, AWallsForceIsTheMomentumThatTheFluidLoses) {
  Case settings = one_fluid({1, 8, 1});
  add_walls(settings, 1);
  settings.schedules = {{"domain.boundaries.y.low.velocity", {}, {}, {0.02, 0, 0}, 20}};
  Simulation simulation(settings, MPI_COMM_SELF);
  for (int step = 0; step < 10; ++step) {
    const double before = simulation.statistics().momentum[0];
    simulation.step();
    const Statistics now = simulation.statistics();
    const double on_walls = now.wall_force[1][0].value()[0] + now.wall_force[1][1].value()[0];
    EXPECT_NEAR(on_walls, before - now.momentum[0], 1e-14);
  }
}

TEST(Schedule, ThatCannotBeFollowedIsRefusedByItsKey) {
  const std::string wall = "domain.boundaries.y.low.velocity";
  for (const auto& [schedules, message] :
       std::vector<std::pair<std::vector<Schedule>, std::string>>{
           {{{"fluid.density", {0}, {{0.5}}}}, "schedules.0.key: 'fluid.density' is not a key"},
           {{{"domain.boundaries.z.low.velocity", {0}, {{0, 0, 0}}}}, "schedules.0.key"},
           {{{"particles.2.force", {0}, {{0, 0, 0}}}}, "schedules.0.key"},
           {{{"gravity", {5, 5}, {{0, 0, 0}, {0, 0, 1}}}}, "schedules.0.steps: must rise"},
           {{{"gravity", {0, 5}, {{0, 0, 0}}}}, "schedules.0.values"},
           {{{"gravity", {0}, {{1}}}}, "schedules.0.values: must have a vector"},
           {{{"gravity", {}, {}, {1}, 10}}, "schedules.0.amplitude"},
           {{{"gravity", {}, {}, {1, 0, 0}, 0}}, "schedules.0.period"},
           {{{"gravity", {0}, {{0, 0, 0}}}, {"gravity", {9}, {{0, 0, 0}}}},
            "schedules.1.key: has a schedule"},
           {{{"fluid.surface_tension", {}, {}, {0.05}, 10}}, "schedules.0: it goes too far"},
           {{{"gravity", {0}, {{0, 0, 0}}}, {wall, {0, 9}, {{0, 0, 0}, {0, 0.1, 0}}}},
            "schedules.1: it goes too far"},
           {{{wall, {0}, {{0.3, 0, 0}}}, {wall, {}, {}, {0.3, 0, 0}, 10}},
            "speed must be below"}}) {
    Case settings = busy_channel();
    settings.schedules = schedules;
    EXPECT_THAT(refusal([&] { validate(settings); }), testing::HasSubstr(message));
  }
}

}  // namespace
}  // namespace kolloid::test
