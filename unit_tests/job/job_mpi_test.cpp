// The public ways to run, save and change a case, on any number of ranks.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <stdexcept>

#include "kolloid/halo/collective.hpp"
#include "kolloid/kolloid.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/selftest/scratch_folder.hpp"
#include "support/cases.hpp"

namespace kolloid::test {
namespace {

using testing::HasSubstr;

class Stages : public testing::Test {
 protected:
  Stages() : settings(two_fluids({12, 12, 48})) {
    settings.fluid.initial.fill = InitialState::Fill::random;
    settings.particles = {random_spheres(2, 0.25)};
    settings.interactions.contact.friction = 0.5;
    settings.run.steps = 20;
    settings.output.directory = folder.path() / "out";
    settings.output.checkpoint_every = 100;
  }

  static bool is_last_rank() {
    return detail::rank_in(MPI_COMM_WORLD) == detail::size_of(MPI_COMM_WORLD) - 1;
  }

  static Load pull(const Particle& /*particle*/, std::int64_t step) {
    return {{0, 0, 1e-3 * static_cast<double>(step)}, {}};
  }

  ScratchFolder folder{std::filesystem::temp_directory_path(), MPI_COMM_WORLD};
  Case settings;
};

TEST_F(Stages, AJobThatOneRankStopsGoesOnToTheBitsOfASimulation) {
  JobOptions options;
  options.stop = [] { return is_last_rank() ? "the last rank" : ""; };
  Job first(settings, MPI_COMM_WORLD, options);
  first.add_particle_force(pull);
  const JobResult stopped = first.run();
  EXPECT_EQ(stopped.stopped_by, "the last rank");
  EXPECT_LT(stopped.step, 20);
  EXPECT_EQ(first.checkpoint_step(), stopped.step);

  Job second(settings, MPI_COMM_WORLD, {JobOptions::Start::resume});
  second.add_particle_force(pull);
  EXPECT_EQ(second.run().step, 20);
  EXPECT_THROW(second.run(), std::logic_error);

  Simulation whole(settings, MPI_COMM_WORLD);
  whole.add_particle_force(pull);
  whole.step(9);
  whole.set({"seed=1"});
  whole.step(11);
  const Simulation loaded = Simulation::load(settings.output.directory, MPI_COMM_WORLD);
  EXPECT_EQ(loaded.statistics().momentum, whole.statistics().momentum);
  EXPECT_EQ(all_fields(loaded).phase, all_fields(whole).phase);
}

TEST_F(Stages, WhatACallbackThrowsOnOneRankIsThrownOnAll) {
  JobOptions options;
  options.progress = [](const JobProgress&) { throw std::runtime_error("no bar"); };
  EXPECT_THROW(Job(settings, MPI_COMM_WORLD, options).run(), std::runtime_error);

  Simulation(settings, MPI_COMM_WORLD).save(folder.path() / "state.h5");
  const detail::SavedState whole =
      detail::Checkpoint(folder.path() / "state.h5", MPI_COMM_WORLD).state(settings);
  const auto failing = [](auto read) {
    return [read](const auto&... arguments) {
      if (is_last_rank()) throw InputError("the disk has gone");
      return read(arguments...);
    };
  };
  detail::SavedState sites = whole;
  detail::SavedState particles = whole;
  sites.sites = failing(whole.sites);
  particles.particles = failing(whole.particles);
  for (const detail::SavedState* saved : {&sites, &particles}) {
    EXPECT_EQ(refusal([&] { detail::make_engine(settings, MPI_COMM_WORLD, saved); }),
              "the disk has gone");
  }
}

TEST_F(Stages, EachRankReadsJustItsShareOfTheParticles) {
  Simulation simulation(settings, MPI_COMM_WORLD);
  simulation.step(30);
  simulation.save(folder.path() / "state.h5");
  const detail::BodyShare share =
      detail::Checkpoint(folder.path() / "state.h5", MPI_COMM_WORLD).state(settings).particles();
  const auto total = static_cast<double>(simulation.statistics().particles.value_or(0));
  EXPECT_NEAR(share.bodies.size(), total / detail::size_of(MPI_COMM_WORLD), 0.99);
  for (const detail::History& history : share.histories) {
    EXPECT_GE(history.id, share.bodies.front().id);
    EXPECT_LE(history.id, share.bodies.back().id);
  }
  auto histories = static_cast<int>(share.histories.size());
  MPI_Allreduce(MPI_IN_PLACE, &histories, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  EXPECT_GT(histories, 0);
}

TEST_F(Stages, RanksWithDifferentCasesAreRefused) {
  if (detail::size_of(MPI_COMM_WORLD) == 1) GTEST_SKIP() << "one rank cannot differ";
  settings.particles = {free_spheres(2, {{6, 6, is_last_rank() ? 6.0 : 7.0}})};
  EXPECT_THAT(refusal([&] { Simulation(settings, MPI_COMM_WORLD).step(); }),
              HasSubstr("need one case"));
  EXPECT_THAT(refusal([&] { Job(settings, MPI_COMM_WORLD).run(); }), HasSubstr("need one case"));
}

}  // namespace
}  // namespace kolloid::test
