#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/analysis/statistics.hpp"

namespace kolloid::detail {

/// What the manual says of a column, or of a family of them.
struct ColumnHelp {
  std::string name;
  bool is_vector;  ///< it is three columns, with _x, _y and _z after the name
  const char* present;
  const char* meaning;
};

std::vector<ColumnHelp> stats_columns();

/// The first line of stats.csv: the columns that apply to the case that gave `statistics`.
std::string stats_header(const Statistics& statistics);

/// Those columns' values, by name.
std::map<std::string, double> stats_values(const Statistics& statistics);

/// One line, in which each number reads back to the same bits.
std::string stats_row(const Statistics& statistics, double mlups);

/// The part of an earlier stats.csv that a restart keeps.
struct StatsPrefix {
  std::uintmax_t bytes = 0;               ///< 0 if not even the header is whole
  std::optional<std::int64_t> last_step;  ///< absent if there is no row
  /// If the file lacks columns, as one of an earlier release may: that part with nan in them.
  std::optional<std::string> widened;
};

/// Finds the whole rows up to the step of `statistics`. The file may be missing. Throws an
/// InputError if it is not one that this case wrote.
StatsPrefix find_stats_prefix(const std::filesystem::path& file, const Statistics& statistics);

}  // namespace kolloid::detail
