#include <gtest/gtest.h>

#include <cmath>

#include "kolloid/selftest/two_set_model.hpp"
#include "support/cases.hpp"

namespace kolloid::test {
namespace {

Case unequal_viscosities(const Index& size) {
  Case settings = two_fluids(size);
  settings.fluid.viscosity = {0.2, 0.04};
  settings.fluid.surface_tension = 0.02;
  return settings;
}

class Model : public testing::TestWithParam<Precision> {
 protected:
  static void expect_the_two_set_model(Case settings) {
    settings.precision = GetParam();
    compare(settings);
    if (!settings.fluid.two_fluids()) return;
    SCOPED_TRACE("the paper's perturbation");
    settings.fluid.perturbation = Fluid::Perturbation::lbcuda;
    compare(settings);
  }

  /// After every step, since odd and even steps store the populations differently.
  static void compare(const Case& settings) {
    // Round-off alone, which the normal magnifies where the gradient is small.
    const double tolerance = GetParam() == Precision::double_precision ? 1e-11 : 1e-4;
    const Box box{{}, settings.domain.size};
    Simulation simulation(settings, MPI_COMM_SELF);
    const auto& given = settings.fluid.initial.fields;
    TwoSetModel model(box.high, settings.fluid, given ? given(box) : all_fields(simulation));
    for (int step = 0; step <= 20; ++step) {
      const Fields expected = model.fields();
      const Fields found = all_fields(simulation);
      ASSERT_LT(max_difference(found.density, expected.density), tolerance) << "step " << step;
      ASSERT_LT(max_difference(found.phase, expected.phase), tolerance) << "step " << step;
      ASSERT_LT(max_difference(found.velocity, expected.velocity), tolerance) << "step " << step;
      model.step();
      simulation.step();
    }
  }
};

TEST_P(Model, TwoFluidsOfUnequalViscosity) {
  Case settings = unequal_viscosities({19, 7, 11});
  start_from(settings, rough);
  expect_the_two_set_model(settings);
}

TEST_P(Model, TwoFluidsUnderABodyForce) {
  Case settings = unequal_viscosities({9, 13, 5});
  settings.fluid.body_force = {2e-4, -1e-4, 3e-4};
  start_from(settings, rough);
  expect_the_two_set_model(settings);
}

TEST_P(Model, TwoFluidsInEitherStore) {
  for (const Index& size : {Index{35, 7, 11}, Index{1, 2, 3}}) {
    for (const auto storage : {Fluid::Storage::automatic, Fluid::Storage::populations}) {
      Case settings = two_fluids(size);
      settings.fluid.storage = storage;
      settings.fluid.body_force = {2e-4, -1e-4, 3e-4};
      start_from(settings, rough);
      expect_the_two_set_model(settings);
    }
  }
}

TEST_P(Model, AMovingDropWithASharpInterface) {
  Case settings = unequal_viscosities({17, 13, 15});
  settings.fluid.beta = 0.999;
  settings.fluid.surface_tension = 0.1;
  settings.fluid.initial.shapes = {red_sphere({7.3, 6.1, 8.2}, 4)};
  settings.fluid.initial.velocity = {0.02, -0.01, 0.015};
  expect_the_two_set_model(settings);
}

TEST_P(Model, APureFluidHasNoNormal) {
  Case settings = unequal_viscosities({5, 3, 7});
  settings.fluid.initial.fill = InitialState::Fill::red;
  settings.fluid.body_force = {1e-4, 0, 0};
  expect_the_two_set_model(settings);
}

TEST_P(Model, OneFluid) {
  for (const Vector& force : {Vector{}, Vector{2e-4, -1e-4, 3e-4}}) {
    Case settings = one_fluid({37, 5, 7});
    settings.fluid.viscosity = {0.05, 0.05};
    settings.fluid.body_force = force;
    start_from(settings, rough);
    expect_the_two_set_model(settings);
  }
}

TEST_P(Model, FluidsOfADensityOtherThanOne) {
  for (Case settings : {one_fluid({5, 7, 9}), unequal_viscosities({5, 7, 9})}) {
    settings.fluid.density = {2.5, 2.5};
    settings.fluid.body_force = {2e-4, -1e-4, 3e-4};
    start_from(settings, [](const Index& at) {
      Site site = rough(at);
      site.density *= 2.5;
      return site;
    });
    expect_the_two_set_model(settings);
  }
}

TEST_P(Model, TrtIsBgkWhereItsTwoRatesMeet) {
  for (Case settings : {one_fluid({7, 9, 5}), two_fluids({7, 9, 5})}) {
    const double viscosity = std::sqrt(3.0 / 16) / 3;  // (tau - 1/2)^2 = 3/16
    settings.fluid.collision = Fluid::Collision::trt;
    settings.fluid.viscosity = {viscosity, viscosity};
    settings.fluid.body_force = {2e-4, -1e-4, 3e-4};
    start_from(settings, rough);
    expect_the_two_set_model(settings);
  }
}

TEST_P(Model, SidesOfOneTwoAndThree) {
  for (const Index& size : {Index{1, 1, 1},
                            {1, 5, 7},
                            {7, 1, 5},
                            {5, 7, 1},
                            {2, 3, 5},
                            {5, 2, 3},
                            {3, 5, 2},
                            {1, 2, 3},
                            {17, 1, 1},
                            {3, 3, 3}}) {
    SCOPED_TRACE(testing::PrintToString(size));
    for (Case settings : {one_fluid(size), unequal_viscosities(size)}) {
      start_from(settings, rough);
      expect_the_two_set_model(settings);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Fluid, Model,
                         testing::Values(Precision::single_precision, Precision::double_precision),
                         [](const auto& test) { return test.index == 0 ? "Single" : "Double"; });

}  // namespace
}  // namespace kolloid::test
