#pragma once

// placement/: where the spheres start. It runs once, on the host, and shares no code with a step.

#include <cstdint>
#include <string>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

struct Placement {
  /// For each group, its spheres: the list as given, or the random ones, randomly oriented.
  std::vector<std::vector<ListedParticle>> groups;
  /// For the user: overlaps among the listed spheres, and with walls or geometry.
  std::vector<std::string> warnings;
};

/// Places the random groups clear of each other, of listed spheres, of faces that are not periodic
/// and of geometry. The result depends on the arguments alone. Throws an InputError if the spheres
/// do not fit, or if listed ones overlap too deeply to relax.
Placement place_particles(const Domain& domain, const std::vector<ParticleGroup>& groups,
                          const Interactions& interactions, std::uint64_t seed);

/// The number of spheres in each group. Reads the geometry if a volume fraction needs it.
std::vector<std::int64_t> count_particles(const Domain& domain,
                                          const std::vector<ParticleGroup>& groups);

}  // namespace kolloid::detail
