#include "support/cases.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kolloid::test {

Case one_fluid(const Index& size) {
  Case settings;
  settings.domain.size = size;
  settings.precision = Precision::double_precision;
  return settings;
}

Case two_fluids(const Index& size) {
  Case settings = one_fluid(size);
  settings.fluid.model = Fluid::Model::colour_gradient;
  return settings;
}

ParticleGroup free_spheres(double radius, const std::vector<Vector>& positions) {
  ParticleGroup group;
  group.radius = radius;
  for (const Vector& position : positions) group.list.emplace_back().position = position;
  return group;
}

ParticleGroup prescribed_spheres(double radius, const std::vector<Vector>& positions) {
  ParticleGroup group = free_spheres(radius, positions);
  group.motion = ParticleGroup::Motion::prescribed;
  return group;
}

ParticleGroup random_spheres(double radius, double volume_fraction) {
  ParticleGroup group;
  group.radius = radius;
  group.volume_fraction = volume_fraction;
  return group;
}

Shape red_sphere(const Vector& centre, double radius) {
  Shape shape;
  shape.centre = centre;
  shape.radius = radius;
  return shape;
}

Shape red_slab(const Index& size, int axis, double low, double high) {
  Shape shape;
  shape.type = Shape::Type::box;
  std::copy(size.begin(), size.end(), shape.max.begin());
  shape.min[axis] = low;
  shape.max[axis] = high;
  return shape;
}

void add_walls(Case& settings, int axis) {
  for (Face& face : settings.domain.boundaries[axis]) face.type = Face::Type::wall;
}

void add_inlet_and_outlet(Case& settings, double speed) {
  auto& [inlet, outlet] = settings.domain.boundaries[0];
  inlet.type = Face::Type::velocity;
  inlet.velocity = {speed, 0, 0};
  outlet.type = Face::Type::pressure;
}

Geometry voxels(const std::function<bool(const Index&)>& solid) {
  Geometry geometry;
  geometry.solid = {255};
  geometry.labels = [solid](const Box& box) {
    std::vector<std::uint8_t> labels(box.volume());
    for_each_site(box, [&](const Index& at, std::size_t i) { labels[i] = solid(at) ? 255 : 0; });
    return labels;
  };
  return geometry;
}

void start_from(Case& settings, const std::function<Site(const Index&)>& site) {
  settings.fluid.initial.fields = [site, two = settings.fluid.two_fluids()](const Box& box) {
    Fields fields;
    for_each_site(box, [&](const Index& at, std::size_t) {
      const Site here = site(at);
      fields.density.push_back(here.density);
      if (two) fields.phase.push_back(here.phase);
      fields.velocity.insert(fields.velocity.end(), here.velocity.begin(), here.velocity.end());
    });
    return fields;
  };
}

void for_each_site(const Box& box, const std::function<void(const Index&, std::size_t)>& visit) {
  std::size_t offset = 0;
  for (int z = box.low[2]; z < box.high[2]; ++z) {
    for (int y = box.low[1]; y < box.high[1]; ++y) {
      for (int x = box.low[0]; x < box.high[0]; ++x) visit({x, y, z}, offset++);
    }
  }
}

Vector centre_of(const Index& site) { return {site[0] + 0.5, site[1] + 0.5, site[2] + 0.5}; }

std::size_t offset_of(const Index& site, const Index& size) {
  return (static_cast<std::size_t>(site[2]) * size[1] + site[1]) * size[0] + site[0];
}

Fields all_fields(const Simulation& simulation) {
  return simulation.fields(simulation.local_box());
}

double max_difference(const std::vector<double>& a, const std::vector<double>& b) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (a.size() != b.size()) return infinity;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!std::isfinite(a[i] - b[i])) return infinity;
    largest = std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

double max_difference(const Vector& a, const Vector& b) {
  return max_difference(std::vector(a.begin(), a.end()), std::vector(b.begin(), b.end()));
}

bool all_finite(const Fields& fields) {
  const auto finite = [](const std::vector<double>& values) {
    return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
  };
  return finite(fields.density) && finite(fields.phase) && finite(fields.velocity);
}

double distance(const Vector& a, const Vector& b, const Index& size) {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    double d = a[axis] - b[axis];
    d -= size[axis] * std::round(d / size[axis]);
    sum += d * d;
  }
  return std::sqrt(sum);
}

std::string refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace kolloid::test
