#pragma once

#include <filesystem>

#include "kolloid/case/restart.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Collective. Throws an InputError unless each dataset has the shape that the case gives it, and
/// the checksum that it was written with.
void verify_checkpoint(const std::filesystem::path& file, const Case& settings,
                       MPI_Comm communicator);

/// Collective. The state to restart from, which keeps the file open. Only rank 0's `keys` are used.
/// Throws an InputError if the file is damaged, or with the key at which the case conflicts.
SavedState open_checkpoint(const std::filesystem::path& file, const Case& settings,
                           const CaseKeys& keys, MPI_Comm communicator);

}  // namespace kolloid::detail
