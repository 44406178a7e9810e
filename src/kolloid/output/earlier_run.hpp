#pragma once

// How far the run that wrote a folder has got, from its files alone.

#include <cstdint>
#include <filesystem>
#include <optional>

namespace kolloid::detail {

struct EarlierRun {
  std::int64_t steps, snapshot_every, stats_every;  ///< as its case.yaml has them
  bool reached_end;                                 ///< its last row or its last snapshot is there
  bool finished;                                    ///< whichever of those it wanted are
};

/// Absent if the folder has no case.yaml. Throws an InputError if that is damaged.
std::optional<EarlierRun> find_earlier_run(const std::filesystem::path& directory);

}  // namespace kolloid::detail
