// What the ranks of a large run share at set-up.

#include <gtest/gtest.h>

#include "kolloid/halo/collective.hpp"
#include "kolloid/halo/decomposition.hpp"
#include "kolloid/simulation/placed_bodies.hpp"
#include "kolloid/simulation/plan.hpp"
#include "support/cases.hpp"

namespace kolloid::test {
namespace {

using namespace detail;

TEST(SetUp, RankZeroAloneReadsTheGeometryToPlaceSpheres) {
  Case settings = two_fluids({23, 19, 41});
  settings.particles = {random_spheres(2, 0.2), random_spheres(3, 0.1)};
  std::int64_t read = 0;
  settings.domain.geometry = voxels([&](const Index& at) {
    ++read;
    return at[1] < 2;
  });
  const int ranks = size_of(MPI_COMM_WORLD);
  const Decomposition parts(settings.domain, {1, 1, ranks}, 1, MPI_COMM_WORLD);
  const PlacedBodies placed = place_and_share(settings, settings, parts);
  EXPECT_EQ(read, rank_in(MPI_COMM_WORLD) == 0 ? 23 * 19 * 41 : 0);

  std::vector<std::int64_t> expected;
  for (const auto& record :
       place_and_share(settings, settings,
                       Decomposition(settings.domain, {1, 1, 1}, 1, MPI_COMM_SELF))
           .own) {
    const int z = record.position.cell[2];
    if (z >= parts.box().low[2] && z < parts.box().high[2]) expected.push_back(record.id);
  }
  std::vector<std::int64_t> found(placed.own.size());
  for (std::size_t n = 0; n < found.size(); ++n) found[n] = placed.own[n].id;
  EXPECT_FALSE(found.empty());
  EXPECT_EQ(found, expected);
}

TEST(SetUp, ThePlanCountsTheBitmapOfTheGeometry) {
  Case settings = two_fluids({2048, 2048, 2048});
  settings.particles = {random_spheres(5.5, 0.01)};
  const double open = placement_memory(settings);
  settings.domain.geometry = voxels([](const Index&) { return false; });
  EXPECT_DOUBLE_EQ(placement_memory(settings) - open, 0x1p30);
}

TEST(SetUp, RanksShareAGpuOnlyIfItIsTheSameOne) {
  const int rank = rank_in(MPI_COMM_WORLD);
  const int ranks = size_of(MPI_COMM_WORLD);
  EXPECT_EQ(count_namesakes(MPI_COMM_WORLD, {static_cast<char>(rank)}), 1);
  EXPECT_EQ(count_namesakes(MPI_COMM_WORLD, {'A'}), ranks);
  EXPECT_EQ(count_namesakes(MPI_COMM_WORLD, {rank == 0 ? 'A' : 'B'}), rank == 0 ? 1 : ranks - 1);
}

TEST(SetUp, TheDocsProjectTheGridThatIsChosen) {
  EXPECT_EQ(plan_ranks(two_fluids({2048, 2048, 2048}), 512), (Index{4, 8, 16}));
}

}  // namespace
}  // namespace kolloid::test
