#pragma once

// report/: what `kolloid analyse` makes of a results folder: tables, plots and one page.

#include <cstddef>
#include <filesystem>
#include <functional>

#include "kolloid/report/verdict.hpp"

namespace kolloid::detail {

/// Is told how many of the snapshots that need measuring are done, from 0 on.
using AnalysisProgress = std::function<void(std::size_t done, std::size_t wanted)>;

/// Writes the tables and report.html in the output directory of a finished or running case. Needs
/// no Runtime. Throws an InputError if the directory holds no results.
std::vector<Verdict> analyse_directory(const std::filesystem::path& directory,
                                       const AnalysisProgress& progress);

}  // namespace kolloid::detail
