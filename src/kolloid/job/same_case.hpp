#pragma once

#include <mpi.h>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Collective. Throws an InputError with the first key at which a rank's case differs from rank
/// 0's. Its name and those of files may differ. Voxels and initial fields are not compared, since
/// no rank reads all of them.
void require_same_on_all_ranks(const Case& settings, MPI_Comm communicator);

}  // namespace kolloid::detail
