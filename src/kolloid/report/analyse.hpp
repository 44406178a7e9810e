#pragma once

// report/: what `kolloid analyse` makes of a results folder: tables, plots and one page.

#include <filesystem>

namespace kolloid::detail {

/// Writes structure_factor.csv and report.html in the output directory of a finished or running
/// case. Serial, and needs no Runtime. Throws an InputError if the directory holds no results.
void analyse_directory(const std::filesystem::path& directory);

}  // namespace kolloid::detail
