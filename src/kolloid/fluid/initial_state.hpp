#pragma once

#include <cstdint>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// Density, phase and velocity at step 0 in a box of the domain. A site's values depend on its
/// global position alone.
Fields initial_fields(const Domain& domain, const Fluid& fluid, std::uint64_t seed, const Box& box);

}  // namespace kolloid::detail
