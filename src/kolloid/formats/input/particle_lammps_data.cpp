// LAMMPS data files, as read_data takes them and write_data and OVITO write them.

#include <fmt/format.h>

#include <map>

#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

Cells words_of(const Lines& line) { return split(line.text().substr(0, line.text().find('#'))); }

/// Moves to the next line that is more than a comment.
bool next_content(Lines& lines) {
  while (lines.next()) {
    if (!words_of(lines).empty()) return true;
  }
  return false;
}

/// The columns of each atom_style, up to z. Those that do not matter here are called `-`.
std::vector<std::string> columns_of(const Lines& title, std::size_t width) {
  const std::size_t mark = title.text().find('#');
  const Cells comment =
      mark == std::string_view::npos ? Cells{} : split(title.text().substr(mark + 1));
  const std::string style = comment.empty() ? "" : lower_case(comment[0]);
  std::string_view names;
  if (style == "atomic" || (style.empty() && width % 3 == 2)) names = "- - x y z";
  if (is_among(style, "charge bond angle molecular") || (style.empty() && width % 3 == 0)) {
    names = "- - - x y z";
  }
  if (style == "sphere") names = "- - diameter - x y z";
  if (style == "ellipsoid") names = "- - flag - x y z";
  if (style == "full") names = "- - - - x y z";
  if (style == "dipole") names = "- - - x y z - - -";
  if (names.empty()) {
    title.fail(
        "the atom style must be named, as in `Atoms # sphere`, and be one of atomic, sphere, "
        "ellipsoid, charge, dipole, bond, angle, molecular and full; or write a dump");
  }
  const Cells cells = split(names);
  std::vector<std::string> columns(cells.begin(), cells.end());
  if (width == columns.size() + 3) columns.insert(columns.end(), {"ix", "iy", "iz"});
  return columns;
}

class DataFile {
 public:
  explicit DataFile(Lines lines) : lines_(std::move(lines)) {}

  Frame read() {
    do {
      const std::string text = lower_case(lines_.text());
      const Cells words = split(std::string_view(text).substr(0, text.find('#')));
      if (words == Cells{"atoms"}) {
        atoms_ = read_section(count_);
      } else if (words == Cells{"velocities"}) {
        velocities_ = read_section(count_);
      } else if (words == Cells{"ellipsoids"}) {
        ellipsoids_ = read_section(ellipsoid_count_);
      } else if (atoms_.rows.empty()) {
        read_header(words);
      }
    } while (lines_.next());
    if (!atoms_.title) lines_.fail("this LAMMPS data file has no section `Atoms`; it is cut short");
    const std::vector<std::string> columns =
        columns_of(*atoms_.title, words_of(atoms_.rows.begin()->second).size());
    const bool flagged = columns[2] == "flag";
    const RowFormat format(columns, *atoms_.title);
    Frame frame{{}, length_};
    for (const auto& [id, row] : atoms_.rows) {
      ListedParticle& sphere = frame.spheres.emplace_back(format.read(words_of(row), row));
      for (int axis = 0; axis < 3; ++axis) sphere.position[axis] -= low_[axis];
      if (flagged && words_of(row)[2] != "0") read_shape(id, row, sphere);
      if (!velocities_.title) continue;
      const auto found = velocities_.rows.find(id);
      if (found == velocities_.rows.end())
        row.fail(fmt::format("`Velocities` lacks the id {}", id));
      read_speeds(found->second, sphere);
      if (flagged) sphere.angular_velocity.reset();  // it is an angular momentum, for another mass
    }
    return frame;
  }

 private:
  struct Section {
    std::optional<Lines> title;
    std::map<std::int64_t, Lines> rows;  ///< by id
  };

  [[nodiscard]] double number(std::string_view word) const {
    const auto value = parse_cell(word);
    if (!value) lines_.fail(in_quotes(word) + " is not a finite number");
    return *value;
  }

