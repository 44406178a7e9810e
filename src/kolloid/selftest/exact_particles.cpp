// Particles whose motion theory gives. They are only a few sites in radius, so a limit is the
// lattice's own error at that size with room to spare.

#include <cmath>

#include "kolloid/core/constants.hpp"
#include "kolloid/job/simulation.hpp"
#include "kolloid/selftest/checks.hpp"
#include "kolloid/selftest/sites.hpp"

namespace kolloid::detail::selftest {
namespace {

constexpr double viscosity = 1.0 / 6;

/// A force and a torque drive one sphere of a cubic array, whose diameter is half the spacing. A
/// pressure gradient carries the force. Sangani and Acrivos give the drag as 2.842 times Stokes's,
/// and the torque is Stokes's over 1 - phi, to first order in the volume fraction phi.
Findings driven_sphere(const std::string& kind, double density) {
  Case settings = small_case(R"(
    domain: {size: [18, 18, 18]}
    fluid: {model: single}
    particles: [{radius: 4.5, list: [[9.2, 9.1, 8.7]]}]
  )");
  constexpr double radius = 4.5, volume = 18 * 18 * 18, force = 0.2, torque = 0.3;
  const double fraction = sphere_volume(radius) / volume;
  ParticleGroup& sphere = settings.particles[0];
  sphere.density = density;
  sphere.force = {force, 0, 0};
  sphere.torque = {torque, 0, 0};
  settings.fluid.pressure_gradient = {force / volume, 0, 0};
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(100);

  // The sphere jitters as it covers sites, so these are means.
  constexpr int samples = 50;
  double slip = 0;
  double spin = 0;
  for (int sample = 0; sample < samples; ++sample) {
    simulation.step(4);
    const Particle now = simulation.particles().at(0);
    slip += ((1 - fraction) * now.velocity[0] - simulation.statistics().mean_velocity[0]) / samples;
    spin += now.angular_velocity[0] / samples;
  }
  const double drag = 2.842 * 6 * pi * viscosity * radius * slip;
  const double friction = 8 * pi * viscosity * std::pow(radius, 3) * spin / (1 - fraction);
  return {{"drag on a " + kind + " sphere", relative_error(force, drag), 0.05},
          {"torque on a " + kind + " sphere", relative_error(torque, friction), 0.05}};
}

/// In plain shear, a free sphere spins at half the rate. This one lies across a sliding plane.
Findings sphere_in_shear() {
  const Case settings = small_case(R"(
    domain: {size: [16, 16, 16], boundaries: {y: {type: lees_edwards, velocity: [0.004, 0, 0]}}}
    fluid: {model: single}
    particles: [{radius: 3.5, density: 2, list: [[8.3, 0.8, 8.1]]}]
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(150);
  const double spin = simulation.particles().at(0).angular_velocity[2];
  return {{"spin of a sphere in shear", relative_error(spin, -0.5 * 0.004 / 16), 0.05}};
}

/// A sphere is thrown with a spin into a fluid at rest. Until the disturbance reaches the box's
/// faces, the angular momentum about any point stays as it is, while sites change hands.
Findings thrown_sphere() {
  const Case settings = small_case(R"(
    domain: {size: [22, 22, 22]}
    fluid: {model: single}
    particles:
      - radius: 3
        density: 4
        list: [{position: [10.7, 11.1, 10.9], velocity: [0.1, 0, 0], angular_velocity: [0, 0, 0.03]}]
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  const auto about_z = [&] {
    const Particle sphere = simulation.particles().at(0);
    const auto moment = [](const Vector& at, const double* velocity) {
      return (at[0] - 11) * velocity[1] - (at[1] - 11) * velocity[0];
    };
    double sum = sphere.mass * (moment(sphere.position, sphere.velocity.data()) +
                                0.4 * sphere.radius * sphere.radius * sphere.angular_velocity[2]);
    const Fields fields = simulation.fields(simulation.local_box());
    for_each_site(simulation.local_box(), [&](const Index& site, std::size_t n) {
      if (fields.solid[n] == 0)
        sum += fields.density[n] * moment(centre_of(site), &fields.velocity[3 * n]);
    });
    return sum;
  };
  const double before = about_z();
  simulation.step(6);
  // The moment of a covered site is taken about the centre before the step, which errs by a little.
  return {{"angular momentum of a thrown sphere", relative_error(about_z(), before), 0.005}};
}

/// A sphere of radius a floats with its centre a cos(theta) inside the red fluid. This one is a
/// Janus sphere, whose contact line lies on its cap.
Findings floating_sphere() {
  const Case settings = small_case(R"(
    domain: {size: [18, 18, 26]}
    fluid:
      model: colour_gradient
      surface_tension: 0.1
      initial: {shapes: [{type: box, min: [0, 0, 10], max: [18, 18, 24]}]}
    particles:
      - radius: 4.5
        janus: {cap_angle: 150, cap: 60, rest: 80}
        list: [{position: [9, 9, 11], orientation: [1, 0, 1, 0]}]
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(1000);
  // The interface's height follows from the blue in a column far from the sphere.
  double height = 4;
  for (const double phase : simulation.fields({{0, 0, 4}, {1, 1, 17}}).phase) {
    height += 0.5 * (1 - phase);
  }
  const double depth = simulation.particles().at(0).position[2] - height;
  return {{"depth of a floating sphere", relative_error(depth, 4.5 * std::cos(pi / 3)), 0.1}};
}

/// A squirmer swims at 2 B1 / 3, relative to the mean velocity of the fluid between its images.
Findings squirmer() {
  const Case settings = small_case(R"(
    domain: {size: [16, 16, 16]}
    fluid: {model: single}
    particles: [{radius: 4, density: 2, squirmer: {b1: 0.0015}, list: [[8.2, 8.1, 7.7]]}]
  )");
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(100);
  const double open = 1 - sphere_volume(4) / (16 * 16 * 16);
  const double speed =
      simulation.particles().at(0).velocity[0] - simulation.statistics().mean_velocity[0] / open;
  return {{"speed of a squirmer", relative_error(speed, 0.001), 0.1}};
}

/// A uniform pressure exerts no force, even on a sphere that is partly through an outlet.
Findings sphere_in_outlet() {
  Case settings = small_case(R"(
    domain: {size: [9, 8, 8], boundaries: {x: {type: pressure, density: 1.03}}}
    fluid: {model: single}
    particles: [{radius: 2.5, motion: prescribed, list: [[8, 4, 4]]}]
  )");
  start_from(settings, [](const Index&) { return Site{1.03, -1, {}}; });
  Simulation simulation(settings, MPI_COMM_SELF);
  simulation.step(5);
  const double one_sided = 0.01 * pi * 2.5 * 2.5;
  return {{"force on a sphere in an outlet",
           std::abs(simulation.particles().at(0).force[0]) / one_sided, 1e-4}};
}

}  // namespace

std::vector<Check> exact_particles() {
  // Light and heavy particles take different paths through a step.
  return {on_each_rank("a heavy sphere", [] { return driven_sphere("heavy", 2); }),
          on_each_rank("a light sphere", [] { return driven_sphere("light", 0.5); }),
          on_each_rank("a sphere in shear", sphere_in_shear),
          on_each_rank("a thrown sphere", thrown_sphere),
          on_each_rank("a floating sphere", floating_sphere),
          on_each_rank("a squirmer", squirmer),
          on_each_rank("a sphere in an outlet", sphere_in_outlet)};
}

}  // namespace kolloid::detail::selftest
