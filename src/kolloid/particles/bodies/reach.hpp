#pragma once

#include <algorithm>
#include <vector>

#include "kolloid/core/particle_sizes.hpp"

namespace kolloid::detail {

inline double range_of(const PairPotential& pair) {
  return pair.range.value_or(pair.table.empty() ? 0 : pair.table.back()[0]);
}

/// How far bodies act on each other.
struct Reach {
  double largest_radius = 0;  ///< or semi-axis; 0 without particles
  bool ellipsoids = false;
  double range = 1;  ///< the surface gap below which two bodies are a pair

  Reach(const std::vector<ParticleGroup>& groups, const Interactions& interactions) {
    for (const ParticleGroup& group : groups) {
      for_shapes(group, [&](const Ellipsoid& shape) {
        largest_radius = std::max(largest_radius, shape.longest());
        ellipsoids = ellipsoids || !shape.round();
      });
    }
    range = std::max(range, interactions.contact.gap);
    if (interactions.lubrication) range = std::max(range, interactions.lubrication->cutoff);
    for (const PairPotential& pair : interactions.pairs) range = std::max(range, range_of(pair));
  }

  /// The longest distance between the centres of a pair. A subdomain must be this thick, so that
  /// only neighbouring ranks need to talk.
  [[nodiscard]] double longest() const { return 2 * largest_radius + range; }
};

}  // namespace kolloid::detail
