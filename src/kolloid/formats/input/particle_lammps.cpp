// LAMMPS text dumps, of the styles `atom` and `custom`.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

struct Bounds {
  Vector low{};
  Vector length{};
  std::array<bool, 3> periodic{true, true, true};
};

Bounds read_bounds(const Cells& words, Lines& lines) {
  Bounds bounds;
  // In the general form, a row is an edge of the box and a coordinate of its corner.
  const bool general = words.size() > 3 && words[3] == "abc";
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (words.size() >= (general ? 8 : 6))
      bounds.periodic[axis] = words[words.size() - 3 + axis] == "pp";
    lines.next();
    const Cells cells = split(lines.text());
    const bool fits = general ? cells.size() == 4 : cells.size() == 2 || cells.size() == 3;
    if (!fits || count_numbers(cells) != cells.size()) {
      lines.fail(fmt::format("expected {} of the box, but found {}",
                             general ? "an edge and the origin" : "the low and high bound",
                             in_quotes(lines.text())));
    }
    const auto at = [&](std::size_t n) { return parse_cell(cells[n]).value_or(0); };
    for (std::size_t n = general ? 0 : 2; n < std::min<std::size_t>(cells.size(), 3); ++n) {
      if (!general || n != axis) require_upright(at(n), lines);
    }
    bounds.low[axis] = at(general ? 3 : 0);
    bounds.length[axis] = general ? at(axis) : at(1) - at(0);
    if (!std::isnormal(bounds.length[axis]) || bounds.length[axis] < 0) {
      lines.fail("the high bound of the box must be above the low one");
    }
  }
  return bounds;
}

struct Coordinate {
  bool scaled = false;
  bool unwrapped = false;
};

/// Renames the best of the columns x, xu, xs and xsu to x.
Coordinate choose_coordinate(std::vector<std::string>& names, char axis) {
  for (const std::string_view style : {"", "u", "s", "su"}) {
    const auto found = std::find(names.begin(), names.end(), axis + std::string(style));
    if (found == names.end()) continue;
    *found = std::string(1, axis);
    return {style.find('s') != std::string_view::npos, style.find('u') != std::string_view::npos};
  }
  return {};
}

void to_domain(ListedParticle& sphere, const std::array<Coordinate, 3>& style, const Bounds& bounds,
               const Lines& row) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double length = bounds.length[axis];
    double& x = sphere.position[axis];
    x = style[axis].scaled ? x * length : x - bounds.low[axis];
    if (style[axis].unwrapped) sphere.image[axis] = 0;
    const double crossings = std::floor(x / length);
    if (!(std::abs(crossings) < 1e9)) row.fail("the position is too far outside the box");
    if (!bounds.periodic[axis]) continue;
    x -= crossings * length;
    sphere.image[axis] += static_cast<int>(crossings);
  }
}

Frame read_atoms(const Cells& words, std::int64_t count, const Bounds& bounds, Lines& lines) {
  std::vector<std::string> names(words.begin() + 2, words.end());
  const std::array style{choose_coordinate(names, 'x'), choose_coordinate(names, 'y'),
                         choose_coordinate(names, 'z')};
  const RowFormat format(names, lines);
  const auto id_column =
      static_cast<std::size_t>(std::find(names.begin(), names.end(), "id") - names.begin());
  std::map<std::int64_t, ListedParticle> by_id;
  for (std::int64_t row = 0; row < count; ++row) {
    next_row(lines, row, count);
    const Cells cells = split(lines.text());
    if (lower_case(cells.front()) == "item:") {
      lines.fail(fmt::format("the frame ends after {} of the {} atoms that it counts", row, count));
    }
    ListedParticle sphere = format.read(cells, lines);
    to_domain(sphere, style, bounds, lines);
    const auto id = id_column < cells.size() ? parse_integer(cells[id_column]) : row;
    if (!id) lines.fail("the id must be a whole number, not " + in_quotes(cells[id_column]));
    if (!by_id.emplace(*id, sphere).second) lines.fail(fmt::format("the id {} is repeated", *id));
  }
  Frame frame;
  frame.unread_shapes = format.unread_shapes();
  frame.spheres.reserve(by_id.size());
  for (const auto& entry : by_id) frame.spheres.push_back(entry.second);
  return frame;
}

}  // namespace

Frame parse_lammps(Lines lines) {
  Frame frame;
  std::int64_t count = -1;  // until this frame gives it
  Bounds bounds;            // likewise with no length
  bool whole = false;
  do {
    if (starts_with(lines.text(), "#")) continue;
    const std::string item = lower_case(lines.text());
    const Cells words = split(item);
    if (words.size() < 2 || words[0] != "item:") {
      lines.fail(fmt::format("expected `ITEM:` but found {}; is NUMBER OF ATOMS right?",
                             in_quotes(lines.text())));
    }
    whole = words[1] == "atoms";
    if (whole) {
      if (count < 0 || bounds.length[0] == 0) {
        lines.fail("NUMBER OF ATOMS and BOX BOUNDS must come before ATOMS");
      }
      frame = read_atoms(words, count, bounds, lines);
      frame.box = bounds.length;
      count = -1;
      bounds = {};
    } else if (words[1] == "box") {
      bounds = read_bounds(words, lines);
    } else {  // TIMESTEP, TIME, UNITS and NUMBER OF ATOMS have one line each
      lines.next();
      if (words[1] == "number") count = read_count(lines);
    }
  } while (lines.next());
  if (!whole) lines.fail("the last frame has no `ITEM: ATOMS`; the file is cut short");
  return frame;
}

}  // namespace kolloid::detail
