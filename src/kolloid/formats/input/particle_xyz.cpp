// LBcuda's and LBsoft's input.xyz, and plain and extended XYZ.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

using Names = std::vector<std::string>;

struct Header {
  Names names;
  Vector origin{};
  std::optional<Vector> box;
  std::optional<PlaneOffset> plane;
};

/// The value of `key=value` or `key="a b c"` in a lower-case comment line.
std::optional<std::string_view> comment_value(std::string_view comment, std::string_view key) {
  for (auto at = comment.find(key); at != std::string_view::npos; at = comment.find(key, at + 1)) {
    std::string_view rest = trim(comment.substr(at + key.size()));
    const bool starts_word = at == 0 || comment[at - 1] == ' ' || comment[at - 1] == '\t';
    if (!starts_word || !starts_with(rest, "=")) continue;
    rest = trim(rest.substr(1));
    if (rest.find_first_of("\"'") == 0) return rest.substr(1, rest.find(rest.front(), 1) - 1);
    return rest.substr(0, rest.find_first_of(" \t"));
  }
  return std::nullopt;
}

std::vector<double> comment_numbers(std::string_view comment, std::string_view key,
                                    std::size_t count, const Lines& line) {
  const auto value = comment_value(comment, key);
  if (!value) return {};
  const Cells cells = split(*value);
  if (cells.size() != count || count_numbers(cells) != count) {
    line.fail(fmt::format("{} must hold {} numbers in quotes", key, count));
  }
  std::vector<double> numbers;
  for (const std::string_view cell : cells) numbers.push_back(parse_cell(cell).value_or(0));
  return numbers;
}

Names property_columns(std::string_view name, std::size_t width, const Lines& line) {
  Names names;
  if (is_among(name, "pos position positions")) names = {"x", "y", "z"};
  if (is_among(name, "velo vel velocity velocities")) names = {"vx", "vy", "vz"};
  if (is_among(name, "omega angular_velocity angularvelocity")) names = {"ox", "oy", "oz"};
  if (is_among(name, "map_shift periodic_image")) names = {"ix", "iy", "iz"};
  if (is_among(name, "semi_axes aspherical_shape"))
    names = {"semi_axis_x", "semi_axis_y", "semi_axis_z"};
  if (is_among(name, "orientation"))
    names = {"qx", "qy", "qz", "qw"};  // OVITO puts the scalar last
  if (width == 3 && is_among(name, "dipole dipoles dipole_orientation mu"))
    names = {"mux", "muy", "muz"};
  if (!usual_meaning(name).empty()) names = {std::string(name)};
  if (names.empty()) {  // the case may know it, as NAME or as NAME[1] and so on
    for (std::size_t n = 1; n <= width; ++n)
      names.push_back(width == 1 ? std::string(name) : fmt::format("{}[{}]", name, n));
  }
  if (names.size() != width) {
    line.fail(fmt::format("the property {} must have {} columns", in_quotes(name), names.size()));
  }
  return names;
}

Names extended_columns(std::string_view properties, const Lines& line) {
  const Cells parts = split(properties, ":");
  Names names;
  for (std::size_t i = 0; i < parts.size(); i += 3) {
    const auto width = i + 2 < parts.size() ? parse_integer(parts[i + 2]) : std::nullopt;
    if (!width || *width < 1 || *width > 1000 || names.size() > 1000) {
      line.fail(
          "Properties must be name:type:width triples for at most 1000 columns, as in "
          "species:S:1:pos:R:3");
    }
    const Names more = property_columns(parts[i], static_cast<std::size_t>(*width), line);
    names.insert(names.end(), more.begin(), more.end());
  }
  return names;
}

Names lbcuda_columns(const Cells& words, const Lines& line) {
  Names names{"", "x", "y", "z"};
  const Names known{"vx", "vy", "vz", "ox", "oy", "oz", "phi", "theta", "psi", "rad"};
  for (std::size_t i = 2; i < words.size(); ++i) {
    const auto found = std::find_if(known.begin(), known.end(), [&](const std::string& prefix) {
      return starts_with(words[i], prefix);
    });
    if (found == known.end()) {
      line.fail(
          fmt::format("unknown column {}; the names are {}", in_quotes(words[i]), join(known)));
    }
    names.push_back(*found);
  }
  return names;
}

