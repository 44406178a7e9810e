// What a step would cost a GPU beyond its arithmetic, counted through Kokkos Tools.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <Kokkos_Core.hpp>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

namespace tools = Kokkos::Tools::Experimental;
using Kokkos::Profiling::SpaceHandle;

constexpr int steps = 40;

struct Events {
  std::vector<std::string> allocations;
  std::uint64_t largest_copy = 0;  ///< bytes
  double launches = 0;
  double fences = 0;
};

Events events;  // the callbacks are plain functions

void on_launch(const char*, std::uint32_t, std::uint64_t*) { ++events.launches; }

void on_fence(const char* name, std::uint32_t, std::uint64_t*) {
  // Kokkos fences around a kernel on behalf of any tool that listens.
  if (std::string(name).find("Kokkos::Tools") == std::string::npos) ++events.fences;
}

void on_allocation(SpaceHandle, const char* label, const void*, std::uint64_t) {
  events.allocations.emplace_back(label);
}

void on_copy(SpaceHandle, const char*, const void*, SpaceHandle, const char* source, const void*,
             std::uint64_t bytes) {
  // Kokkos gives these names to one value that fills a View, which moves nothing between memories.
  if (std::string(source) == "Scalar" || std::string(source) == "(none)") return;
  events.largest_copy = std::max(events.largest_copy, bytes);
}

void listen(bool on) {
  tools::set_begin_parallel_for_callback(on ? on_launch : nullptr);
  tools::set_begin_parallel_reduce_callback(on ? on_launch : nullptr);
  tools::set_begin_parallel_scan_callback(on ? on_launch : nullptr);
  tools::set_begin_fence_callback(on ? on_fence : nullptr);
  tools::set_allocate_data_callback(on ? on_allocation : nullptr);
  tools::set_begin_deep_copy_callback(on ? on_copy : nullptr);
}

Events events_of(const std::function<void()>& work) {
  events = {};
  listen(true);
  work();
  listen(false);
  return events;
}

/// Launches and fences are for one step.
Events steady_events(const Case& settings) {
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(20);
  Events found = events_of([&] { simulation.step(steps); });
  found.launches /= steps;
  found.fences /= steps;
  return found;
}

Case suspension(int side, double radius) {
  Case settings = two_fluids({side, side, side});
  settings.precision = Precision::single_precision;
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.fluid.initial.velocity = {0.02, 0.01, 0};
  settings.particles = {random_spheres(radius, 0.3)};
  return settings;
}

struct Budget {
  const char* name;
  Case settings;
  double launches;
  double fences;
};

// A CPU has more launches for the fluid than a GPU, since it takes the box's sides apart.
std::vector<Budget> budgets() {
  Case channel = suspension(32, 6);
  add_walls(channel, 2);
  channel.domain.geometry = voxels([](const Index& at) { return at[1] < 2; });
  Case stored = channel;
  stored.fluid.storage = Fluid::Storage::populations;
  return {{"one fluid", one_fluid({32, 32, 32}), 10, 2},
          {"two fluids", two_fluids({32, 32, 32}), 25, 2},
          {"suspension", suspension(32, 6), 40, 10},
          {"channel", channel, 45, 10},
          {"channel on populations", stored, 45, 10}};
}

TEST(SteadyStep, TheCallbacksSeeACopyOfTheFields) {
  const Simulation simulation(suspension(32, 6), MPI_COMM_SELF);
  const Events found = events_of([&] { all_fields(simulation); });
  EXPECT_GE(found.largest_copy, 32U * 32 * 32);
  EXPECT_FALSE(found.allocations.empty());
}

TEST(SteadyStep, AllocatesNothingCopiesNoFieldAndLaunchesLittle) {
  for (const Budget& budget : budgets()) {
    SCOPED_TRACE(budget.name);
    const Events found = steady_events(budget.settings);
    EXPECT_THAT(found.allocations, testing::IsEmpty());
    // On a CPU all memory is the host's, so size alone tells a field, of at least a byte a site,
    // from the periodic images of a few spheres.
    EXPECT_LT(found.largest_copy, 32U * 32 * 32);
    EXPECT_GE(found.launches, 1);
    EXPECT_LE(found.launches, budget.launches);
  }
}

TEST(SteadyStep, LaunchesDoNotGrowWithTheSitesOrTheSpheres) {
  // Eight times as many of both. A step without close pairs skips lubrication, so some may differ.
  EXPECT_LE(steady_events(suspension(40, 3)).launches,
            1.25 * steady_events(suspension(20, 3)).launches);
}

TEST(SteadyStep, FencesLittle) {
  if (events_of([] { Kokkos::fence(); }).fences == 0) {
    GTEST_SKIP() << "this Kokkos accepts a fence callback but never calls it";
  }
  for (const Budget& budget : budgets()) {
    EXPECT_LE(steady_events(budget.settings).fences, budget.fences) << budget.name;
  }
}

}  // namespace
}  // namespace kolloid::test
