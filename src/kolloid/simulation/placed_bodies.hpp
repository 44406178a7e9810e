#pragma once

#include <string>
#include <vector>

#include "kolloid/halo/decomposition.hpp"
#include "kolloid/particles/bodies/body.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

struct PlacedBodies {
  std::vector<Body> own;
  std::vector<std::string> warnings;  ///< the same on every rank
};

/// Collective. Rank 0 places the bodies of step 0, since that needs all the geometry, and sends
/// each rank those in its box. `at_start` has the schedules' values.
PlacedBodies place_and_share(const Case& settings, const Domain& at_start,
                             const Decomposition& decomposition);

/// Collective. Tells each body its group and its semi-axes, from its id.
void assign_groups(const Case& settings, std::vector<Body>& bodies, MPI_Comm communicator);

}  // namespace kolloid::detail
