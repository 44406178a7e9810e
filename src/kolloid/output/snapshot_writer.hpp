#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>

#include "kolloid/output/xdmf.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Those that this case's snapshots leave out.
std::set<std::string> unwanted_datasets(const Case& settings);

/// Collective. Writes the fields, particles and contacts atomically. With fields it writes a
/// preview first, so that a snapshot always has one.
SeriesFrame write_snapshot(const Engine& engine, const Case& settings,
                           const std::filesystem::path& directory, bool with_fields);

}  // namespace kolloid::detail
