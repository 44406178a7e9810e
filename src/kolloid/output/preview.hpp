#pragma once

#include <filesystem>

#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Collective. Writes a PNG of a slice through the middle of the box: the phase, or the speed of
/// one fluid, with particles and geometry. An error on any rank is thrown on all of them.
void write_preview(const Engine& engine, const Case& settings, const std::filesystem::path& file);

}  // namespace kolloid::detail
