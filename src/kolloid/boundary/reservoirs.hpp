#pragma once

// Beyond a pressure face lies more of what was beside it at step 0.

#include <array>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// The phase of step 0 in a rank's part of the layer of sites along a face. It may be empty.
struct Reservoir {
  Box layer;
  std::vector<double> phase;
};

/// By face: low and high along x, y and z.
using Reservoirs = std::array<Reservoir, 6>;

inline bool has_reservoir(const Domain& domain, const Fluid& fluid, int face) {
  return fluid.two_fluids() && domain.boundaries[face / 2][face % 2].type == Face::Type::pressure;
}

/// The sites of `box` that lie along a face of a domain of this size.
inline Box layer_along(int face, const Index& size, Box box) {
  const int axis = face / 2;
  const int plane = face % 2 == 0 ? 0 : size[axis] - 1;
  if (plane < box.low[axis] || plane >= box.high[axis]) return {};
  box.low[axis] = plane;
  box.high[axis] = plane + 1;
  return box;
}

}  // namespace kolloid::detail
