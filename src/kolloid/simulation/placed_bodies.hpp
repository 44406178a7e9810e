#pragma once

#include <string>
#include <vector>

#include "kolloid/halo/decomposition.hpp"
#include "kolloid/simulation/saved_state.hpp"

namespace kolloid::detail {

struct PlacedBodies {
  std::vector<Body> own;
  std::vector<std::string> warnings;  ///< the same on every rank
  std::vector<History> histories{};   ///< of their contacts, in order
};

/// Collective. Rank 0 places the bodies of step 0, since that needs all the geometry, and sends
/// each rank those in its box. `at_start` has the schedules' values.
PlacedBodies place_and_share(const Case& settings, const Case& at_start,
                             const Decomposition& decomposition);

/// Collective. Each rank takes its share of the saved bodies, and sends them to their owners.
PlacedBodies restore_and_share(const Case& settings, const SavedState& saved,
                               const Decomposition& decomposition);

}  // namespace kolloid::detail
