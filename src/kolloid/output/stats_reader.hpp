#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace kolloid::detail {

struct StatsColumn {
  std::string name;
  std::vector<double> values;
};

/// Of numbers under a header, which must open with `first` if that is given.
std::vector<StatsColumn> parse_columns(std::string_view text, const std::string& file,
                                       std::string_view first = "");

/// The columns of a stats.csv, the step first. A last row that is still being written is left out.
/// Anything else that is wrong is an InputError with the file and line.
std::vector<StatsColumn> read_stats(const std::filesystem::path& file);

}  // namespace kolloid::detail
