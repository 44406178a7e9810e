#pragma once

#include <cstdint>
#include <filesystem>

#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Collective. Writes the fields and particles atomically, and returns the number of particles.
std::int64_t write_snapshot(const Engine& engine, const Case& settings,
                            const std::filesystem::path& file);

}  // namespace kolloid::detail
