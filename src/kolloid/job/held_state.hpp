#pragma once

#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Collective. A copy of the engine's state in the host's memory, which needs the engine no longer.
/// It restores onto any rank grid of `communicator`, which has the engine's ranks and outlives it.
SavedState hold_state(const Engine& engine, const Case& settings, MPI_Comm communicator);

}  // namespace kolloid::detail
