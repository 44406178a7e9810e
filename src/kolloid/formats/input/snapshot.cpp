#include "kolloid/formats/input/snapshot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/core/constants.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/core/slabs.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"

namespace kolloid::detail {
namespace {

struct FieldSource {
  SnapshotReader reader;
  std::string name;
  bool two_fluids;
  PerColour pure_density;

  [[noreturn]] void fail(const Box& part, std::size_t site, const char* what, double value) const {
    const auto nx = static_cast<std::size_t>(part.extent(0));
    const auto ny = static_cast<std::size_t>(part.extent(1));
    throw InputError("fluid.initial.file",
                     fmt::format("{}: {}, but is {:.6g} at site ({}, {}, {})", name, what, value,
                                 part.low[0] + site % nx, part.low[1] + site / nx % ny,
                                 part.low[2] + site / nx / ny));
  }

  Fields operator()(const Box& part) const {
    Fields fields = reader.fields(part);
    const auto sites = static_cast<std::size_t>(part.volume());
    const bool has_density = !fields.density.empty();
    if (!two_fluids) fields.phase.clear();
    fields.density.resize(sites);
    fields.velocity.resize(3 * sites);
    for (std::size_t i = 0; i < sites; ++i) {
      const double phase = two_fluids ? fields.phase[i] : -1;
      // A run's own phase may overshoot a little at a sharp interface.
      if (std::abs(phase) > 1.5) fail(part, i, "the phase must be from -1 to 1", phase);
      // What was solid may now be fluid.
      if (!has_density || (!fields.solid.empty() && fields.solid[i] != 0)) {
        fields.density[i] = mixed_density(pure_density, phase);
      }
      if (fields.density[i] <= 0) fail(part, i, "the density must be above 0", fields.density[i]);
      const double* u = &fields.velocity[3 * i];
      const double speed = magnitude({u[0], u[1], u[2]});
      if (speed >= max_speed) fail(part, i, "the speed must be below 0.5", speed);
    }
    return fields;
  }
};

}  // namespace

double mixed_density(const PerColour& pure, double phase) {
  return pure.blue + (1 + std::clamp(phase, -1.0, 1.0)) / 2 * (pure.red - pure.blue);
}

std::function<Fields(const Box&)> open_fields(const std::filesystem::path& file, const Index& size,
                                              const Fluid& fluid) {
  const SnapshotReader reader(file);
  const Index found = reader.size();
  if (found != size) {
    throw InputError(fmt::format(
        "{} has {} x {} x {} sites, but domain.size is {} x {} x {}; make them equal (datasets "
        "have the shape (nz, ny, nx))",
        file.string(), found[0], found[1], found[2], size[0], size[1], size[2]));
  }
  if (fluid.two_fluids() && !reader.has("/fluid/phase")) {
    throw InputError(file.string() + " has no /fluid/phase, which two fluids need");
  }
  return FieldSource{reader, file.string(), fluid.two_fluids(), fluid.density};
}

void refuse_mask(const std::function<Fields(const Box&)>& fields, const Index& size,
                 const std::string& name) {
  constexpr double near = 0.01;
  double least = 1;
  double most = 0;
  for_each_slab(size, [&](const Box& slab) {
    if (least < -near) return;
    const Fields found = fields(slab);
    for (std::size_t n = 0; n < found.phase.size(); ++n) {
      if (!found.solid.empty() && found.solid[n] != 0) continue;
      least = std::min(least, found.phase[n]);
      most = std::max(most, found.phase[n]);
    }
  });
  if (std::abs(least) > near || most < 1 - near) return;
  throw InputError(
      name +
      " has a phase from 0 to 1, like a mask, but blue is -1 and 0 is an even mixture; give 2 * "
      "mask - 1, or save the mask as .npy and add `red: [1]`");
}

Scan open_snapshot_parts(const std::filesystem::path& file,
                         const std::vector<Geometry::Part>& parts) {
  using Part = Geometry::Part;
  const SnapshotReader reader(file);
  std::array<std::uint8_t, 4> chosen{};
  for (const Part part : parts) chosen.at(static_cast<int>(part)) = 1;
  const auto is_chosen = [chosen](Part part) { return chosen[static_cast<int>(part)]; };
  const auto require = [&](const char* dataset, bool needed) {
    if (!needed || reader.has(dataset)) return;
    throw InputError(fmt::format("{} has no {}, which these parts need; see output.fields",
                                 file.string(), dataset));
  };
  require("/fluid/phase", is_chosen(Part::red) != is_chosen(Part::blue));
  require("/fluid/solid", is_chosen(Part::particles) + is_chosen(Part::geometry) > 0 ||
                              reader.particle_count() > 0);
  return {file.string(), reader.size(), {}, [reader, is_chosen](const Box& box) {
            const Fields fields = reader.colours(box);
            std::vector<std::uint8_t> labels(box.volume());
            for (std::size_t n = 0; n < labels.size(); ++n) {
              const int solid = fields.solid.empty() ? 0 : fields.solid[n];
              const bool red = !fields.phase.empty() && fields.phase[n] > 0;
              labels[n] = is_chosen(solid == 1   ? Part::geometry
                                    : solid == 2 ? Part::particles
                                    : red        ? Part::red
                                                 : Part::blue);
            }
            return labels;
          }};
}

Frame read_snapshot_spheres(const std::filesystem::path& file) {
  const SnapshotReader reader(file);
  if (!reader.has("/particles/position") || reader.particle_count() == 0) {
    throw InputError(file.string() + " has no spheres in /particles/position");
  }
  const bool has_radius = reader.has("/particles/radius");
  const bool has_velocity = reader.has("/particles/velocity");
  const bool has_spin = reader.has("/particles/angular_velocity");
  const bool has_axes = reader.has("/particles/semi_axes");
  Frame frame;
  frame.plane = reader.plane_offset();
  for (const Particle& particle : reader.particles()) {
    ParticleRow& sphere = frame.spheres.emplace_back();
    sphere.position = particle.position;
    sphere.image = particle.image;
    sphere.orientation = particle.orientation;
    if (has_radius) sphere.radius = particle.radius;
    if (has_axes) sphere.semi_axes = particle.semi_axes;
    if (has_velocity) sphere.velocity = particle.velocity;
    if (has_spin) sphere.angular_velocity = particle.angular_velocity;
  }
  if (reader.has("/fluid/density")) {
    const Index box = reader.size();
    frame.box = {1.0 * box[0], 1.0 * box[1], 1.0 * box[2]};
  }
  return frame;
}

}  // namespace kolloid::detail
