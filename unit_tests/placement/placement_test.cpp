#include "kolloid/placement/placement.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

using detail::Placement;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

constexpr double round_off = 1e-12;

Case box_with(const Index& size, const std::vector<ParticleGroup>& groups) {
  Case settings = one_fluid(size);
  settings.particles = groups;
  return settings;
}

Placement place(const Case& c) {
  return detail::place_particles(c.domain, c.fluid, c.particles, c.interactions, c.seed);
}

std::string refusal_of(const Case& settings) {
  return refusal([&] { place(settings); });
}

/// The least gap between spheres, or from one to a face or a voxel, by trying them all.
double least_gap(const Case& settings, const Placement& placement) {
  const Domain& domain = settings.domain;
  Index period = domain.size;
  for (int a = 0; a < 3; ++a) period[a] *= domain.periodic(a) ? 1 : 1000;
  std::vector<Vector> solids;
  if (domain.geometry) {
    const std::vector<std::uint8_t> labels = domain.geometry->labels({{}, domain.size});
    for_each_site({{}, domain.size}, [&](const Index& site, std::size_t s) {
      if (labels[s] != 0) solids.push_back(centre_of(site));
    });
  }
  double least = 1e9;
  std::vector<std::pair<Vector, double>> earlier;
  for (std::size_t g = 0; g < placement.groups.size(); ++g) {
    for (const ListedParticle& sphere : placement.groups[g]) {
      const Vector& at = sphere.position;
      const double radius = sphere.radius.value_or(settings.particles[g].radius);
      for (const auto& [other, other_radius] : earlier) {
        least = std::min(least, distance(at, other, period) - radius - other_radius);
      }
      earlier.emplace_back(at, radius);
      for (int a = 0; a < 3; ++a) {
        EXPECT_TRUE(at[a] >= 0 && at[a] < domain.size[a]) << at[a];
        if (domain.periodic(a)) continue;
        least = std::min({least, at[a] - radius, domain.size[a] - at[a] - radius});
      }
      for (const Vector& voxel : solids) {
        double square = 0;
        for (int a = 0; a < 3; ++a) {
          const double d = std::abs(at[a] - voxel[a]);
          const double beyond = std::max(std::min(d, period[a] - d) - 0.5, 0.0);
          square += beyond * beyond;
        }
        least = std::min(least, std::sqrt(square) - radius);
      }
    }
  }
  return least;
}

TEST(Placement, CountsFollowTheOpenVolume) {
  Case settings =
      box_with({256, 256, 256}, {random_spheres(5.5, 0.1), free_spheres(2, {{1, 1, 1}})});
  settings.particles.push_back(free_spheres(2, {}));
  settings.particles[2].count = 7;
  EXPECT_THAT(detail::count_particles(settings.domain, settings.fluid, settings.particles, 1),
              ElementsAre(2407, 1, 7));

  settings = box_with({40, 40, 40}, {random_spheres(2, 0.1)});
  settings.domain.geometry = voxels([](const Index& at) { return at[1] < 10; });
  EXPECT_THAT(detail::count_particles(settings.domain, settings.fluid, settings.particles, 1),
              ElementsAre(143));
  EXPECT_EQ(place(settings).groups.at(0).size(), 143U);
}

TEST(Placement, LeavesTheContactGapWhereItFits) {
  for (const double fraction : {0.05, 0.25, 0.44}) {
    const Case settings = box_with({90, 70, 81}, {random_spheres(5.5, fraction)});
    const Placement placement = place(settings);
    EXPECT_GE(least_gap(settings, placement), 1 - round_off) << fraction;
    EXPECT_THAT(placement.warnings, IsEmpty());
  }
}

TEST(Placement, ReachesFiftyFivePerCentAndSaysWhatGapIsLeft) {
  for (const Index& size : {Index{90, 70, 81}, {40, 40, 40}, {17, 150, 60}}) {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      Case settings = box_with(size, {random_spheres(5.5, 0.55)});
      settings.seed = seed;
      const Placement placement = place(settings);
      EXPECT_GT(least_gap(settings, placement), size[0] == 90 ? 0.3 : 0.02);
      EXPECT_THAT(placement.warnings, ElementsAre(HasSubstr("interactions.contact.gap")));
    }
  }
}

