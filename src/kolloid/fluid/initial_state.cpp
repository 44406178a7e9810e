#include "kolloid/fluid/initial_state.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kolloid/core/error.hpp"
#include "kolloid/core/imposed_shear.hpp"
#include "kolloid/core/random.hpp"
#include "kolloid/fluid/mixture.hpp"

namespace kolloid::detail {
namespace {

/// How deep a point lies inside a shape or its nearest periodic image; negative outside.
double depth_in(const Shape& shape, const Domain& domain, Vec3 point) {
  if (const int across = sliding_axis(domain); across >= 0) {
    const double middle = shape.type == Shape::Type::box
                              ? 0.5 * (shape.min[across] + shape.max[across])
                              : shape.centre[across];
    // A shape that goes through all the images has no nearest one.
    const bool endless = shape.type == Shape::Type::box
                             ? shape.max[across] - shape.min[across] >= domain.size[across]
                             : shape.type == Shape::Type::cylinder && shape.axis == across;
    if (!endless)
      point.x -= initial_offset(domain) * std::rint((point[across] - middle) / domain.size[across]);
  }
  const auto from = [&](double centre, int axis) {
    const double distance = point[axis] - centre;
    return domain.periodic(axis) ? std::remainder(distance, domain.size[axis]) : distance;
  };
  if (shape.type != Shape::Type::box) {
    Vec3 radial{from(shape.centre[0], 0), from(shape.centre[1], 1), from(shape.centre[2], 2)};
    if (shape.type == Shape::Type::cylinder) radial[shape.axis] = 0;
    return shape.radius - norm(radial);
  }
  double depth = std::numeric_limits<double>::infinity();
  Vec3 outside{};
  for (int axis = 0; axis < 3; ++axis) {
    const double low = shape.min[axis];
    const double high = shape.max[axis];
    double inside = std::numeric_limits<double>::infinity();
    if (!domain.periodic(axis)) {  // a side that lies on a face of the domain is no edge
      if (low > 0) inside = point[axis] - low;
      if (high < domain.size[axis]) inside = std::min(inside, high - point[axis]);
    } else if (high - low < domain.size[axis]) {
      inside = 0.5 * (high - low) - std::abs(from(0.5 * (low + high), axis));
    }
    depth = std::min(depth, inside);
    outside[axis] = std::min(inside, 0.0);
  }
  return depth >= 0 ? depth : -norm(outside);
}

double filled_phase(const InitialState& initial, std::uint64_t seed, std::uint64_t site) {
  if (initial.fill == InitialState::Fill::red) return 1;
  if (initial.fill == InitialState::Fill::blue) return -1;
  const double draw = uniform(seed, RandomStream::fill, site);
  if (initial.fill == InitialState::Fill::random) return draw < initial.red_fraction ? 1 : -1;
  const double noise = std::min({initial.noise, initial.red_fraction, 1 - initial.red_fraction});
  return 2 * (initial.red_fraction + noise * (2 * draw - 1)) - 1;
}

Fields given_fields(const Fluid& fluid, const Box& box) {
  Fields fields = fluid.initial.fields(box);
  const auto count = static_cast<std::size_t>(box.volume());
  if (fields.density.size() != count || fields.velocity.size() != 3 * count ||
      (fluid.two_fluids() && fields.phase.size() != count)) {
    throw InputError("fluid.initial.file",
                     "it must give density and velocity at each site, and phase for two fluids");
  }
  if (!fluid.two_fluids()) fields.phase.clear();
  return fields;
}

}  // namespace

Fields initial_fields(const Domain& domain, const Fluid& fluid, std::uint64_t seed,
                      const Box& box) {
  if (box.empty()) return {};
  const InitialState& initial = fluid.initial;
  const Mixture mixture(fluid);
  const bool given = static_cast<bool>(initial.fields);
  const bool sheared = sliding_axis(domain) >= 0;
  Fields fields;
  if (given) {
    fields = given_fields(fluid, box);
  } else {
    fields.density.assign(box.volume(), fluid.density.blue);
    fields.velocity.reserve(3 * box.volume());
    for_block({to_triple(box.low), to_triple(box.high)}, [&](const Int3& site) {
      Vector u = initial.velocity;
      if (sheared) u[0] += shear_flow_at(domain, {0, site.y + 0.5, site.z + 0.5});
      fields.velocity.insert(fields.velocity.end(), u.begin(), u.end());
    });
    fields.phase.assign(fluid.two_fluids() ? box.volume() : 0, -1.0);
  }
  if (!fluid.two_fluids()) return fields;

  std::size_t n = 0;
  for_block({to_triple(box.low), to_triple(box.high)}, [&](const Int3& site) {
    const std::uint64_t global =
        site.x + domain.size[0] * (site.y + std::int64_t{domain.size[1]} * site.z);
    double phase = given ? fields.phase[n] : filled_phase(initial, seed, global);
    for (const Shape& shape : initial.shapes) {
      const double depth = depth_in(shape, domain, to_vec(site) + Vec3{0.5, 0.5, 0.5});
      const double cover = 0.5 + 0.5 * std::tanh(mixture.kappa * depth);
      phase += cover * ((shape.fluid == Colour::red ? 1 : -1) - phase);
    }
    // A change of colour keeps the pressure.
    fields.density[n] *= mixture.resting_density(phase) / mixture.resting_density(fields.phase[n]);
    fields.phase[n++] = phase;
  });
  return fields;
}

}  // namespace kolloid::detail
