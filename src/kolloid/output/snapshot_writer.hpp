#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>

#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Those that this case's snapshots leave out.
std::set<std::string> unwanted_datasets(const Case& settings);

/// Collective. Writes the fields and particles atomically, and returns the number of particles.
std::int64_t write_snapshot(const Engine& engine, const Case& settings,
                            const std::filesystem::path& file, bool with_fields);

}  // namespace kolloid::detail
