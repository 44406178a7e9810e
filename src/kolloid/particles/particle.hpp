#pragma once

#include <cstdint>
#include <functional>

#include "kolloid/core/types.hpp"

namespace kolloid {

/// A particle as its user sees it. Vectors are in the laboratory frame.
struct Particle {
  std::int64_t id = 0;
  double radius = 0;  ///< for an ellipsoid, that of the sphere of equal volume
  double mass = 0;
  Vector position{};  ///< wrapped into the box
  Index image{};      ///< crossings of the box: the unwrapped position is position + image * size
  Vector velocity{};
  Vector angular_velocity{};
  Quaternion orientation{1, 0, 0, 0};
  Vector force{};          ///< what the fluid exerted in the last step, lubrication included
  Vector torque{};         ///< likewise
  Vector semi_axes{};      ///< along the body's x, y and z
  std::int64_t group = 0;  ///< its place in Case::particles
};

struct Load {
  Vector force{};
  Vector torque{};
};

/// Gives the load on a particle during the step that starts at `step`.
using ParticleForce = std::function<Load(const Particle& particle, std::int64_t step)>;

}  // namespace kolloid
