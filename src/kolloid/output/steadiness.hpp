#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <optional>
#include <vector>

#include "kolloid/analysis/statistics.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Throws an InputError unless the case's stats.csv has the columns that run.until_steady names.
void require_steady_columns(const Case& settings);

/// Follows the rows of stats.csv for run.until_steady. That file holds all its state, so a restart
/// ends at the same step.
class Steadiness {
 public:
  /// Rows before `first_step` do not count, since a schedule has yet to act.
  Steadiness(UntilSteady rule, std::int64_t first_step)
      : rule_(std::move(rule)), first_step_(first_step) {}

  void add(const Statistics& statistics);
  /// Adds the rows of a stats.csv, which may be missing.
  void replay(const std::filesystem::path& file);

  /// The step of the last row, if the run is steady there.
  [[nodiscard]] std::optional<std::int64_t> reached() const;

 private:
  struct Row {
    std::int64_t step;
    std::vector<double> values;
  };

  void add(Row row);

  UntilSteady rule_;
  std::int64_t first_step_;
  std::deque<Row> rows_;  ///< from the last that is `over` steps old
};

}  // namespace kolloid::detail
