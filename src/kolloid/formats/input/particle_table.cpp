// CSV and blank-separated columns.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

/// Cuts at each `delimiter` outside double quotes, and takes the quotes off.
Cells cut(std::string_view line, char delimiter) {
  Cells cells;
  bool quoted = false;
  for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') quoted = !quoted;
    if (i < line.size() && (quoted || line[i] != delimiter)) continue;
    std::string_view cell = trim(line.substr(start, i - start));
    start = i + 1;
    if (cell.empty() && delimiter == ' ') continue;
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"') {
      cell = trim(cell.substr(1, cell.size() - 2));
    }
    cells.push_back(cell);
  }
  return cells;
}

/// A blank stands for any run of spaces and tabs.
Cells cells_of(std::string_view line, char delimiter) {
  if (delimiter != ' ') return cut(line, delimiter);
  Cells cells;
  for (const std::string_view part : split(line, "\t")) {
    const Cells more = cut(part, ' ');
    cells.insert(cells.end(), more.begin(), more.end());
  }
  return cells;
}

/// What separates the numbers of a row.
char delimiter_of(std::string_view row) {
  for (const char delimiter : {';', '|', ' ', ','}) {
    const Cells cells = cells_of(row, delimiter);
    const auto loose_comma = [](std::string_view cell) {
      return !cell.empty() && cell.back() == ',';
    };
    if (delimiter == ' ' && std::any_of(cells.begin(), cells.end(), loose_comma)) continue;
    if (count_numbers(cells) >= 3) return delimiter;
  }
  for (const char delimiter : {';', ','}) {  // a damaged row
    if (count_numbers(cells_of(row, delimiter)) == 2) return delimiter;
  }
  return ' ';
}

/// Without the empty cells that a spreadsheet leaves beyond the first `width`.
Cells cells_of(std::string_view line, char delimiter, std::size_t width) {
  Cells cells = cells_of(line, delimiter);
  while (cells.size() > width && cells.back().empty()) cells.pop_back();
  return cells;
}

std::string_view without_comment(std::string_view line) {
  return trim(line.substr(0, std::min(line.find(" #"), line.find("\t#"))));
}

bool has_content(std::string_view line) {
  if (line.front() == '#') return starts_with_error_cell(line, 2);
  return line.find_first_not_of(",;| \t\"") != std::string_view::npos;
}

/// Two numbers are enough, so that a damaged first row is not passed over as a title.
bool looks_like_a_row(std::string_view line) {
  const Cells cells = cells_of(line, delimiter_of(line), 0);
  const std::size_t numbers = count_numbers(cells);
  return numbers >= 2 && 2 * numbers >= cells.size();
}

struct Layout {
  std::vector<std::string> names;
  char delimiter = ' ';
};

std::optional<Layout> as_header(std::string_view line, const ParticleRequest& request) {
  line = trim(line.substr(std::min(line.find_first_not_of("#%"), line.size())));
  for (const char delimiter : {';', ',', '|', '\t', ' '}) {
    // Tabs differ from blanks only where a heading has a space in it.
    if (delimiter == '\t' && line.find(' ') == std::string_view::npos) continue;
    const Cells cells = cells_of(line, delimiter, 0);
    if (names_a_position(cells, request)) return Layout{{cells.begin(), cells.end()}, delimiter};
  }
  return std::nullopt;
}

