#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kolloid/output/names.hpp"
#include "kolloid/output/slice.hpp"
#include "kolloid/output/stats_reader.hpp"

namespace kolloid::detail {

/// The rows of each table, as the text of its file without the header.
using TableRows = std::array<std::string, table_count>;

/// The columns of a table, of which the first is in ascending order.
struct NumberTable {
  std::vector<StatsColumn> columns;

  [[nodiscard]] bool empty() const { return columns.empty() || columns[0].values.empty(); }
  [[nodiscard]] bool has(std::string_view name) const { return !(*this)[name].empty(); }
  /// Empty if there is no such column.
  [[nodiscard]] const std::vector<double>& operator[](std::string_view name) const;
  [[nodiscard]] double last(std::string_view name) const { return (*this)[name].back(); }
  /// The distinct values of the first column.
  [[nodiscard]] std::vector<double> steps() const;
  /// The rows with this value in it.
  [[nodiscard]] NumberTable at(double step) const;
};

/// What was found in an output folder. Any part may be empty.
struct Findings {
  struct Picture {
    std::int64_t step;
    SlicePlane plane;
    bool shows_phase;
    double greatest;  ///< or else the speed at the top of the colour scale
    std::string png;
  };

  std::string name;
  std::string case_text;
  Index size{};
  bool two_fluids = false, has_open_faces = false, has_geometry = false, uses_bgk = false;
  std::size_t snapshots = 0;
  std::vector<Picture> series;                  ///< one plane, through the run
  std::vector<Picture> last;                    ///< each plane of the last snapshot
  std::array<NumberTable, table_count> tables;  ///< the `fluid` of a drop is 1 for red, or -1
  NumberTable stats;
};

/// The index of the last of these steps that is not within the last of so many equal parts of them.
std::size_t start_of_last_part(const std::vector<double>& steps, int parts);

/// Up to `wanted` of the indices below `count`, evenly spaced from the first to the last.
std::vector<std::size_t> spread(std::size_t count, std::size_t wanted);

}  // namespace kolloid::detail
