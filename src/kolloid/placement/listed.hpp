#pragma once

#include <string>
#include <vector>

#include "kolloid/placement/space.hpp"

namespace kolloid::detail::placement {

/// Looks at the listed bodies, given in the order of their groups. Returns a warning for each kind
/// of slight overlap, and throws an InputError for a deep one. Only free bodies can be at fault.
std::vector<std::string> check_listed(const Domain& domain, const Space& space,
                                      const std::vector<ParticleGroup>& groups,
                                      const std::vector<Body>& listed);

}  // namespace kolloid::detail::placement