/// The header that pandas writes for a bare array: `0,1,2` or `0,1,2,3`, after an empty cell if the
/// rows have an index. Without that cell it could be a sphere, unless just the rows have decimals.
std::optional<Layout> as_numbered_header(const Lines& line) {
  const char delimiter = delimiter_of(line.text());
  Cells cells = cells_of(line.text(), delimiter, 0);
  Lines row = line;
  if (!row.next()) return std::nullopt;
  const Cells values = cells_of(row.text(), delimiter, 0);
  if (!cells.empty() && cells.front().empty()) cells.erase(cells.begin());
  const bool indexed = values.size() == cells.size() + 1;
  for (std::size_t n = 0; n < cells.size(); ++n) {
    if (parse_cell(cells[n]) != static_cast<double>(n)) return std::nullopt;
  }
  if (cells.size() < 3) return std::nullopt;
  const auto decimal = [](std::string_view cell) {
    return cell.find_first_of(".,eE") != std::string_view::npos;
  };
  const bool unlike = std::none_of(cells.begin(), cells.end(), decimal) &&
                      std::all_of(values.begin(), values.end(), decimal);
  if (cells.size() > 4 || (!indexed && !unlike)) {
    line.fail(fmt::format(
        "{} may be the header that pandas writes, which names no columns; put a header such as "
        "`x,y,z` in its place, or above it if it is a sphere",
        in_quotes(line.text())));
  }
  Layout layout{{"x", "y", "z", "r"}, delimiter};
  layout.names.resize(cells.size());
  if (indexed) layout.names.insert(layout.names.begin(), "");
  return layout;
}

/// Whether a header comes before any line that starts with a number, which makes this one a title.
bool header_follows(Lines line, const ParticleRequest& request) {
  for (int titles = 0; titles < 20; ++titles) {
    if (line.text().find_first_of("0123456789+-.") == 0 || !line.next()) break;
    if (as_header(line.text(), request)) return true;
  }
  return false;
}

/// A header in a comment may be spaced otherwise than its rows, and have more words, as in
/// `# columns: x y z in sites`.
Layout fitted_to(std::string_view row, Layout layout) {
  const std::size_t width = layout.names.size();
  if (cells_of(row, layout.delimiter, width).size() == width) return layout;
  layout.delimiter = delimiter_of(row);
  const auto known = [](const std::string& name) { return !usual_meaning(name).empty(); };
  const auto first = std::find_if(layout.names.begin(), layout.names.end(), known);
  const auto end = std::find_if_not(first, layout.names.end(), known);
  const bool prose =
      first == layout.names.begin() || std::prev(first)->find(':') != std::string::npos;
  if (prose && std::none_of(end, layout.names.end(), known) &&
      cells_of(row, layout.delimiter, 0).size() == static_cast<std::size_t>(end - first)) {
    layout.names = {first, end};
  }
  return layout;
}

/// The layout of a table whose first row is `row` and whose titles do not name x, y and z.
Layout without_header(const Lines& row, const std::optional<Lines>& title) {
  const std::string_view text = without_comment(row.text());
  const char delimiter = delimiter_of(text);
  const Cells cells = cells_of(text, delimiter, 0);
  if (title) {
    const Cells words = cells_of(title->text(), delimiter, 0);
    const auto heading = [](std::string_view word) {
      return !usual_meaning(word).empty() || lower_case(word) == "id";
    };
    if ((delimiter != ' ' && words.size() == cells.size()) ||
        std::any_of(words.begin(), words.end(), heading)) {
      title->fail(
          fmt::format("the header {} must name the columns x, y and z, in lattice units; or name "
                      "those in `columns.position`",
                      in_quotes(title->text())));
    }
  }
  if (cells.size() == 3) return {{"x", "y", "z"}, delimiter};
  if (cells.size() == 4) return {{"x", "y", "z", "r"}, delimiter};
  row.fail(fmt::format(
      "without a header a row is `x y z` or `x y z r`, but this has {} columns; "
      "add a header that names them{}",
      cells.size(), delimiter == ',' ? ", and use semicolons between decimal commas" : ""));
}

/// Tells 1,234 from 1.234 by holding a file to one decimal mark.
class DecimalMark {
 public:
  void check(const Cells& cells, const Lines& row) {
    for (const std::string_view cell : cells) {
      const std::size_t at = cell.find_first_of(".,");
      if (at == std::string_view::npos || !parse_cell(cell)) continue;
      decimals_ = decimals_ || cell.size() != at + 4 || parse_real(cell.substr(0, at)) == 0.0;
      if (mark_ != 0 && mark_ != cell[at]) {
        row.fail(in_quotes(cell) +
                 " is ambiguous, since the file has both decimal commas and "
                 "decimal points; use one, and no thousands separator");
      }
      mark_ = cell[at];
    }
  }