TEST(Placement, MixesRadiiAroundListedSpheresBetweenWalls) {
  Case settings =
      box_with({70, 64, 60}, {random_spheres(1.5, 0.04), random_spheres(9, 0.2),
                              prescribed_spheres(14, {{3, 30, 30}}), random_spheres(4, 0.1)});
  add_walls(settings, 1);
  settings.interactions.contact.gap = 0.6;
  const Placement placement = place(settings);
  EXPECT_GE(least_gap(settings, placement), 0.6 - round_off);
  EXPECT_EQ(placement.groups.at(2).at(0).position, (Vector{3, 30, 30}));
}

TEST(Placement, SpheresNeverOverlapWithANegativeContactGap) {
  Case settings = box_with({50, 50, 50}, {random_spheres(4, 0.5)});
  settings.interactions.contact.gap = -0.5;
  EXPECT_GT(least_gap(settings, place(settings)), 0);
}

TEST(Placement, FillsASlitThatIsOneSphereWide) {
  Case settings = box_with({80, 80, 9}, {random_spheres(4, 0.25)});
  add_walls(settings, 2);
  EXPECT_NEAR(least_gap(settings, place(settings)), 0.5, round_off);
}

TEST(Placement, StaysClearOfVoxelsAcrossPeriodicEdges) {
  const Index size{70, 30, 28};  // wider than a word of bits
  Case settings = box_with(size, {random_spheres(3, 0.2)});
  settings.domain.geometry = voxels([&](const Index& at) {
    return distance(centre_of(at), {68, 1, 26}, size) < 11 || (at[0] == 35 && at[1] < 20) ||
           at == Index{20, 15, 14};
  });
  for (const bool walls : {false, true}) {
    if (walls) add_walls(settings, 0);
    EXPECT_GE(least_gap(settings, place(settings)), 1 - round_off);
  }
}

TEST(Placement, SharesSpheresOutAmongSealedPores) {
  Case settings = box_with({40, 40, 10}, {free_spheres(3, {})});
  settings.particles[0].count = 16;  // one for each pore
  settings.domain.geometry =
      voxels([](const Index& at) { return at[0] % 10 == 0 || at[1] % 10 == 0 || at[2] == 0; });
  EXPECT_GE(least_gap(settings, place(settings)), 1 - round_off);
}

TEST(Placement, IsUniformAndFollowsTheSeed) {
  Case settings = box_with({200, 200, 200}, {random_spheres(2, 0.02)});
  const std::vector<ListedParticle> spheres = place(settings).groups.at(0);
  std::array<double, 8> octants{};
  Quaternion squares{};
  const auto count = static_cast<double>(spheres.size());
  for (const auto& [at, v, w, q, radius, angle, image, axes] : spheres) {
    ++octants[(at[0] < 100 ? 1 : 0) + (at[1] < 100 ? 2 : 0) + (at[2] < 100 ? 4 : 0)];
    for (int i = 0; i < 4; ++i) squares[i] += q[i] * q[i] / count;
    ASSERT_NEAR(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3], 1, round_off);
  }
  // Four standard errors of 4775 spheres.
  for (const double in_octant : octants) EXPECT_NEAR(in_octant / count, 0.125, 0.02);
  for (const double square : squares) EXPECT_NEAR(square, 0.25, 0.015);

  EXPECT_EQ(place(settings).groups[0].back().position, spheres.back().position);
  settings.seed = 2;
  EXPECT_NE(place(settings).groups[0].back().position, spheres.back().position);
}

TEST(Placement, AHugeEmptyBoxCostsNothing) {
  Case settings = box_with({2000000, 2000000, 2000000}, {free_spheres(2, {})});
  settings.particles[0].count = 100;
  EXPECT_GE(least_gap(settings, place(settings)), 1);
}

TEST(Placement, WarnsOfAFractionThatRoundsToNoSphere) {
  EXPECT_THAT(place(box_with({16, 16, 16}, {random_spheres(5, 0.01)})).warnings,
              ElementsAre(HasSubstr("particles.0.volume_fraction")));
}

