#pragma once

// What a body and its copies gather from the lattice in a step.

#include "kolloid/core/fixed_point.hpp"

namespace kolloid::detail {

/// Sums over a body's links. For a link, e = (c, r x c).
struct LinkSums : Sums<35> {
  static constexpr int force = 0;   ///< 3 fixed-point
  static constexpr int torque = 3;  ///< 3 fixed-point, over the radius
  /// For a light body, 21 fixed-point: the lower triangle of 6 w rho e e over `drag_unit`, with r
  /// over the longest semi-axis.
  static constexpr int drag = 6, drag_entries = 21;
  static constexpr int drag_unit = 64;
  // Contact with geometry, from the voxels that are closer than the gap by some depth.
  static constexpr int push = 27;         ///< 3 fixed-point: the sum of depth^4 times the normal
  static constexpr int push_moment = 30;  ///< 3 fixed-point: its moment, on an ellipsoid
  static constexpr int push_weight = 33;  ///< fixed-point: the sum of depth^4
  static constexpr int depth = 34;        ///< fixed-point: the largest depth, not a sum

  KOKKOS_FORCEINLINE_FUNCTION static constexpr int drag_entry(int row, int column) {
    return drag + row * (row + 1) / 2 + column;
  }
};

/// What passes between a body and the fluid in a step, apart from the load. In fixed point.
struct Transfer : Sums<12> {
  // The body takes these.
  static constexpr int momentum = 0;
  static constexpr int angular_momentum = 3;
  static constexpr int red = 6;
  static constexpr int blue = 7;
  // The sweep's wall terms give these to the fluid.
  static constexpr int volume = 8;  ///< six times
  static constexpr int colour = 9;  ///< red's mass less blue's
  // Sums over the links.
  static constexpr int weight = 10;  ///< of w / 64
  static constexpr int phase = 11;   ///< of w / 64 times the ghost phase
};

}  // namespace kolloid::detail
