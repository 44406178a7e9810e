#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/cases.hpp"

namespace kolloid::test {
namespace {

constexpr double round_off = 1e-14;
constexpr Index size{24, 20, 28};

Fields start_of(const Case& settings) { return all_fields(Simulation(settings, MPI_COMM_SELF)); }

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// `depth` is the distance of a point inside the red fluid.
void expect_profile(const Case& settings, const std::function<double(const Vector&)>& depth) {
  std::vector<double> expected;
  for_each_site({{}, size}, [&](const Index& site, std::size_t) {
    expected.push_back(std::tanh(0.8046 * settings.fluid.beta * depth(centre_of(site))));
  });
  // The steepness is known to four digits.
  EXPECT_LT(max_difference(start_of(settings).phase, expected), 1e-3);
}

TEST(InitialState, APureFluidHasItsOwnDensity) {
  Case settings = two_fluids({3, 4, 5});
  settings.fluid.density = {3, 1.5};
  for (const bool red : {false, true}) {
    settings.fluid.initial.fill = red ? InitialState::Fill::red : InitialState::Fill::blue;
    const Fields fields = start_of(settings);
    EXPECT_LT(max_difference(fields.phase, std::vector(60, red ? 1.0 : -1.0)), round_off);
    EXPECT_LT(max_difference(fields.density, std::vector(60, red ? 3.0 : 1.5)), round_off);
    EXPECT_EQ(fields.solid, std::vector<std::uint8_t>(60, 0));
  }
}

TEST(InitialState, TheVelocityIsThePhysicalOneUnderABodyForce) {
  Case settings = one_fluid({1, 1, 1});
  settings.fluid.initial.velocity = {0.01, -0.02, 0.03};
  settings.fluid.body_force = {1e-3, 0, -1e-3};
  Simulation simulation(settings, MPI_COMM_SELF);
  EXPECT_TRUE(all_fields(simulation).phase.empty());
  EXPECT_LT(max_difference(all_fields(simulation).velocity, {0.01, -0.02, 0.03}), round_off);
  simulation.step(3);
  EXPECT_LT(max_difference(all_fields(simulation).velocity, {0.013, -0.02, 0.027}), round_off);
}

TEST(InitialState, RandomSitesArePureAndFollowTheSeed) {
  Case settings = two_fluids(size);
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.fluid.initial.red_fraction = 0.3;
  const std::vector<double> phase = start_of(settings).phase;
  EXPECT_TRUE(std::all_of(phase.begin(), phase.end(),
                          [](double p) { return std::abs(std::abs(p) - 1) < round_off; }));
  EXPECT_NEAR((1 + mean(phase)) / 2, 0.3, 0.016);  // four standard errors of 13440 sites
  EXPECT_EQ(start_of(settings).phase, phase);
  settings.seed = 2;
  EXPECT_NE(start_of(settings).phase, phase);
}

TEST(InitialState, MixedIsUniformWithNoise) {
  Case settings = two_fluids(size);
  settings.fluid.initial.fill = InitialState::Fill::mixed;
  settings.fluid.initial.red_fraction = 0.7;
  settings.fluid.initial.noise = 0.05;
  const std::vector<double> phase = start_of(settings).phase;
  const auto [least, most] = std::minmax_element(phase.begin(), phase.end());
  // The extremes of 13440 draws come within 1e-3 of the ends; the mean has an error of 5e-4.
  EXPECT_NEAR(*least, 0.3, 1e-3);
  EXPECT_NEAR(*most, 0.5, 1e-3);
  EXPECT_NEAR(mean(phase), 0.4, 2e-3);
}

TEST(InitialState, ASphereHasTheEquilibriumProfileAcrossThePeriodicEdge) {
  for (const Vector& centre : {Vector{12, 10, 14}, Vector{1, 19.5, 0}}) {
    Case settings = two_fluids(size);
    settings.fluid.beta = 0.9;
    settings.fluid.initial.shapes = {red_sphere(centre, 4.5)};
    expect_profile(settings, [&](const Vector& at) { return 4.5 - distance(at, centre, size); });
  }
}

TEST(InitialState, ACylinderRunsAlongItsAxis) {
  for (int axis = 0; axis < 3; ++axis) {
    Case settings = two_fluids(size);
    const Vector centre{11, 10, 15};
    Shape cylinder = red_sphere(centre, 3);
    cylinder.type = Shape::Type::cylinder;
    cylinder.axis = axis;
    settings.fluid.initial.shapes = {cylinder};
    expect_profile(settings, [&](Vector at) {
      at[axis] = centre[axis];
      return 3 - distance(at, centre, size);
    });
  }
}

TEST(InitialState, ABoxHasNoEdgeOnAFullAxisButOneAtThePeriodicFace) {
  Case settings = two_fluids(size);
  settings.fluid.initial.shapes = {red_slab(size, 2, 14, 28)};
  expect_profile(settings, [](const Vector& at) {
    return 7 - distance({0, 0, at[2]}, {0, 0, 21}, size);
  });
}

TEST(InitialState, ShapesArePaintedInOrder) {
  Case settings = two_fluids(size);
  Shape hole = red_sphere({12.5, 10.5, 14.5}, 5);
  hole.fluid = Colour::blue;
  const Shape all = red_slab(size, 2, 0, 28);
  const std::size_t middle = offset_of({12, 10, 14}, size);
  settings.fluid.initial.shapes = {all, hole};
  EXPECT_LT(start_of(settings).phase[middle], -0.99);
  EXPECT_GT(start_of(settings).phase[0], 0.99);
  settings.fluid.initial.shapes = {hole, all};
  EXPECT_NEAR(start_of(settings).phase[middle], 1, round_off);
}

TEST(InitialState, AFlatInterfaceStartsAtItsEquilibrium) {
  Case settings = two_fluids({1, 1, 40});
  settings.fluid.initial.shapes = {red_slab({1, 1, 40}, 2, 10, 30)};
  Simulation simulation(settings, MPI_COMM_SELF);
  const Fields before = all_fields(simulation);
  simulation.step(500);
  // The hyperbolic tangent is a fit to the lattice's own profile, good to about 1 %.
  EXPECT_LT(max_difference(all_fields(simulation).phase, before.phase), 0.02);
}

}  // namespace
}  // namespace kolloid::test