TEST(Placement, RefusesWhatCannotFit) {
  Case settings = box_with({2048, 2048, 2048}, {random_spheres(3, 0.2), random_spheres(5, 0.5)});
  EXPECT_THAT(refusal_of(settings),
              AllOf(StartsWith("particles.1.volume_fraction"), HasSubstr("0.55")));

  settings = box_with({40, 40, 9}, {random_spheres(5, 0.1)});
  EXPECT_THAT(refusal_of(settings), AllOf(StartsWith("particles.0.radius"), HasSubstr("along z")));

  settings = box_with({100, 100, 14}, {random_spheres(5, 0.55)});
  add_walls(settings, 2);
  EXPECT_THAT(refusal_of(settings),
              AllOf(StartsWith("particles.0.volume_fraction"), HasSubstr("fewer")));

  settings = box_with({30, 30, 30}, {free_spheres(3, {})});
  settings.particles[0].count = 2;
  settings.domain.geometry = voxels([](const Index& at) { return at[0] % 5 == 0; });
  EXPECT_THAT(refusal_of(settings), AllOf(StartsWith("particles.0.radius"), HasSubstr("no pore")));

  settings.particles[0].count = 80;
  settings.domain.geometry = voxels([](const Index& at) {
    return at[0] % 5 == 0 && distance(centre_of(at), {15, 15, 15}, {30, 30, 30}) > 5;
  });
  EXPECT_THAT(refusal_of(settings), StartsWith("particles.0.count"));

  settings.particles[0].count = 4000000000000000000;
  EXPECT_THAT(refusal_of(settings), StartsWith("particles.0.count"));
}

TEST(ListedSpheres, StayAsGivenWithOneWarningForEachKindOfOverlap) {
  const std::vector<Vector> given{
      {-1, 10, 10}, {4.5, 10, 10}, {10.4, 10, 10}, {20, 2.75, 20}, {20, 15, 22.1}};
  Case settings = box_with({30, 30, 30}, {free_spheres(3, given)});
  add_walls(settings, 1);
  settings.domain.geometry = voxels([](const Index& at) { return at[2] == 25; });
  const Placement placement = place(settings);
  for (std::size_t i = 0; i < given.size(); ++i)
    EXPECT_EQ(placement.groups[0].at(i).position, given[i]);
  EXPECT_THAT(placement.warnings,
              ElementsAre(AllOf(StartsWith("2 pairs"), HasSubstr("0.5 (particles.0.list.0")),
                          HasSubstr("a wall, by up to 0.25 (particles.0.list.3"),
                          HasSubstr("geometry, by up to 0.1 (particles.0.list.4")));
}

TEST(ListedSpheres, DeepOverlapsAreRefusedUnlessPrescribed) {
  const std::vector<Vector> deep{{15, 15, 15}, {1, 5, 5}, {28.5, 5, 5}};
  Case settings = box_with({30, 30, 30}, {free_spheres(3, deep)});
  EXPECT_THAT(refusal_of(settings), AllOf(StartsWith("particles.0.list.2"), HasSubstr("list.1")));
  settings.particles[0].file = "mine.xyz";
  EXPECT_THAT(refusal_of(settings), StartsWith("particles.0.file: sphere 3 of mine.xyz"));

  settings.particles = {prescribed_spheres(3, deep)};
  settings.domain.geometry = voxels([](const Index& at) { return at[2] == 15; });
  EXPECT_THAT(place(settings).warnings, IsEmpty());
  settings.particles.push_back(free_spheres(1, {{1, 7.5, 5}}));
  EXPECT_THAT(refusal_of(settings), StartsWith("particles.1.list.0"));
  settings.particles = {free_spheres(3, {deep[0]})};
  EXPECT_THAT(refusal_of(settings), HasSubstr("inside the solid"));
  settings.particles = {free_spheres(3, {{-0.1, 5, 5}})};
  add_walls(settings, 0);
  EXPECT_THAT(refusal_of(settings), HasSubstr("outside the box"));
}

}  // namespace
}  // namespace kolloid::test
