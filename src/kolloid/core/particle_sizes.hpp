#pragma once

#include <algorithm>
#include <vector>

#include "kolloid/core/constants.hpp"
#include "kolloid/core/ellipsoid.hpp"
#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

inline bool has_own_size(const ListedParticle& one) { return one.radius || one.semi_axes; }

/// A particle's own size comes before its group's.
inline Ellipsoid shape_of(const ParticleGroup& group, const ListedParticle& one = {}) {
  const Rotation orientation = to_rotation(one.orientation).normalised();
  if (one.semi_axes) return {to_triple(*one.semi_axes), orientation};
  if (group.semi_axes && !one.radius) return {to_triple(*group.semi_axes), orientation};
  const double radius = one.radius.value_or(group.radius);
  return {{radius, radius, radius}, orientation};
}

/// Of the sphere of equal volume.
inline double radius_of(const Ellipsoid& shape) {
  const Vec3& axes = shape.semi_axes;
  return shape.round() ? axes.x : std::cbrt(axes.x * axes.y * axes.z);
}

inline double volume_of(const Ellipsoid& shape) {
  return 4 * pi / 3 * shape.semi_axes.x * shape.semi_axes.y * shape.semi_axes.z;
}

/// Calls `visit` with each listed particle's shape, or else with the group's.
template <class Visit>
void for_shapes(const ParticleGroup& group, const Visit& visit) {
  if (group.list.empty()) visit(shape_of(group));
  for (const ListedParticle& one : group.list) visit(shape_of(group, one));
}

inline double longest_semi_axis(const std::vector<ParticleGroup>& groups) {
  double longest = 0;
  for (const ParticleGroup& group : groups) {
    for_shapes(group,
               [&](const Ellipsoid& shape) { longest = std::max(longest, shape.longest()); });
  }
  return longest;
}

inline bool has_ellipsoids(const std::vector<ParticleGroup>& groups) {
  bool found = false;
  for (const ParticleGroup& group : groups) {
    for_shapes(group, [&](const Ellipsoid& shape) { found = found || !shape.round(); });
  }
  return found;
}

}  // namespace kolloid::detail
