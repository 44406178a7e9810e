// The links that the spheres find by geometry, against a search of all sites.

#include <gtest/gtest.h>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

constexpr Index size{31, 28, 29};
constexpr Vector flow{0.011, -0.007, 0.005};

/// In the first step of a uniform flow, each link into a resting sphere reflects an equilibrium.
Vector force_by_search(const Fields& fields) {
  Vector force{};
  for_each_site({{}, size}, [&](const Index& site, std::size_t s) {
    if (fields.solid[s] != 0) return;
    for_each_site({{-1, -1, -1}, {2, 2, 2}}, [&](const Index& c, std::size_t) {
      Index next;
      int square = 0;
      double along = 0;
      double speed2 = 0;
      for (int a = 0; a < 3; ++a) {
        next[a] = (site[a] + c[a] + size[a]) % size[a];
        square += c[a] * c[a];
        along += c[a] * flow[a];
        speed2 += flow[a] * flow[a];
      }
      if (square == 3 || fields.solid[offset_of(next, size)] != 2) return;
      const double excess = (3 * along + 4.5 * along * along - 1.5 * speed2) / (18 * square);
      for (int a = 0; a < 3; ++a) force[a] += 2 * excess * c[a];
    });
  });
  return force;
}

void expect_every_link(Case settings) {
  settings.fluid.initial.velocity = flow;
  settings.interactions.lubrication.reset();
  Simulation simulation(settings, MPI_COMM_SELF);
  const Vector expected = force_by_search(all_fields(simulation));
  simulation.step();
  Vector found{};
  for (const Particle& sphere : simulation.particles()) {
    for (int a = 0; a < 3; ++a) found[a] += sphere.force[a];
  }
  EXPECT_LT(max_difference(found, expected), 1e-9);  // round-off; one link gives over 3e-4
}

TEST(Links, OfOneSphereOfAnySizeAndPlace) {
  // The largest has more runs of sites than a walk lists at once.
  for (const double radius : {1.0, 1.42, 2.5, 3.0, 5.5, 13.4}) {
    for (const Vector& centre : {Vector{15.5, 14.5, 14.5}, {15, 14, 14}, {0.3, 27.9, 1.6}}) {
      SCOPED_TRACE(testing::PrintToString(std::pair(radius, centre)));
      Case settings = one_fluid(size);
      settings.particles = {prescribed_spheres(radius, {centre})};
      expect_every_link(settings);
    }
  }
}

TEST(Links, AmongOtherSpheresAndVoxels) {
  for (Case settings : {one_fluid(size), two_fluids(size)}) {
    settings.domain.geometry = voxels([](const Index& at) { return at[2] < 3 + at[0] % 2; });
    settings.particles = {prescribed_spheres(4.2, {{8.1, 9.3, 6.2}, {14.4, 10, 7}, {8, 18.2, 7}}),
                          prescribed_spheres(1.3, {{8.5, 9.5, 11.6}, {30.9, 0.2, 28.4}})};
    expect_every_link(settings);
  }
}

}  // namespace
}  // namespace kolloid::test
