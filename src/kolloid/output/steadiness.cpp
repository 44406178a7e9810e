#include "kolloid/output/steadiness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/output/stats_file.hpp"
#include "kolloid/output/stats_reader.hpp"
#include "kolloid/simulation/plan.hpp"

namespace kolloid::detail {

void require_steady_columns(const Case& settings) {
  if (!settings.run.until_steady) return;
  std::vector<std::string> names;
  for (const auto& [name, value] : stats_values(blank_statistics(settings))) {
    if (name != "step" && name != "mlups") names.push_back(name);
  }
  for (const std::string& name : settings.run.until_steady->column) {
    if (std::count(names.begin(), names.end(), name) > 0) continue;
    throw InputError("run.until_steady.column",
                     fmt::format("{} is not a result in this case's stats.csv; choose from {}",
                                 in_quotes(name), join(names)));
  }
}

void Steadiness::add(const Statistics& statistics) {
  const auto all = stats_values(statistics);
  Row row{statistics.step, {}};
  for (const std::string& name : rule_.column) {
    const auto found = all.find(name);
    row.values.push_back(found == all.end() ? NAN : found->second);
  }
  add(std::move(row));
}

void Steadiness::replay(const std::filesystem::path& file) {
  if (!std::filesystem::exists(file)) return;
  const std::vector<StatsColumn> columns = read_stats(file);
  for (std::size_t n = 0; !columns.empty() && n < columns[0].values.size(); ++n) {
    Row row{static_cast<std::int64_t>(columns[0].values[n]), {}};
    for (const std::string& name : rule_.column) {
      const auto found = std::find_if(columns.begin(), columns.end(),
                                      [&](const StatsColumn& one) { return one.name == name; });
      row.values.push_back(found == columns.end() ? NAN : found->values[n]);
    }
    add(std::move(row));
  }
}

void Steadiness::add(Row row) {
  if (row.step < first_step_) return;
  rows_.push_back(std::move(row));
  while (rows_.size() > 1 && rows_[1].step <= rows_.back().step - rule_.over) rows_.pop_front();
}

std::optional<std::int64_t> Steadiness::reached() const {
  if (rows_.empty() || rows_.front().step > rows_.back().step - rule_.over) return std::nullopt;
  for (std::size_t n = 0; n < rule_.column.size(); ++n) {
    double low = INFINITY;
    double high = -low;
    for (const Row& row : rows_) {
      if (!std::isfinite(row.values[n])) return std::nullopt;
      low = std::min(low, row.values[n]);
      high = std::max(high, row.values[n]);
    }
    if (high - low > rule_.tolerance * std::max(high, -low)) return std::nullopt;
  }
  return rows_.back().step;
}

}  // namespace kolloid::detail
