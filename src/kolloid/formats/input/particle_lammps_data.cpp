// LAMMPS data files, as read_data takes them and write_data and OVITO write them.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "kolloid/formats/input/lammps_box.hpp"
#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

/// Moves to the next line that is more than a comment.
bool next_content(Lines& lines) {
  while (lines.next()) {
    if (!words_of(lines).empty()) return true;
  }
  return false;
}

/// An atom_style: its columns alone, and those that it adds to a hybrid.
struct AtomStyle {
  std::string_view names, alone, in_hybrid;
};

constexpr std::array atom_styles{
    AtomStyle{"atomic", "id type x y z", ""},
    AtomStyle{"charge", "id type charge x y z", "charge"},
    AtomStyle{"bond angle molecular", "id molecule type x y z", "molecule"},
    AtomStyle{"full", "id molecule type charge x y z", "molecule charge"},
    AtomStyle{"sphere", "id type diameter density x y z", "diameter density"},
    AtomStyle{"ellipsoid", "id type flag density x y z", "flag density"},
    AtomStyle{"dipole", "id type charge x y z mux muy muz", "charge mux muy muz"},
    AtomStyle{"oxdna", "id type x y z", ""}};

/// The styles in the comment of `Atoms`, without a suffix such as /kk.
std::vector<std::string> styles_of(const Lines& title) {
  const std::string text = lower_case(title.text());
  std::vector<std::string> styles;
  for (const std::string_view word :
       split(std::string_view(text).substr(std::min(text.find('#'), text.size())), "# \t")) {
    styles.emplace_back(word.substr(0, word.find('/')));
  }
  return styles;
}

const AtomStyle* find_style(std::string_view name) {
  const auto* found = std::find_if(atom_styles.begin(), atom_styles.end(),
                                   [&](const AtomStyle& one) { return is_among(name, one.names); });
  return found == atom_styles.end() ? nullptr : found;
}

/// A hybrid starts as `atomic` does. LAMMPS does not write which styles follow, but OVITO does.
Cells hybrid_columns(const Lines& title, std::size_t width, const ParticleRequest& request) {
  const std::vector<std::string> styles = styles_of(title);
  Cells columns = split(atom_styles[0].alone);
  bool known = styles.size() > 1;
  for (std::size_t n = 1; n < styles.size() && known; ++n) {
    const AtomStyle* part = find_style(styles[n]);
    known = part != nullptr;
    for (const std::string_view name : split(known ? part->in_hybrid : "")) {
      if (std::find(columns.begin(), columns.end(), name) == columns.end()) columns.push_back(name);
    }
  }
  if (known) return columns;
  if (request.needs_dipoles() && width >= columns.size() + 4) {
    title.fail(
        "its further columns may hold dipoles; name the styles in order, as in `Atoms # hybrid "
        "sphere dipole`, or add `ignore: [dipole]`");
  }
  columns.resize(std::max(width, columns.size()), "unnamed");
  return columns;
}

std::vector<std::string> columns_of(const Lines& title, std::size_t width,
                                    const ParticleRequest& request) {
  std::vector<std::string> styles = styles_of(title);
  if (styles.empty()) styles = {std::array{"charge", "", "atomic"}[width % 3]};
  const AtomStyle* style = find_style(styles[0]);
  if (style == nullptr && styles[0] != "hybrid") {
    title.fail(
        "the atom style must be named, as in `Atoms # sphere`, and be one of atomic, sphere, "
        "ellipsoid, charge, dipole, bond, angle, molecular, full and hybrid; or write a dump");
  }
  const Cells names =
      style != nullptr ? split(style->alone) : hybrid_columns(title, width, request);
  std::vector<std::string> columns(names.begin(), names.end());
  if (width == columns.size() + 3) columns.insert(columns.end(), {"ix", "iy", "iz"});
  return columns;
}

