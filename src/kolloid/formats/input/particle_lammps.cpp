// LAMMPS text dumps, of the styles `atom` and `custom`.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "kolloid/formats/input/lammps_box.hpp"
#include "kolloid/formats/input/particle_text.hpp"

namespace kolloid::detail {
namespace {

LammpsBox read_bounds(const Cells& words, Lines& lines) {
  LammpsBox bounds;
  // In the general form, a row is an edge of the box and a coordinate of its corner.
  const bool general = words.size() > 3 && words[3] == "abc";
  for (int axis = 0; axis < 3; ++axis) {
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
    for (int along = 0; along < 3 && general; ++along) {
      if (along != axis) bounds.tilt(axis, along, at(along), lines);
    }
    if (cells.size() == 3) bounds.tilt(axis, at(2), lines);
    bounds.low[axis] = at(general ? 3 : 0);
    bounds.length[axis] = general ? at(axis) : at(1) - at(0);
  }
  if (bounds.plane && !general) {  // the bounds are those of all its corners
    bounds.low[0] -= std::min(bounds.plane->offset, 0.0);
    bounds.length[0] -= std::abs(bounds.plane->offset);
  }
  for (const double length : bounds.length) {
    if (!std::isnormal(length) || length < 0)
      lines.fail("the high bound of the box must be above the low one");
  }
  return bounds;
}

struct Coordinate {
  bool scaled = false;
  bool unwrapped = false;
};

/// Renames the best of the columns x, xu, xs and xsu to x, unless the case has chosen one.
Coordinate choose_coordinate(std::vector<std::string>& names, std::size_t axis,
                             const std::vector<std::string>& chosen) {
  for (const std::string_view style : {"", "u", "s", "su"}) {
    const std::string name = "xyz"[axis] + std::string(style);
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end() || (axis < chosen.size() && lower_case(chosen[axis]) != name))
      continue;
    if (chosen.empty()) found->resize(1);
    return {style.find('s') != std::string_view::npos, style.find('u') != std::string_view::npos};
  }
  return {};
}

void to_domain(ListedParticle& sphere, const std::array<Coordinate, 3>& style,
               const LammpsBox& bounds, const Lines& row) {
  Vector& x = sphere.position;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    x[axis] = style[axis].scaled ? x[axis] * bounds.length[axis] : x[axis] - bounds.low[axis];
    if (style[axis].unwrapped) sphere.image[axis] = 0;
  }
  if (const auto& plane = bounds.plane; plane && style[0].scaled)
    x[0] += plane->offset * x[plane->axis] / bounds.length[plane->axis];
  bounds.wrap(sphere, row);
}

Frame read_atoms(const Cells& words, std::int64_t count, const LammpsBox& bounds,
                 const ParticleRequest& request, Lines& lines) {
  std::vector<std::string> names(words.begin() + 2, words.end());
  const auto chosen = request.group.columns.value_or(FileColumns{}).position;
  const std::array style{choose_coordinate(names, 0, chosen), choose_coordinate(names, 1, chosen),
                         choose_coordinate(names, 2, chosen)};
  const RowFormat format(names, request, lines);
  const auto id_column =
      static_cast<std::size_t>(std::find(names.begin(), names.end(), "id") - names.begin());
  std::map<std::int64_t, ParticleRow> by_id;
  for (std::int64_t row = 0; row < count; ++row) {
    next_row(lines, row, count);
    const Cells cells = split(lines.text());
    if (lower_case(cells.front()) == "item:") {
      lines.fail(fmt::format("the frame ends after {} of the {} atoms that it counts", row, count));
    }
    ParticleRow sphere = format.read(cells, lines);
    to_domain(sphere, style, bounds, lines);
    const auto id = id_column < cells.size() ? parse_integer(cells[id_column]) : row;
    if (!id) lines.fail("the id must be a whole number, not " + in_quotes(cells[id_column]));
    if (!by_id.emplace(*id, sphere).second) lines.fail(fmt::format("the id {} is repeated", *id));
  }
  Frame frame{{}, bounds.length, bounds.plane, format.unread()};
  frame.spheres.reserve(by_id.size());
  for (const auto& entry : by_id) frame.spheres.push_back(entry.second);
  return frame;
}

}  // namespace

Frame parse_lammps(Lines lines, const ParticleRequest& request) {
  Frame frame;
  std::int64_t count = -1;  // until this frame gives it
  LammpsBox bounds;         // likewise with no length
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
      frame = read_atoms(words, count, bounds, request, lines);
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
