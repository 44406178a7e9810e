#include "support/cases.hpp"

#include <algorithm>
#include <cmath>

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

Fields all_fields(const Simulation& simulation) {
  return simulation.fields(simulation.local_box());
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
