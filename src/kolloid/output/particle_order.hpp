#pragma once

#include <mpi.h>

#include <cstdint>
#include <vector>

#include "kolloid/particles/bodies/body.hpp"

namespace kolloid::detail {

/// This rank's stretch of the table of all particles in order of id.
struct ParticleRows {
  std::vector<Body> bodies;
  std::int64_t first = 0;  ///< the row of bodies[0]
  std::int64_t total = 0;  ///< rows on all ranks
};

/// Collective. Gives each rank an equal range of ids, so that none holds the whole table. `own` is
/// in order of id. Ids may have holes.
ParticleRows order_by_id(const std::vector<Body>& own, MPI_Comm communicator);

}  // namespace kolloid::detail
