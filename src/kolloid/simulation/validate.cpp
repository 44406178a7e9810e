#include "kolloid/simulation/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "kolloid/core/error.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid {
namespace detail {
namespace {

constexpr int max_side = 1 << 20;
constexpr double max_density_ratio = 20;
constexpr double far = 1e9;  ///< coordinates within it fit an int

void require_count(const std::string& key, std::int64_t value) {
  constexpr std::int64_t most = 1'000'000'000'000'000;  // so that sums of steps cannot overflow
  if (value < 0 || value > most) {
    throw InputError(key, fmt::format("must be from 0 to 1e15, but is {}", value));
  }
}

void validate_face(const std::string& key, const Face& face, int axis) {
  require_speed(key + ".velocity", face.velocity);
  if (face.type == Face::Type::wall && face.velocity[axis] != 0) {
    throw InputError(key + ".velocity",
                     fmt::format("a wall slides in its own plane, so the {} component must be 0; "
                                 "use `type: velocity` for an inlet",
                                 axis_names[axis]));
  }
  require_within(key + ".contact_angle", face.contact_angle, 0, 180);
  if (face.density) require_within(key + ".density", *face.density, 1e-6, 1e6);
}

void validate_geometry(const Geometry& geometry) {
  const std::string key = "domain.geometry";
  if (!geometry.labels) throw InputError(key + ".file", "is required, or `labels` in C++");
  if (geometry.solid.empty()) throw InputError(key + ".solid", "must name at least one label");
  for (const int label : geometry.solid) require_within(key + ".solid", label, 0, 255);
  require_within(key + ".contact_angle", geometry.contact_angle, 0, 180);
  for (const auto& [label, angle] : geometry.contact_angles) {
    const std::string entry = fmt::format("{}.contact_angles.{}", key, label);
    if (std::find(geometry.solid.begin(), geometry.solid.end(), label) == geometry.solid.end()) {
      throw InputError(entry, "the label is not solid; add it to `solid`, or remove its angle");
    }
    require_within(entry, angle, 0, 180);
  }
}

void validate_domain(const Domain& domain) {
  validate_size(domain.size);
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.ranks && ((*domain.ranks)[axis] < 1 || (*domain.ranks)[axis] > domain.size[axis])) {
      throw InputError("domain.ranks",
                       fmt::format("must be from 1 to the side of {} along {}, but is {}",
                                   domain.size[axis], axis_names[axis], (*domain.ranks)[axis]));
    }
    const std::string key = fmt::format("domain.boundaries.{}", axis_names[axis]);
    const auto& faces = domain.boundaries[axis];
    if (domain.periodic(axis) != (faces[1].type == Face::Type::periodic)) {
      throw InputError(key, "either both faces of an axis are periodic, or neither is");
    }
    for (int side = 0; side < 2; ++side) {
      validate_face(key + "." + side_names[side], faces[side], axis);
    }
  }
  if (domain.geometry) validate_geometry(*domain.geometry);
}

void validate_property(const std::string& key, const PerColour& value, bool two_fluids, double low,
                       double high) {
  const bool same = !(value.red < value.blue || value.red > value.blue);
  require_above(same ? key : key + ".red", value.red, low, high);
  require_above(same ? key : key + ".blue", value.blue, low, high);
  if (!same && !two_fluids) throw InputError(key, "red and blue must be equal with one fluid");
}

void validate_shape(const std::string& key, const Shape& shape) {
  for (int axis = 0; axis < 3; ++axis) {
    require_within(key + ".centre", shape.centre[axis], -far, far);
    require_within(key + ".min", shape.min[axis], -far, far);
    require_within(key + ".max", shape.max[axis], -far, far);
    if (shape.type == Shape::Type::box && shape.max[axis] <= shape.min[axis]) {
      throw InputError(key + ".max",
                       fmt::format("must be above min, {}, along {}, but is {}", shape.min[axis],
                                   axis_names[axis], shape.max[axis]));
    }
  }
  if (shape.type != Shape::Type::box) require_above(key + ".radius", shape.radius, 0, far);
  require_within(key + ".axis", shape.axis, 0, 2);
}