Names plain_columns(const Cells& words, const ParticleRequest& request, const Lines& first_row) {
  const Cells cells = split(first_row.text());
  const auto first = parse_cell(cells.front());
  if (names_a_position(words, request)) {
    Names names(words.begin() + (words.front() == "#" ? 1 : 0), words.end());
    if (names.size() + 1 == cells.size() && !first) names.insert(names.begin(), "");
    if (names.size() == cells.size()) return names;
  }
  if (cells.size() == 3 && first) return {"x", "y", "z"};
  // LAMMPS writes the atom's type as its name.
  const bool named = !first || cells.front().find_first_not_of("0123456789") == std::string::npos;
  if (cells.size() > 4 || !named) {
    first_row.fail(
        "a row of plain XYZ is `name x y z`; for other columns, name them on the line "
        "after the count, as in Properties=species:S:1:pos:R:3:radius:R:1");
  }
  return {"", "x", "y", "z"};
}

/// `line` holds the comment, unless `comment` is empty.
Header read_header(const std::string& comment, const ParticleRequest& request, const Lines& line,
                   const Lines& first_row) {
  Header header;
  const Cells words = split(comment);
  if (words.size() >= 2 && words[0] == "read" && words[1] == "list") {
    header.names = lbcuda_columns(words, line);
    header.origin = {0.5, 0.5, 0.5};  // sites are numbered from 1
    return header;
  }
  const auto properties = comment_value(comment, "properties");
  header.names =
      properties ? extended_columns(*properties, line) : plain_columns(words, request, first_row);
  const std::vector<double> origin = comment_numbers(comment, "origin", 3, line);
  std::copy(origin.begin(), origin.end(), header.origin.begin());
  const std::vector<double> cell = comment_numbers(comment, "lattice", 9, line);
  if (cell.empty()) return header;
  header.box = Vector{cell[0], cell[4], cell[8]};
  for (std::size_t i = 0; i < 9; ++i) {
    // ASE leaves round-off in the cell that it builds from right angles.
    if (i % 4 == 0 || std::abs(cell[i]) <= 1e-9 * std::abs(cell[i / 3 * 4])) continue;
    if (i % 3 != 0 || header.plane) {
      line.fail("the Lattice is tilted; the box must be orthogonal, but for an offset along x");
    }
    header.plane = {static_cast<int>(i / 3), cell[i]};
  }
  return header;
}

Frame read_frame(Lines& lines, const ParticleRequest& request) {
  const std::int64_t count = read_count(lines);
  std::string comment;
  // A comment may be blank, and then the next line that is not is the first row.
  if (Lines ahead = lines; ahead.next()) {
    const Cells words = split(ahead.text());
    const bool blank = ahead.number() > lines.number() + 1 &&
                       ahead.text().find('=') == std::string_view::npos &&
                       (count == 0 || count_numbers(words) >= 2);
    if (!blank) {
      lines = ahead;
      comment = lower_case(lines.text());
    }
  }
  Frame frame;
  if (count == 0) return frame;
  Lines first_row = lines;
  next_row(first_row, 0, count);
  const Header header = read_header(comment, request, lines, first_row);
  const RowFormat format(header.names, request, lines);
  frame.box = header.box;
  frame.plane = header.plane;
  frame.unread = format.unread();
  for (std::int64_t row = 0; row < count; ++row) {
    next_row(lines, row, count);
    Vector& position = frame.spheres.emplace_back(format.read(split(lines.text()), lines)).position;
    for (std::size_t axis = 0; axis < 3; ++axis) position[axis] -= header.origin[axis];
  }
  return frame;
}

}  // namespace

Frame parse_xyz(Lines lines, const ParticleRequest& request) {
  Frame frame = read_frame(lines, request);
  while (lines.next()) {
    if (starts_with(lines.text(), "#")) continue;
    if (count_numbers(split(lines.text())) >= 3) {
      lines.fail(fmt::format("there are more rows than the count of {}; correct the count",
                             frame.spheres.size()));
    }
    frame = read_frame(lines, request);
  }
  return frame;
}

}  // namespace kolloid::detail
