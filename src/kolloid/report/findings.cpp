#include "kolloid/report/findings.hpp"

#include <algorithm>

namespace kolloid::detail {

const std::vector<double>& NumberTable::operator[](std::string_view name) const {
  static const std::vector<double> none;
  const auto found = std::find_if(columns.begin(), columns.end(),
                                  [&](const StatsColumn& column) { return column.name == name; });
  return found == columns.end() ? none : found->values;
}

std::vector<double> NumberTable::steps() const {
  if (empty()) return {};
  std::vector<double> steps = columns[0].values;
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  return steps;
}

NumberTable NumberTable::at(double step) const {
  NumberTable part;
  if (empty()) return part;
  const std::vector<double>& steps = columns[0].values;
  const auto [first, end] = std::equal_range(steps.begin(), steps.end(), step);
  for (const auto& [name, values] : columns) {
    part.columns.push_back(
        {name, {values.begin() + (first - steps.begin()), values.begin() + (end - steps.begin())}});
  }
  return part;
}

std::size_t start_of_last_part(const std::vector<double>& steps, int parts) {
  const double start = steps.back() - (steps.back() - steps.front()) / parts;
  return std::upper_bound(steps.begin(), steps.end(), start) - steps.begin() - 1;
}

std::vector<std::size_t> spread(std::size_t count, std::size_t wanted) {
  const std::size_t taken = std::min(count, wanted);
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < taken; ++i)
    indices.push_back(i == 0 ? 0 : i * (count - 1) / (taken - 1));
  return indices;
}

}  // namespace kolloid::detail
