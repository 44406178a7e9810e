// The kernels against a plain statement of the same model, which runs on the host.

#include <algorithm>

#include "kolloid/job/simulation.hpp"
#include "kolloid/selftest/checks.hpp"
#include "kolloid/selftest/sites.hpp"
#include "kolloid/selftest/two_set_model.hpp"

namespace kolloid::detail::selftest {
namespace {

/// Odd, since odd and even steps store the populations differently.
constexpr int steps = 11;

Findings compare(const std::string& name, const std::string& fluid) {
  // A row is two of the widest vectors and a part, and a plane is more than a GPU's block.
  Case settings = small_case("{domain: {size: [37, 7, 5]}, fluid: {" + fluid + "}}");
  start_from(settings, rough);
  const Box box{{}, settings.domain.size};
  TwoSetModel model(box.high, settings.fluid, settings.fluid.initial.fields(box));
  for (int step = 0; step < steps; ++step) model.step();
  const Fields expected = model.fields();

  const auto difference = [&](Precision precision) {
    settings.precision = precision;
    Simulation simulation(settings, MPI_COMM_SELF);
    simulation.step(steps);
    const Fields found = simulation.fields(box);
    return std::max({max_difference(found.density, expected.density),
                     max_difference(found.phase, expected.phase),
                     max_difference(found.velocity, expected.velocity)});
  };
  // Round-off alone, which the interface's normal magnifies where the gradient is small.
  return {{name + ", single precision", difference(Precision::single_precision), 1e-4},
          {name + ", double precision", difference(Precision::double_precision), 1e-11}};
}

Findings one_fluid() {
  return compare("one fluid", "model: single, viscosity: 0.05, body_force: [2e-4, -1e-4, 3e-4]");
}

Findings one_fluid_on_moments() {
  return compare("one fluid on moments", "model: single, body_force: [2e-4, -1e-4, 3e-4]");
}

Findings two_fluids() {
  return compare("two fluids",
                 "model: colour_gradient, viscosity: {red: 0.2, blue: 0.04}, "
                 "surface_tension: 0.02, body_force: [2e-4, -1e-4, 3e-4]");
}

Findings papers_fluids() {
  return compare("the paper's fluids",
                 "model: colour_gradient, surface_tension: 0.1, beta: 0.999, perturbation: lbcuda");
}

}  // namespace

std::vector<Check> plain_model_checks() {
  return {on_each_rank("one fluid", one_fluid),
          on_each_rank("one fluid on moments", one_fluid_on_moments),
          on_each_rank("two fluids", two_fluids),
          on_each_rank("the paper's fluids", papers_fluids)};
}

}  // namespace kolloid::detail::selftest
