// Flows whose answers theory gives. The boxes are tiny, so a limit is the lattice's own error at
// that size with room to spare, or round-off where the scheme is exact.

#include <cmath>

#include "kolloid/core/constants.hpp"
#include "kolloid/job/simulation.hpp"
#include "kolloid/selftest/checks.hpp"
#include "kolloid/selftest/sites.hpp"

namespace kolloid::detail::selftest {
namespace {

/// Of a box that is one site thick in z, on one rank.
Site site_at(const Simulation& simulation, int x, int y) {
  const Fields fields = simulation.fields({{x, y, 0}, {x + 1, y + 1, 1}});
  return {fields.density[0],
          fields.phase.empty() ? -1 : fields.phase[0],
          {fields.velocity[0], fields.velocity[1], fields.velocity[2]}};
}

/// A wave u = U sin(k y) decays at the rate nu k^2.
Findings shear_wave() {
  Case settings = small_case(R"(
    domain: {size: [4, 64, 1]}
    fluid: {model: single, viscosity: 0.05}
  )");
  constexpr double k = 2 * pi / 64;
  start_from(settings, [](const Index& at) { return Site{1, -1, {0.01 * std::sin(k * at[1])}}; });
  Simulation simulation(settings, MPI_COMM_SELF);
  const auto crest_after = [&](int steps) {
    simulation.step(steps);
    return site_at(simulation, 0, 16).velocity[0];
  };
  const double first = crest_after(100);
  const double rate = std::log(first / crest_after(400)) / 400;
  return {{"decay of a shear wave", relative_error(rate, 0.05 * k * k), 0.005}};
}

/// A force g drives the fluid between voxels and a wall that slides at U, a width H apart. With TRT
/// the lattice has the profile u = g y (H - y) / 2 nu + U y / H exactly.
Findings channel() {
  Case settings = small_case(R"(
    precision: double
    domain:
      size: [2, 9, 1]
      boundaries: {y: {low: wall, high: {type: wall, velocity: [0.01, 0, 0]}}}
    fluid: {model: single, collision: trt, viscosity: 0.2, body_force: [1e-4, 0, 0]}
  )");
  settings.domain.geometry = voxels([](const Index& at) { return at[1] == 0; });
  constexpr double width = 8, force = 1e-4, viscosity = 0.2, speed = 0.01, area = 2;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(1000);
  std::vector<double> found, exact;
  for (int row = 1; row <= width; ++row) {
    const double y = row - 0.5;
    found.push_back(site_at(simulation, 0, row).velocity[0]);
    exact.push_back(force * y * (width - y) / (2 * viscosity) + speed * y / width);
  }
  const double drag = simulation.statistics().wall_force[1][1].value()[0] / area;
  return {{"Poiseuille and Couette flow", max_difference(found, exact) / speed, 1e-10},
          {"force on a sliding wall",
           relative_error(drag, force * width / 2 - viscosity * speed / width), 1e-10}};
}

/// The fluid takes the outlet's density, and carries what the inlet pumps.
Findings open_faces() {
  const Case settings = small_case(R"(
    domain:
      size: [6, 2, 1]
      boundaries:
        x: {low: {type: velocity, velocity: [0.02, 0, 0]}, high: {type: pressure, density: 1.01}}
    fluid: {model: single}
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(1500);
  const Site middle = site_at(simulation, 3, 0);
  return {{"flow from an inlet", relative_error(middle.density * middle.velocity[0], 0.02), 1e-4},
          {"pressure at an outlet", relative_error(middle.density - 1, 0.01), 1e-4}};
}

/// An inlet adds just its own fluid, at just its speed.
Findings red_inlet() {
  const Case settings = small_case(R"(
    domain:
      size: [24, 2, 1]
      boundaries: {x: {low: {type: velocity, velocity: [0.02, 0, 0], fluid: red}, high: pressure}}
    fluid: {model: colour_gradient, initial: {velocity: [0.02, 0, 0]}}
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(200);
  const double red = simulation.statistics().mass_red.value();
  return {{"red fluid from an inlet", relative_error(red, 0.02 * 2 * 200), 1e-4}};
}

/// Between sliding planes, the stress is the viscosity times the rate of shear.
Findings sliding_planes() {
  const Case settings = small_case(R"(
    domain: {size: [8, 10, 1], boundaries: {y: {type: lees_edwards, velocity: [0.02, 0, 0]}}}
    fluid: {model: single, viscosity: 0.1}
    output: {stress: true}
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(200);
  const double stress = simulation.statistics().shear_stress.value();
  return {{"stress between sliding planes", relative_error(stress, 0.1 * 0.02 / 10), 1e-4}};
}

/// The pressure at one site less that at another.
double pressure_jump(const Simulation& simulation, const Index& inside, const Index& outside) {
  return (site_at(simulation, inside[0], inside[1]).density -
          site_at(simulation, outside[0], outside[1]).density) /
         3;
}

/// The pressure in a cylinder of radius R is higher by sigma / R.
Findings laplace_law() {
  const Case settings = small_case(R"(
    domain: {size: [36, 36, 1]}
    fluid:
      model: colour_gradient
      surface_tension: 0.05
      initial: {shapes: [{type: cylinder, centre: [18, 18, 0], radius: 11}]}
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(800);
  const double radius = std::sqrt(simulation.statistics().saturation.value() * 36 * 36 / pi);
  const double jump = pressure_jump(simulation, {18, 18}, {0, 0});
  return {{"Laplace pressure of a drop", relative_error(jump, 0.05 / radius), 0.04}};
}

/// A plug between two plates, a width H apart, has its pressure lowered by
/// sigma (cos a + cos b) / H, with a and b the contact angles.
Findings capillary_pressure() {
  Case settings = small_case(R"(
    domain: {size: [48, 17, 1], boundaries: {y: {low: wall, high: {type: wall, contact_angle: 45}}}}
    fluid:
      model: colour_gradient
      surface_tension: 0.05
      initial: {shapes: [{type: box, min: [12, 0, 0], max: [36, 17, 1]}]}
  )");
  settings.domain.geometry = voxels([](const Index& at) { return at[1] == 0; });
  settings.domain.geometry->contact_angle = 60;
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(1500);
  const double exact = -0.05 * (std::cos(pi / 4) + std::cos(pi / 3)) / 16;
  const double jump = pressure_jump(simulation, {24, 9}, {0, 9});
  return {{"capillary pressure between plates", relative_error(jump, exact), 0.08}};
}

/// With noise, each component of the velocity has the variance kT / rho.
Findings equipartition() {
  const Case settings = small_case(R"(
    domain: {size: [12, 12, 12]}
    fluid: {model: single, temperature: 1e-5}
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(100);
  double squares = 0;
  double count = 0;
  for (int sample = 0; sample < 10; ++sample) {
    simulation.step(10);
    const Fields fields = simulation.fields(simulation.local_box());
    for (const double component : fields.velocity) squares += component * component;
    count += static_cast<double>(fields.velocity.size());
  }
  // The standard error is sqrt(2 / count), or 0.6 %.
  return {{"temperature of a noisy fluid", relative_error(squares / count, 1e-5), 0.03}};
}

}  // namespace

std::vector<Check> exact_flows() {
  return {on_each_rank("a shear wave", shear_wave),
          on_each_rank("a channel", channel),
          on_each_rank("open faces", open_faces),
          on_each_rank("an inlet of red fluid", red_inlet),
          on_each_rank("sliding planes", sliding_planes),
          on_each_rank("a drop", laplace_law),
          on_each_rank("a plug between plates", capillary_pressure),
          on_each_rank("a noisy fluid", equipartition)};
}

}  // namespace kolloid::detail::selftest
