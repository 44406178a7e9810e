#pragma once

#include <filesystem>

namespace kolloid::detail {

/// Writes structure_factor.csv and report.html in the output directory of a finished or running
/// case. Serial, and needs no Runtime. Throws an InputError if the directory holds no results.
void analyse_directory(const std::filesystem::path& directory);

}  // namespace kolloid::detail
