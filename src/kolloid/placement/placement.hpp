#pragma once

// placement/: where the fluids and the bodies start. It runs on the host, and shares no code with a
// step.

#include <cstdint>
#include <string>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

struct Placement {
  /// For each group, its bodies: the list as given, or the random ones, randomly oriented.
  std::vector<std::vector<ListedParticle>> groups;
  /// For the user: overlaps among the listed bodies, and with walls or geometry.
  std::vector<std::string> warnings;
};

/// Places the random groups where they belong, clear of each other, of listed bodies, of faces that
/// are not periodic and of geometry. The result depends on the arguments alone. Throws an
/// InputError if the bodies do not fit, or if listed ones overlap too deeply to relax.
Placement place_particles(const Domain& domain, const Fluid& fluid,
                          const std::vector<ParticleGroup>& groups,
                          const Interactions& interactions, std::uint64_t seed);

/// The number of bodies in each group. Reads the geometry and the initial fields if that needs
/// them.
std::vector<std::int64_t> count_particles(const Domain& domain, const Fluid& fluid,
                                          const std::vector<ParticleGroup>& groups,
                                          std::uint64_t seed);

}  // namespace kolloid::detail
