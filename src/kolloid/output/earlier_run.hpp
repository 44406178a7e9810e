#pragma once

// How far the run that wrote a folder has got, from its files alone.

#include <cstdint>
#include <filesystem>
#include <optional>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

struct EarlierRun {
  std::int64_t steps, snapshot_every, particles_every, stats_every;  ///< as its case.yaml has them
  std::optional<UntilSteady> until_steady;                           ///< likewise
  std::int64_t last_step;  ///< `steps`, or the step at which it became steady
  bool steady;
  bool reached_end;  ///< its last row or its last snapshot is there
  bool finished;     ///< whichever of those it wanted are
};

/// Absent if the folder has no case.yaml. Throws an InputError if that is damaged.
std::optional<EarlierRun> find_earlier_run(const std::filesystem::path& directory);

/// Absent too if it is damaged.
std::optional<EarlierRun> try_earlier_run(const std::filesystem::path& directory);

}  // namespace kolloid::detail