void validate_fluid(const Fluid& fluid) {
  validate_property("fluid.density", fluid.density, fluid.two_fluids(), 1e-6, 1e6);
  const auto [light, heavy] = std::minmax(fluid.density.red, fluid.density.blue);
  if (heavy > max_density_ratio * light) {
    throw InputError("fluid.density", fmt::format("the ratio must be at most {}, but is {:.6g}",
                                                  max_density_ratio, heavy / light));
  }
  validate_property("fluid.viscosity", fluid.viscosity, fluid.two_fluids(), 0, 1e6);
  require_within("fluid.surface_tension", fluid.surface_tension, 0, 1e6);
  require_above("fluid.beta", fluid.beta, 0, 1);
  require_finite("fluid.body_force", fluid.body_force);

  const InitialState& initial = fluid.initial;
  require_within("fluid.initial.red_fraction", initial.red_fraction, 0, 1);
  require_within("fluid.initial.noise", initial.noise, 0, 0.5);
  require_speed("fluid.initial.velocity", initial.velocity);
  if (!initial.file.empty() && !initial.fields) {
    throw InputError("fluid.initial.file", "only read_case opens files; set `fields` in C++");
  }
  for (std::size_t i = 0; i < initial.shapes.size(); ++i) {
    validate_shape(fmt::format("fluid.initial.shapes.{}", i), initial.shapes[i]);
  }
}

void validate_interactions(const Interactions& interactions) {
  require_within("interactions.contact.stiffness", interactions.contact.stiffness, 0, 1e12);
  require_within("interactions.contact.gap", interactions.contact.gap, -4, 4);
  if (interactions.lubrication) {
    require_above("interactions.lubrication.cutoff", interactions.lubrication->cutoff, 0.01, 4);
  }
}

void validate_schedule(const Run& run, const Output& output) {
  require_count("run.steps", run.steps);
  if (run.max_wall_time) require_above("run.max_wall_time", *run.max_wall_time, 0, 1e9);
  if (output.directory.empty() || output.directory.find('\0') != std::string::npos) {
    throw InputError("output.directory", "must name a folder, such as out");
  }
  require_count("output.snapshot_every", output.snapshot_every);
  require_count("output.stats_every", output.stats_every);
  require_count("output.checkpoint_every", output.checkpoint_every);
}

}  // namespace

double magnitude(const Vector& vector) {
  return std::sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}

void require_finite(const std::string& key, const Vector& value) {
  for (const double component : value) {
    if (!(std::abs(component) <= std::numeric_limits<float>::max())) {
      throw InputError(key,
                       fmt::format("must be finite in single precision, but has {}", component));
    }
  }
}

void require_within(const std::string& key, double value, double low, double high) {
  if (value >= low && value <= high) return;
  throw InputError(key, fmt::format("must be from {:g} to {:g}, but is {}", low, high, value));
}

void require_above(const std::string& key, double value, double low, double high) {
  if (value > low && value <= high) return;
  throw InputError(key,
                   fmt::format("must be above {:g} and at most {:g}, but is {}", low, high, value));
}

void require_speed(const std::string& key, const Vector& velocity) {
  if (magnitude(velocity) < max_speed) return;
  throw InputError(key, fmt::format("the speed must be below {} in lattice units, and is best "
                                    "below 0.1, but is {:.6g}",
                                    max_speed, magnitude(velocity)));
}

void validate_size(const Index& size) {
  for (int axis = 0; axis < 3; ++axis) {
    if (size[axis] < 1 || size[axis] > max_side) {
      throw InputError("domain.size", fmt::format("each side must be from 1 to {}, but {} is {}",
                                                  max_side, axis_names[axis], size[axis]));
    }
  }
}

void validate_units(const Units& units) {
  require_within("units.spacing", units.spacing, 1e-20, 1e20);
  require_within("units.time_step", units.time_step, 1e-20, 1e20);
  require_within("units.density", units.density, 1e-20, 1e20);
}

}  // namespace detail

void validate(const Case& settings) {
  if (settings.units) detail::validate_units(*settings.units);
  detail::validate_domain(settings.domain);
  detail::validate_fluid(settings.fluid);
  detail::validate_particles(settings);
  detail::validate_interactions(settings.interactions);
  detail::validate_schedule(settings.run, settings.output);
}

}  // namespace kolloid
