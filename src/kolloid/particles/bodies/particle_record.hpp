#pragma once

#include <cstdint>

#include "kolloid/particles/particle.hpp"

namespace kolloid::detail {

/// All that a body carries from one step to the next, as a checkpoint keeps it.
struct ParticleRecord {
  std::int64_t id = 0;
  int group = 0;       ///< follows from the id, so no checkpoint keeps it
  Vector semi_axes{};  ///< likewise
  Index cell{};        ///< the centre is cell + offset, so a periodic shift never rounds
  Vector offset{};     ///< each in [0, 1)
  Index image{};
  Vector velocity{};
  Vector angular_velocity{};
  /// What forces added to those two in the last step, and then in the step before.
  std::array<double, 12> gains{};
  Quaternion orientation{1, 0, 0, 0};
  Vector force{};
  Vector torque{};
  double owed_red = 0;       ///< mass taken from the fluid and not yet paid back
  double owed_blue = 0;      ///< one fluid counts as blue
  double surface_phase = 0;  ///< mean phase of the fluid at the surface
  double radius = 0;
  double mass = 0;

  double cap_edge = 1;      ///< cosine of the cap's half-angle
  double cap_wetting = 0;   ///< cosine of the cap's contact angle
  double rest_wetting = 0;  ///< cosine of the contact angle elsewhere
  int translates = 1;       ///< 0: keeps its velocity
  int rotates = 1;          ///< 0: keeps its angular velocity
};

/// The user's view of a record, in a domain of `size`.
Particle to_particle(const ParticleRecord& record, const Index& size);

}  // namespace kolloid::detail
