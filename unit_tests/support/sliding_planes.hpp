#pragma once

#include "kolloid/simulation/case.hpp"

namespace kolloid::test {

/// With Lees-Edwards planes across `axis`.
inline Case with_planes(Case settings, int axis, double speed) {
  for (Face& face : settings.domain.boundaries[axis]) {
    face.type = Face::Type::lees_edwards;
    face.velocity = {speed, 0, 0};
  }
  return settings;
}

}  // namespace kolloid::test
