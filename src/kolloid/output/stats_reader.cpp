#include "kolloid/output/stats_reader.hpp"

#include <fmt/format.h>

#include <limits>

#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

constexpr std::size_t max_bytes = std::size_t{1} << 31U;
constexpr const char* cure = "Mend the line, or move the file away to go on without it.";

std::optional<double> parse_cell(std::string_view cell) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (cell == "inf" || cell == "-inf") return cell == "inf" ? infinity : -infinity;
  if (cell == "nan" || cell == "-nan") return std::numeric_limits<double>::quiet_NaN();
  return parse_real(cell);
}

}  // namespace

std::vector<StatsColumn> parse_columns(std::string_view text, const std::string& file,
                                       std::string_view first) {
  Lines lines(text, file);
  std::vector<StatsColumn> columns;
  if (!lines.next()) return columns;
  for (const std::string_view name : split(lines.text(), ",")) {
    columns.push_back({std::string(trim(name)), {}});
  }
  if (columns.empty() || (!first.empty() && columns[0].name != first)) {
    lines.fail(fmt::format("the first column is not `{}`. {}", first, cure));
  }
  while (lines.next()) {
    const std::vector<std::string_view> cells = split(lines.text(), ",");
    if (cells.size() != columns.size()) {
      lines.fail(fmt::format("{} values for {} columns. {}", cells.size(), columns.size(), cure));
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::optional<double> value = parse_cell(trim(cells[i]));
      if (!value) lines.fail(fmt::format("{} is not a number. {}", in_quotes(cells[i]), cure));
      columns[i].values.push_back(*value);
    }
  }
  return columns;
}

std::vector<StatsColumn> read_stats(const std::filesystem::path& file) {
  std::string text = read_text(file, max_bytes);
  text.resize(text.rfind('\n') + 1);
  return parse_columns(text, file.string(), "step");
}

}  // namespace kolloid::detail
