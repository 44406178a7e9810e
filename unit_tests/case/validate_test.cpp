#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "kolloid/core/error.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid {
namespace {

/// Has each optional part, with walls along z.
Case full_case() {
  Case c;
  c.units = Units{};
  c.domain.size = {21, 30, 20};
  for (Face& face : c.domain.boundaries[2]) face.type = Face::Type::wall;
  const auto pores = [](const Box& box) { return std::vector<std::uint8_t>(box.volume()); };
  c.domain.geometry = Geometry{"", pores, {1}, 90, {{1, 60}}};
  c.fluid.model = Fluid::Model::colour_gradient;
  c.fluid.initial.shapes.push_back({Shape::Type::sphere, Colour::red, {}, 3, 2, {}, {}});
  c.particles.resize(2);
  c.particles[0].radius = c.particles[1].radius = 2;
  c.particles[0].list.resize(1);
  c.particles[1].volume_fraction = 0;
  c.particles[1].janus = Janus{};
  return c;
}

/// The key that validate() refuses, or "valid".
std::string verdict(const Case& settings) {
  try {
    validate(settings);
  } catch (const InputError& error) {
    return error.key();
  }
  return "valid";
}

struct Range {
  const char* key;
  double& (*place)(Case&);
  std::vector<double> allowed;
  std::vector<double> refused;
};

#define AT(member) [](Case& c) -> double& { return c.member; }

TEST(Validate, HoldsEachNumberToItsRange) {
  const std::vector<Range> ranges{
      {"units.spacing", AT(units->spacing), {1e-9}, {0}},
      {"domain.boundaries.z.low.velocity",
       AT(domain.boundaries[2][0].velocity[0]),
       {-0.499},
       {0.5}},
      {"domain.boundaries.z.high.velocity", AT(domain.boundaries[2][1].velocity[2]), {0}, {1e-9}},
      {"domain.boundaries.z.low.contact_angle",
       AT(domain.boundaries[2][0].contact_angle),
       {0, 180},
       {-1, 181}},
      {"domain.boundaries.z.low.density",
       AT(domain.boundaries[2][0].density.emplace()),
       {1.1},
       {0}},
      {"domain.geometry.contact_angle", AT(domain.geometry->contact_angle), {0}, {181}},
      {"domain.geometry.contact_angles.1", AT(domain.geometry->contact_angles[1]), {0}, {181}},
      {"fluid.viscosity", AT(fluid.viscosity.red), {1e-9}, {0, -1}},
      {"fluid.density", AT(fluid.density.blue), {20, 0.05}, {20.01, 0.049, 0}},
      {"fluid.surface_tension", AT(fluid.surface_tension), {0}, {-1e-9}},
      {"fluid.beta", AT(fluid.beta), {1e-3, 1}, {0, 1.001}},
      {"fluid.body_force", AT(fluid.body_force[1]), {-1}, {1e300}},
      {"fluid.initial.red_fraction", AT(fluid.initial.red_fraction), {0, 1}, {-0.1, 1.1}},
      {"fluid.initial.noise", AT(fluid.initial.noise), {0, 0.5}, {-0.1, 0.6}},
      {"fluid.initial.velocity", AT(fluid.initial.velocity[2]), {0.499}, {-0.5}},
      {"fluid.initial.shapes.0.radius", AT(fluid.initial.shapes[0].radius), {0.1}, {0}},
      {"fluid.initial.shapes.0.centre", AT(fluid.initial.shapes[0].centre[0]), {-50}, {}},
      {"particles.0.radius", AT(particles[0].radius), {1, 10}, {0, 0.99, 10.001}},
      {"particles.0.density", AT(particles[0].density), {0.1}, {0}},
      {"particles.0.mass", AT(particles[0].mass.emplace()), {1}, {0}},
      {"particles.0.contact_angle", AT(particles[0].contact_angle), {180}, {181}},
      {"particles.0.velocity", AT(particles[0].velocity[0]), {0.4}, {0.5}},
      {"particles.0.angular_velocity", AT(particles[0].angular_velocity[0]), {0.24}, {0.25}},
      {"particles.0.force", AT(particles[0].force[0]), {-9}, {}},
      {"particles.0.torque", AT(particles[0].torque[0]), {-9}, {}},
      {"particles.0.list.0.position", AT(particles[0].list[0].position[0]), {-1e-25, 900}, {1e10}},
      {"particles.0.list.0.position", AT(particles[0].list[0].position[2]), {0, 20}, {-0.1, 20.1}},
      {"particles.0.list.0.orientation",
       AT(particles[0].list[0].orientation[0]),
       {-2},
       {0, 1e-200, 1e200}},
      {"particles.0.list.0.radius", AT(particles[0].list[0].radius.emplace()), {10}, {0, 10.1}},
      {"particles.0.list.0.velocity", AT(particles[0].list[0].velocity.emplace()[1]), {0.4}, {0.5}},
      {"particles.0.list.0.contact_angle",
       AT(particles[0].list[0].contact_angle.emplace()),
       {0},
       {-1}},
      {"particles.1.janus.cap", AT(particles[1].janus->cap), {0}, {181}},
      // The listed sphere takes 0.0027 of the box.
      {"particles.1.volume_fraction",
       AT(particles[1].volume_fraction.emplace()),
       {0.547},
       {-0.1, 0.548}},
      {"interactions.contact.stiffness", AT(interactions.contact.stiffness), {0}, {-1}},
      {"interactions.contact.gap", AT(interactions.contact.gap), {-4, 4}, {-4.1, 4.1}},
      {"interactions.lubrication.cutoff",
       AT(interactions.lubrication->cutoff),
       {0.011, 4},
       {0.01, 4.1}},
      {"run.max_wall_time", AT(run.max_wall_time.emplace()), {0.1}, {0}}};
  for (const Range& range : ranges) {
    const auto with = [&](double value) {
      Case settings = full_case();
      range.place(settings) = value;
      return verdict(settings);
    };
    for (const double value : range.allowed)
      EXPECT_EQ(with(value), "valid") << range.key << " = " << value;
    std::vector<double> refused = range.refused;
    refused.insert(refused.end(), {std::nan(""), HUGE_VAL, -HUGE_VAL});
    for (const double value : refused)
      EXPECT_EQ(with(value).rfind(range.key, 0), 0U) << range.key << " = " << value;
  }
}

TEST(Validate, RefusesWhatConflicts) {
  const std::vector<std::pair<const char*, void (*)(Case&)>> changes{
      {"domain.size", [](Case& c) { c.domain.size[1] = 0; }},
      {"domain.size", [](Case& c) { c.domain.size[1] = (1 << 20) + 1; }},
      {"valid",
       [](Case& c) {
         c.domain.size = {1 << 20, 1 << 20, 1 << 20};
       }},
      {"domain.ranks",
       [](Case& c) {
         c.domain.ranks = Index{1, 31, 1};
       }},
      {"domain.boundaries.z", [](Case& c) { c.domain.boundaries[2][1] = {}; }},
      {"domain.geometry.file", [](Case& c) { c.domain.geometry->labels = nullptr; }},
      {"domain.geometry.solid", [](Case& c) { c.domain.geometry->solid = {256}; }},
      {"domain.geometry.contact_angles.1", [](Case& c) { c.domain.geometry->solid = {2}; }},
      {"fluid.viscosity", [](Case& c) { c.fluid = {}, c.fluid.viscosity.red = 0.1; }},
      {"fluid.initial.file", [](Case& c) { c.fluid.initial.file = "a.h5"; }},
      {"fluid.initial.shapes.0.max",
       [](Case& c) { c.fluid.initial.shapes[0].type = Shape::Type::box; }},
      {"particles.0", [](Case& c) { c.particles[0].count = 1; }},
      {"particles.0", [](Case& c) { c.particles[0].list.clear(); }},
      {"particles.0.radius", [](Case& c) { c.domain.size[0] = 4; }},
      {"valid", [](Case& c) { c.domain.size[2] = 4; }},
      {"particles.0.torque",
       [](Case& c) { c.particles[0].rotation = false, c.particles[0].torque[0] = 1; }},
      {"particles.1.volume_fraction",
       [](Case& c) {
         c.domain.size = {8000, 8000, 8000}, c.particles[1].volume_fraction = 0.1;
       }},
      {"run.steps", [](Case& c) { c.run.steps = -1; }},
      {"output.stats_every", [](Case& c) { c.output.stats_every = -1; }},
      {"output.directory", [](Case& c) { c.output.directory.clear(); }}};
  for (const auto& [key, change] : changes) {
    Case settings = full_case();
    change(settings);
    EXPECT_EQ(verdict(settings), key);
  }
}

}  // namespace
}  // namespace kolloid
