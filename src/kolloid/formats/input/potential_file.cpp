#include "kolloid/formats/input/potential_file.hpp"

#include "kolloid/core/error.hpp"
#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

/// Commas separate only where nothing else does, so they may mark decimals.
Cells cells_of(std::string_view row) {
  const Cells cells = split(row, " \t;|\"");
  return count_numbers(cells) == 2 && cells.size() == 2 ? cells : split(row, " \t;|\",");
}

/// Whether a header puts the energy first, or the distance between the centres.
bool starts_wrongly(std::string_view header) {
  const std::string text = lower_case(header);
  const Cells words = split(text, " \t;|\",#");
  return words.size() == 2 && is_among(words[0], "u v e energy potential r");
}

}  // namespace

std::vector<std::array<double, 2>> parse_potential(std::string_view text, const std::string& name) {
  std::vector<std::array<double, 2>> rows;
  for (Lines lines(text, name); lines.next();) {
    const std::string_view line = lines.text();
    const bool comment = line[0] == '#' && !starts_with_error_cell(line, 1);
    const Cells cells = cells_of(line.substr(0, line.find(" #")));
    const std::size_t numbers = count_numbers(cells);
    if (rows.empty() && numbers == 0 && starts_wrongly(line)) {
      lines.fail("the first column must be the surface gap h, and the second the energy");
    }
    const bool title = rows.empty() && 2 * numbers < cells.size();
    if (comment || cells.empty() || title) continue;
    if (cells.size() != 2 || numbers != 2) {
      lines.fail("expected a gap and an energy, and no index, but found " + in_quotes(line));
    }
    const std::array row{parse_cell(cells[0]).value_or(0), parse_cell(cells[1]).value_or(0)};
    if (rows.empty() && cells == Cells{"0", "1"}) {
      lines.fail(
          "this may be the header that pandas writes; remove it, or if it is a row, write 0.0");
    }
    if (!rows.empty() && row[0] <= rows.back()[0])
      lines.fail("the gaps, in the first column, must rise");
    rows.push_back(row);
  }
  if (rows.size() < 2)
    throw InputError(name + " must have two rows or more, of a gap and an energy");
  return rows;
}

}  // namespace kolloid::detail