class DataFile {
 public:
  DataFile(Lines lines, const ParticleRequest& request)
      : lines_(std::move(lines)), request_(request) {}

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
    return frame(*atoms_.title);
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
    for (int axis = 0; axis < 3; ++axis) {
      const std::string bound = std::string(1, "xyz"[axis]) + "lo";
      const std::string edge = std::string(1, "abc"[axis]) + "vec";
      if (words.size() == 4 && words[2] == bound) {
        box_.low[axis] = number(words[0]);
        box_.length[axis] = number(words[1]) - box_.low[axis];
      }
      if (words.size() == 6 && words[3] == "xy") box_.tilt(axis, number(words[axis]), lines_);
      if (words.size() == 5 && words[3] == "abc") box_.low[axis] = number(words[axis]);
      for (int n = 0; n < 3 && words.size() == 4 && words[3] == edge; ++n) {
        if (n == axis) box_.length[axis] = number(words[n]);
        if (n != axis) box_.tilt(axis, n, number(words[n]), lines_);
      }
    }
  }

  [[nodiscard]] Frame frame(const Lines& title) const {
    std::vector<std::string> columns =
        columns_of(title, words_of(atoms_.rows.begin()->second).size(), request_);
    const auto place_of = [&](const char* name) {
      return static_cast<std::size_t>(std::find(columns.begin(), columns.end(), name) -
                                      columns.begin());
    };
    const std::size_t flag = place_of("flag");
    const bool flagged = flag < columns.size();
    const bool hybrid = columns[2] == "x" && columns.size() > 5 && columns[5] != "ix";
    // An ellipsoid's last three are an angular momentum, for another mass.
    const bool spins = !flagged && (!hybrid || place_of("diameter") < columns.size());
    if (flagged) columns[flag].clear();
    const RowFormat format(columns, request_, title);
    Frame frame{{}, box_.length, box_.plane, format.unread()};
    for (const auto& [id, row] : atoms_.rows) {
      ParticleRow& sphere = frame.spheres.emplace_back(format.read(words_of(row), row));
      for (int axis = 0; axis < 3; ++axis) sphere.position[axis] -= box_.low[axis];
      if (box_.plane) box_.wrap(sphere, row);
      if (flagged ? words_of(row)[flag] != "0" : ellipsoids_.rows.count(id) > 0)
        read_shape(id, row, sphere);
      if (!velocities_.title) continue;
      const auto found = velocities_.rows.find(id);
      if (found == velocities_.rows.end())
        row.fail(fmt::format("`Velocities` lacks the id {}", id));
      read_speeds(found->second, hybrid, sphere);
      if (!spins) sphere.angular_velocity.reset();
    }
    return frame;
  }

  /// From its title to its last row.
  Section read_section(std::int64_t count) {
    Section section{lines_, {}};
    if (count_ <= 0 || !(*std::min_element(box_.length.begin(), box_.length.end()) > 0)) {
      lines_.fail(
          "the header must first give the count of `atoms`, and `xlo xhi` to `zlo zhi` in rising "
          "order");
    }
    // LAMMPS passes over the line after a title, which may therefore name the columns.
    if (Lines ahead = lines_; count > 0 && next_content(ahead) &&
                              ahead.number() == lines_.number() + 1 &&
                              count_numbers(words_of(ahead)) == 0) {
      lines_ = ahead;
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

  void read_shape(std::int64_t id, const Lines& atom, ParticleRow& particle) const {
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
    particle.has_orientation = true;
  }

  static void read_speeds(const Lines& row, bool hybrid, ListedParticle& sphere) {
    const Cells cells = words_of(row);
    const bool fits = cells.size() == 4 || cells.size() == 7 || (hybrid && cells.size() > 4);
    if (!fits || count_numbers(cells) != cells.size()) {
      row.fail("expected `id vx vy vz`, and for spheres `wx wy wz`, but found " +
               in_quotes(row.text()));
    }
    const auto at = [&](std::size_t n) { return parse_cell(cells[n]).value_or(0); };
    sphere.velocity = Vector{at(1), at(2), at(3)};
    if (cells.size() == 7) sphere.angular_velocity = Vector{at(4), at(5), at(6)};
  }

  Lines lines_;
  const ParticleRequest& request_;
  std::int64_t count_ = 0, ellipsoid_count_ = 0;
  LammpsBox box_;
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

Frame parse_lammps_data(Lines lines, const ParticleRequest& request) {
  return DataFile(std::move(lines), request).read();
}

}  // namespace kolloid::detail
