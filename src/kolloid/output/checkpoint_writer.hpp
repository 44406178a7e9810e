#pragma once

#include <filesystem>

#include "kolloid/case/restart.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Collective. Replaces `file` only once the new checkpoint is on disk and has been read back. Only
/// rank 0's `keys` are used. `statistics` are of the present step, which shows that it is sound.
void write_checkpoint(const Engine& engine, const Case& settings, const CaseKeys& keys,
                      const Statistics& statistics, const std::filesystem::path& file);

}  // namespace kolloid::detail