  /// Whether each number with a comma could as well be thousands.
  [[nodiscard]] bool doubtful_commas() const { return mark_ == ',' && !decimals_; }

 private:
  char mark_ = 0;
  bool decimals_ = false;
};

bool numbered_in_order(const std::vector<ParticleRow>& spheres) {
  const double first = spheres.front().position[0];
  for (std::size_t i = 0; i < spheres.size(); ++i) {
    if (spheres[i].position[0] != first + static_cast<double>(i)) return false;
  }
  return spheres.size() >= 3 && (first == 0 || first == 1);
}

/// A spreadsheet's row of totals or means, which says so in a cell.
bool is_summary(const Cells& cells) {
  return std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
    const std::string text = lower_case(cell);
    const Cells words = split(text, " :");
    return !words.empty() && words.size() <= 2 &&
           is_among(words.back(), "total totals sum subtotal mean average");
  });
}

/// Whether the last row holds the sums of the others. Three spheres at even steps from the origin
/// do that by chance.
bool ends_in_sums(const std::vector<ParticleRow>& spheres) {
  if (spheres.size() < 3) return false;
  std::array<double, 4> sums{};
  std::array<double, 4> last{};
  for (const ListedParticle& sphere : spheres) {
    for (std::size_t n = 0; n < 4; ++n) {
      sums[n] += last[n];
      last[n] = n < 3 ? sphere.position[n] : sphere.radius.value_or(0);
    }
  }
  bool even_steps = spheres.size() == 3;
  for (std::size_t n = 0; n < 4; ++n) {
    if (std::abs(last[n] - sums[n]) > 1e-4 * std::abs(sums[n])) return false;
    even_steps = even_steps && (n == 3 || spheres[1].position[n] == 2 * spheres[0].position[n]);
  }
  return !even_steps;
}

}  // namespace

Frame parse_table(Lines lines, const ParticleRequest& request) {
  std::optional<Layout> layout;
  std::optional<Lines> title;  // the header, if there is one
  for (int titles = 0;; ++titles) {
    const std::string_view text = without_comment(lines.text());
    auto header = as_header(text, request);
    if (!header && !layout && has_content(lines.text())) header = as_numbered_header(lines);
    if (header) {
      layout = std::move(header);
      title = lines;
    } else if (has_content(lines.text())) {
      if (layout || (looks_like_a_row(text) && !header_follows(lines, request))) break;
      title = lines;
    }
    if (titles == 1000 || !lines.next()) {
      lines.fail(
          "found no spheres; expected rows of `x y z [r]`, XYZ, or a LAMMPS dump or data file");
    }
  }
  const bool named = layout.has_value();
  const Lines first_row = lines;
  layout = named ? fitted_to(without_comment(lines.text()), *layout) : without_header(lines, title);
  const RowFormat format(layout->names, request, title.value_or(lines));
  const char delimiter = layout->delimiter;

  Frame frame;
  frame.unread = format.unread();
  DecimalMark mark;
  Lines last_row = lines;
  do {
    if (!has_content(lines.text())) continue;
    const std::string_view text = without_comment(lines.text());
    Cells cells = cells_of(text, delimiter, format.width());
    if (cells.size() != format.width() && delimiter == ' ' &&
        cut(text, '\t').size() == format.width()) {
      cells = cut(text, '\t');  // a cell is empty, or has a space in it
    }
    if (is_summary(cells)) continue;
    last_row = lines;
    mark.check(cells, lines);
    frame.spheres.push_back(format.read(cells, lines));
  } while (lines.next());
  if (delimiter == ',' && mark.doubtful_commas()) {
    first_row.fail(
        "the commas in quoted numbers may mark decimals or thousands; write decimal points and no "
        "thousands separator");
  }
  if (ends_in_sums(frame.spheres)) {
    last_row.fail(
        "this row holds the sums of those above it; remove it, or if it is a sphere, move it up");
  }
  if (!named && format.width() == 4 && !frame.spheres.empty() && numbered_in_order(frame.spheres)) {
    first_row.fail("the first column counts the rows; add the header `id x y z` or `x y z r`");
  }
  return frame;
}

}  // namespace kolloid::detail
