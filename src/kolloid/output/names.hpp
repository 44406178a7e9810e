#pragma once

// The names of the files in an output folder.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace kolloid::detail {

inline constexpr const char* case_name = "case.yaml";
inline constexpr const char* stats_name = "stats.csv";
inline constexpr const char* checkpoint_name = "checkpoint.h5";
inline constexpr const char* fluid_series_name = "fluid.xmf";
inline constexpr const char* particle_series_name = "particles.xmf";
inline constexpr const char* report_name = "report.html";
inline constexpr const char* structure_factor_name = "structure_factor.csv";

std::string snapshot_name(std::int64_t step);
std::string preview_name(std::int64_t step);

/// The step, if `name` is exactly that of a snapshot or a preview.
std::optional<std::int64_t> step_in_name(const std::string& name);

/// The steps of the whole snapshots in `directory`, ascending.
std::vector<std::int64_t> snapshot_steps(const std::filesystem::path& directory);

}  // namespace kolloid::detail
