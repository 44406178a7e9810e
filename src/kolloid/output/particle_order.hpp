#pragma once

#include <mpi.h>

#include <cstdint>
#include <vector>

#include "kolloid/particles/bodies/particle_record.hpp"

namespace kolloid::detail {

/// This rank's stretch of the table of all particles in order of id.
struct ParticleRows {
  std::vector<ParticleRecord> records;
  std::int64_t first = 0;  ///< the row of records[0]
  std::int64_t total = 0;  ///< rows on all ranks
};

/// Collective. Gives each rank an equal range of ids, so that none holds the whole table. `own` is
/// in order of id. Ids may have holes.
ParticleRows order_by_id(const std::vector<ParticleRecord>& own, MPI_Comm communicator);

}  // namespace kolloid::detail
