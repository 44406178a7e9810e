#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "kolloid/simulation/plan.hpp"
#include "support/cases.hpp"

namespace kolloid::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::StartsWith;

Case busy() {
  Case settings = two_fluids({15, 13, 14});
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.fluid.initial.velocity = {0.02, 0.01, 0};
  settings.particles = {random_spheres(2.5, 0.15)};
  return settings;
}

TEST(Simulation, LookingChangesNothing) {
  Simulation watched(busy(), MPI_COMM_SELF);
  Simulation alone(busy(), MPI_COMM_SELF);
  for (int step = 0; step < 15; ++step) {
    ASSERT_EQ(watched.statistics().step, step);
    ASSERT_TRUE(all_finite(all_fields(watched)));
    watched.step();
  }
  alone.step(15);
  EXPECT_EQ(alone.current_step(), 15);
  EXPECT_EQ(max_difference(all_fields(watched).velocity, all_fields(alone).velocity), 0);
  EXPECT_EQ(watched.particles().at(0).position, alone.particles().at(0).position);
}

TEST(Simulation, GivesAnyPartOfItsBoxAndNoMore) {
  Simulation simulation(busy(), MPI_COMM_SELF);
  simulation.step(3);
  const Fields whole = all_fields(simulation);
  const Box box{{2, 12, 5}, {11, 13, 9}};
  const Fields part = simulation.fields(box);
  ASSERT_EQ(part.density.size(), 36U);
  for_each_site(box, [&](const Index& site, std::size_t s) {
    const std::size_t there = offset_of(site, {15, 13, 14});
    EXPECT_EQ(part.phase[s], whole.phase[there]);
    EXPECT_EQ(part.solid[s], whole.solid[there]);
    EXPECT_EQ(part.velocity[3 * s + 2], whole.velocity[3 * there + 2]);
  });
  EXPECT_TRUE(simulation.fields({}).density.empty());
  EXPECT_THROW((void)simulation.fields({{0, 0, 0}, {16, 1, 1}}), std::exception);
  EXPECT_THROW((void)simulation.fields({{0, -1, 0}, {1, 1, 1}}), std::exception);
}

TEST(Simulation, RefusesABadCaseByItsKey) {
  Case settings = busy();
  settings.fluid.viscosity.red = -1;
  EXPECT_THAT(refusal([&] { Simulation(settings, MPI_COMM_SELF).step(); }),
              StartsWith("fluid.viscosity"));
}

std::string blow_up(Simulation& simulation, int steps) {
  try {
    simulation.step(steps);
  } catch (const InstabilityError& error) {
    return error.what();
  }
  return "stable";
}

TEST(Instability, OfTheFluidNamesTheStepAndThePlace) {
  for (const Precision precision : {Precision::single_precision, Precision::double_precision}) {
    for (Case settings : {one_fluid({12, 12, 4}), two_fluids({12, 12, 4})}) {
      settings.precision = precision;
      settings.fluid.viscosity = {1e-4, 1e-4};
      start_from(settings, [](const Index& at) {
        return Site{1, -1, {0.28 * std::sin(at[1] * pi / 3), 0.28 * std::cos(at[0] * pi / 2), 0}};
      });
      Simulation simulation(settings, MPI_COMM_SELF);
      const std::string message = blow_up(simulation, 5000);
      EXPECT_THAT(message,
                  AllOf(ContainsRegex("step [0-9]+"), ContainsRegex("[0-9]+, [0-9]+, [0-9]+")));
      EXPECT_LT(simulation.current_step(), 1000);
    }
  }
}

TEST(Instability, OfASphereIsCaughtBeforeItIsLost) {
  for (const double force : {1e4, 1e300, static_cast<double>(NAN)}) {
    Simulation simulation(busy(), MPI_COMM_SELF);
    simulation.add_particle_force([=](const Particle& sphere, std::int64_t) {
      return Load{{sphere.id == 1 ? force : 0, 0, 0}, {}};
    });
    EXPECT_THAT(blow_up(simulation, 200), ContainsRegex("step [0-9]+")) << force;
  }
}

TEST(Plan, SplitsTheLongAxisAndKeepsTheUsersGrid) {
  Case settings = one_fluid({16, 400, 16});
  EXPECT_EQ(detail::plan_ranks(settings, 4), (Index{1, 4, 1}));
  settings.domain.ranks = Index{2, 1, 2};
  EXPECT_EQ(detail::plan_ranks(settings, 4), (Index{2, 1, 2}));
  EXPECT_THAT(refusal([&] { detail::plan_ranks(settings, 3); }), StartsWith("domain.ranks"));
  const auto [x, y, z] = detail::plan_ranks(two_fluids({2048, 2048, 2048}), 512);
  EXPECT_EQ(x * y * z, 512);
  EXPECT_LE(x + y + z,
            30);  // the halo's area: cubes give 24, and long rows are worth a little more
}

TEST(Plan, RefusesThinSubdomainsWithAGridThatWorks) {
  Case settings = one_fluid({24, 24, 400});
  settings.particles = {free_spheres(10, {{12, 12, 12}})};
  settings.domain.ranks = Index{8, 1, 1};
  EXPECT_THAT(refusal([&] { detail::plan_ranks(settings, 8); }),
              AllOf(StartsWith("domain.ranks"), HasSubstr("[1, 1, 8]")));
  EXPECT_NE(refusal([&] { detail::plan_ranks(one_fluid({2, 2, 2}), 9); }), "accepted");
}

TEST(Plan, MemoryFollowsTheSitesOfARank) {
  Case settings = two_fluids({256, 256, 256});
  settings.precision = Precision::single_precision;
  settings.fluid.storage = Fluid::Storage::populations;
  const double sites = std::pow(256, 3);
  // Populations, phase, share and recolouring vector.
  EXPECT_THAT(detail::memory_per_rank(settings, {1, 1, 1}) / sites,
              AllOf(testing::Gt(96), testing::Lt(130)));
  settings.fluid.storage = Fluid::Storage::automatic;
  const double alone = detail::memory_per_rank(settings, {1, 1, 1});
  EXPECT_THAT(alone / sites,
              AllOf(testing::Gt(40), testing::Lt(50)));  // two grids of density, momentum and phase
  settings.domain.size = {2048, 2048, 2048};
  EXPECT_NEAR(detail::memory_per_rank(settings, {8, 8, 8}) / alone, 1, 0.15);  // message buffers
}

TEST(Plan, RefusesACaseTooBigForMemoryWithABoxThatFits) {
  const Case settings = two_fluids({20000, 20000, 20000});
  const auto says_what_fits = AllOf(StartsWith("domain.size"), HasSubstr("fit"));
  EXPECT_THAT(refusal([&] {
                detail::require_memory(settings, {1, 1, 1}, MPI_COMM_SELF);
              }),
              says_what_fits);
  EXPECT_THAT(refusal([&] { Simulation(settings, MPI_COMM_SELF).step(); }), says_what_fits);
  EXPECT_EQ(refusal([] { detail::require_memory(busy(), {1, 1, 1}, MPI_COMM_SELF); }), "accepted");
}

}  // namespace
}  // namespace kolloid::test