  void read_header(const Cells& words) {
    if (words.size() == 2 && words[1] == "atoms") count_ = read_count(words[0], lines_);
    if (words.size() == 2 && words[1] == "ellipsoids")
      ellipsoid_count_ = read_count(words[0], lines_);
    if (words.size() == 6 && words[3] == "xy") {
      for (int n = 0; n < 3; ++n) require_upright(number(words[n]), lines_);
    }
    for (int axis = 0; axis < 3; ++axis) {
      const std::string bound = std::string(1, "xyz"[axis]) + "lo";
      const std::string edge = std::string(1, "abc"[axis]) + "vec";
      if (words.size() == 4 && words[2] == bound) {
        low_[axis] = number(words[0]);
        length_[axis] = number(words[1]) - low_[axis];
      }
      if (words.size() == 5 && words[3] == "abc") low_[axis] = number(words[axis]);
      for (int n = 0; n < 3 && words.size() == 4 && words[3] == edge; ++n) {
        if (n == axis) length_[axis] = number(words[n]);
        if (n != axis) require_upright(number(words[n]), lines_);
      }
    }
  }

  /// From its title to its last row.
  Section read_section(std::int64_t count) {
    Section section{lines_, {}};
    if (count_ <= 0 || !(length_[0] > 0 && length_[1] > 0 && length_[2] > 0)) {
      lines_.fail(
          "the header must first give the count of `atoms`, and `xlo xhi` to `zlo zhi` in rising "
          "order");
    }
    for (std::int64_t row = 0; row < count; ++row) {
      const auto id = next_content(lines_) ? parse_integer(words_of(lines_)[0]) : std::nullopt;
      if (!id)
        lines_.fail(fmt::format("the section ends after {} of the {} atoms that the header counts",
                                row, count));
      if (!section.rows.emplace(*id, lines_).second)
        lines_.fail(fmt::format("the id {} is repeated", *id));
    }
    if (Lines ahead = lines_; next_content(ahead) && parse_cell(words_of(ahead)[0])) {
      ahead.fail(fmt::format("there are more rows than the count of {}; correct the count", count));
    }
    return section;
  }

  void read_shape(std::int64_t id, const Lines& atom, ListedParticle& particle) const {
    const auto found = ellipsoids_.rows.find(id);
    if (found == ellipsoids_.rows.end()) atom.fail(fmt::format("`Ellipsoids` lacks the id {}", id));
    const Lines& row = found->second;
    const Cells cells = words_of(row);
    if (cells.size() != 8 || count_numbers(cells) != cells.size()) {
      row.fail("expected `id shapex shapey shapez quatw quati quatj quatk`, but found " +
               in_quotes(row.text()));
    }
    const auto at = [&](std::size_t n) { return parse_cell(cells[n]).value_or(0); };
    particle.semi_axes = Vector{at(1) / 2, at(2) / 2, at(3) / 2};
    particle.orientation = {at(4), at(5), at(6), at(7)};
  }

  static void read_speeds(const Lines& row, ListedParticle& sphere) {
    const Cells cells = words_of(row);
    if ((cells.size() != 4 && cells.size() != 7) || count_numbers(cells) != cells.size()) {
      row.fail("expected `id vx vy vz`, and for spheres `wx wy wz`, but found " +
               in_quotes(row.text()));
    }
    const auto at = [&](std::size_t n) { return parse_cell(cells[n]).value_or(0); };
    sphere.velocity = Vector{at(1), at(2), at(3)};
    if (cells.size() == 7) sphere.angular_velocity = Vector{at(4), at(5), at(6)};
  }

  Lines lines_;
  std::int64_t count_ = 0, ellipsoid_count_ = 0;
  Vector low_{}, length_{};
  Section atoms_, velocities_, ellipsoids_;
};

}  // namespace

bool counts_atoms(const Lines& line) {
  const Cells words = words_of(line);
  if (words.size() != 2 || lower_case(words[1]) != "atoms" || !parse_cell(words[0])) return false;
  Lines ahead = line;
  for (int n = 0; n < 50 && ahead.next(); ++n) {
    const std::string text = lower_case(ahead.text());
    if (text.find("xlo") != std::string::npos || text.find("avec") != std::string::npos)
      return true;
  }
  return false;
}

Frame parse_lammps_data(Lines lines) { return DataFile(std::move(lines)).read(); }

}  // namespace kolloid::detail
