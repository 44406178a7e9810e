#include "kolloid/formats/input/potential_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

/// Commas separate only where nothing else does, so they may mark decimals.
Cells cells_of(std::string_view row) {
  const Cells cells = split(row, " \t;|\"");
  return count_numbers(cells) == 2 && cells.size() == 2 ? cells : split(row, " \t;|\",");
}

using Rows = std::vector<std::array<double, 2>>;

/// Such as "centre distance (nm)", in lower case.
struct Heading {
  Cells words;            ///< of its name
  std::string_view unit;  ///< or the argument, as in U(h)

  explicit Heading(std::string_view text) {
    const std::size_t bracket = std::min(text.find_first_of("([/"), text.size());
    words = split(text.substr(0, bracket), " \t_-\"#");
    const Cells rest = split(text.substr(bracket), "()[]/ \t\"");
    if (!rest.empty()) unit = rest.back();
  }

  [[nodiscard]] bool says(std::string_view any) const {
    return std::any_of(words.begin(), words.end(),
                       [&](std::string_view word) { return is_among(word, any); });
  }
  [[nodiscard]] bool has_foreign_unit() const {
    constexpr std::string_view units =
        "nm um µm μm mm m a å kt kbt k_bt j ev pn n mol sigma epsilon";
    return is_among(unit, units) || (words.size() > 1 && is_among(words.back(), units)) ||
           says("nm um µm μm kt kbt");
  }
};

/// Commas and the like part the headings, or else each blank that no bracket follows.
std::vector<Heading> headings_of(std::string_view line) {
  Cells cells = split(line, ",;|\t");
  if (cells.size() == 1) {
    cells.clear();
    for (const std::string_view word : split(line, " #")) {
      if (cells.empty() || word.find_first_of("([") != 0) {
        cells.push_back(word);
      } else {
        cells.back() = {cells.back().data(),
                        static_cast<std::size_t>(word.end() - cells.back().begin())};
      }
    }
  }
  return {cells.begin(), cells.end()};
}

/// Throws if a line of two short headings names anything but a gap and an energy in lattice units.
void check_header(const Lines& line) {
  const std::string text = lower_case(line.text());
  const std::vector<Heading> headings = headings_of(text);
  if (headings.size() != 2 || std::max(headings[0].words.size(), headings[1].words.size()) > 4)
    return;
  const Heading& first = headings[0];
  const Heading& second = headings[1];
  if (first.says("u v e energy f force") || (first.words.size() == 1 && first.says("potential")))
    line.fail("the first column must be the surface gap h, and the second the energy");
  if (first.says("r rij r12 centre center centres centers") ||
      (first.says("distance dist") && !first.says("surface gap"))) {
    line.fail(
        "the first column must be the surface gap, and seems to be the distance between the "
        "centres; subtract the two radii, and head it `gap`");
  }
  if (second.says("f force forces du dv de"))
    line.fail("the second column must be the energy, and not the force; integrate it over the gap");
  if (first.has_foreign_unit() || second.has_foreign_unit())
    line.fail("the table must be in lattice units; convert it, and head it `gap,energy`");
}

/// Whether this is the line `N 500`, or `N 500 R 1 2.5`, which follows a section's keyword.
bool opens_lammps_table(const Lines& line) {
  const Cells words = words_of(line);
  return words.size() >= 2 && words[0] == "N" && parse_integer(words[1]) &&
         (words.size() == 2 || is_among(words[2], "R RSQ BITMAP FPRIME"));
}

/// Rows of an index, the distance between the centres, the energy and the force.
Rows parse_lammps_table(Lines lines, std::optional<double> touching) {
  const Cells head = split(lines.text());
  const std::int64_t count = parse_integer(head[1]).value_or(0);
  if (!touching) {
    lines.fail(
        "a LAMMPS table has distances between centres, so each of the two groups must be spheres "
        "of one radius; or write the gap and the energy as two columns");
  }
  if (count < 2 || std::count(head.begin(), head.end(), "BITMAP") > 0)
    lines.fail("a LAMMPS table needs two rows or more, in order and not as a BITMAP");
  // With R or RSQ, LAMMPS spaces r or its square evenly, whatever the rows say.
  const auto spacing = std::find_if(head.begin(), head.end(),
                                    [](std::string_view word) { return is_among(word, "R RSQ"); });
  std::array<double, 2> ends{};
  for (int n = 0; n < 2 && spacing != head.end(); ++n) {
    const auto end = head.end() - spacing > 2 ? parse_real(spacing[n + 1]) : std::nullopt;
    if (!end) lines.fail("R and RSQ must be followed by the least and the greatest distance");
    ends[n] = *spacing == "R" ? *end : *end * *end;
  }
  Rows rows;
  while (lines.next()) {
    const Cells cells = words_of(lines);
    if (cells.empty()) continue;
    const auto done = static_cast<std::int64_t>(rows.size());
    if (done == count) {
      lines.fail(fmt::format(
          "more follows the {} rows of this LAMMPS table; keep one section in the file", count));
    }
    if (cells.size() != 4 || count_numbers(cells) != 4)
      lines.fail("expected `index r energy force`, but found " + in_quotes(lines.text()));
    double r = parse_cell(cells[1]).value_or(0);
    if (spacing != head.end()) {
      r = ends[0] +
          (ends[1] - ends[0]) * static_cast<double>(done) / static_cast<double>(count - 1);
      if (*spacing == "RSQ") r = std::sqrt(r);
    }
    if (done > 0 && !(r - *touching > rows.back()[0])) lines.fail("the distances must rise");
    rows.push_back({r - *touching, parse_cell(cells[2]).value_or(0)});
  }
  if (static_cast<std::int64_t>(rows.size()) < count)
    lines.fail(fmt::format("the table ends after {} of its {} rows", rows.size(), count));
  return rows;
}

/// LAMMPS names the units in a table's first comment.
void refuse_lammps_units(const Lines& line) {
  const Cells words = split(line.text());
  const auto mark = std::find(words.begin(), words.end(), "UNITS:");
  if (words.end() - mark < 2 || mark[1] == "lj") return;
  line.fail(fmt::format("the table is in LAMMPS's units {}; convert it to lattice units",
                        in_quotes(mark[1])));
}

}  // namespace

Rows parse_potential(std::string_view text, const std::string& name, std::optional<double> touching,
                     Reading reading) {
  for (Lines lines(text, name); lines.next();) {
    if (reading == Reading::careful) refuse_lammps_units(lines);
    if (opens_lammps_table(lines)) return parse_lammps_table(lines, touching);
  }
  Rows rows;
  for (Lines lines(text, name); lines.next();) {
    const std::string_view line = lines.text();
    const bool comment = line[0] == '#' && !starts_with_error_cell(line, 1);
    const Cells cells = cells_of(line.substr(0, line.find(" #")));
    const std::size_t numbers = count_numbers(cells);
    if (rows.empty() && numbers == 0 && reading == Reading::careful) check_header(lines);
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
