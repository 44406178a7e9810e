#include "kolloid/formats/input/particle_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/core/constants.hpp"

namespace kolloid::detail {
namespace {

/// Rz(phi) Ry(psi) Rx(theta), as LBsoft and LBcuda have it.
Quaternion from_angles(double about_z, double about_y, double about_x) {
  const double cz = std::cos(about_z / 2);
  const double sz = std::sin(about_z / 2);
  const double cy = std::cos(about_y / 2);
  const double sy = std::sin(about_y / 2);
  const double cx = std::cos(about_x / 2);
  const double sx = std::sin(about_x / 2);
  return {cz * cy * cx + sz * sy * sx, cz * cy * sx - sz * sy * cx, cz * sy * cx + sz * cy * sx,
          sz * cy * cx - cz * sy * sx};
}

}  // namespace

std::optional<double> RowFormat::number(std::size_t meaning, const Cells& cells,
                                        const Lines& row) const {
  const auto& place = places_.of[meaning];
  if (!place || (cells[*place].empty() && meaning >= column::blockiness)) return std::nullopt;
  const auto value = parse_cell(cells[*place]);
  if (!value) {
    row.fail(fmt::format("{} is {}, which is not a finite number", name_of_column(meaning),
                         in_quotes(cells[*place])));
  }
  return value;
}

std::optional<Vector> RowFormat::triple(std::size_t first, const Cells& cells,
                                        const Lines& row) const {
  if (!places_.of[first]) return std::nullopt;
  Vector value{};
  for (std::size_t i = 0; i < 3; ++i) value[i] = number(first + i, cells, row).value_or(0);
  return value;
}

ParticleRow RowFormat::read(const Cells& cells, const Lines& row) const {
  using namespace column;
  if (cells.size() != width_) {
    row.fail(fmt::format("expected {} columns but found {} in {}", width_, cells.size(),
                         in_quotes(row.text())));
  }
  const auto get = [&](std::size_t meaning) { return number(meaning, cells, row); };
  ParticleRow sphere;
  sphere.position = triple(position, cells, row).value_or(Vector{});
  sphere.velocity = triple(velocity, cells, row);
  sphere.angular_velocity = triple(angular_velocity, cells, row);
  sphere.dipole = triple(dipole, cells, row);
  const Vector crossings = triple(image, cells, row).value_or(Vector{});
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (std::abs(crossings[axis]) > 1e9 || crossings[axis] != std::floor(crossings[axis])) {
      row.fail(fmt::format("{} must be a whole number within 1e9", name_of_column(image + axis)));
    }
    sphere.image[axis] = static_cast<int>(crossings[axis]);
  }
  const auto& has = places_.of;
  sphere.has_orientation = has[quaternion] || has[phi] || has[theta] || has[psi];
  if (has[quaternion]) {
    for (std::size_t i = 0; i < 4; ++i) sphere.orientation[i] = get(quaternion + i).value_or(0);
  } else if (sphere.has_orientation) {
    sphere.orientation =
        from_angles(get(phi).value_or(0), get(psi).value_or(0), get(theta).value_or(0));
  }
  sphere.radius = get(radius);
  if (const auto across = get(diameter); across && !sphere.radius) sphere.radius = *across / 2;
  sphere.contact_angle = get(contact_angle);
  // Zeros, or empty cells, leave it a sphere.
  const Vector halves = triple(semi_axes, cells, row).value_or(Vector{});
  const Vector wholes = triple(diameters, cells, row).value_or(Vector{});
  if (wholes != Vector{}) sphere.semi_axes = Vector{wholes[0] / 2, wholes[1] / 2, wholes[2] / 2};
  if (halves != Vector{}) sphere.semi_axes = halves;
  if (get(blockiness).value_or(2) != 2 || get(blockiness + 1).value_or(2) != 2) {
    row.fail(
        "this superquadric is no ellipsoid, whose blockiness is 2; for spheres of the file's "
        "radius, add `ignore: [semi_axes]`");
  }
  return sphere;
}

std::optional<double> parse_cell(std::string_view cell) {
  std::string pointed(cell);
  std::replace(pointed.begin(), pointed.end(), ',', '.');
  return parse_real(pointed);
}

std::size_t count_numbers(const Cells& cells) {
  const auto is_number = [](std::string_view cell) { return parse_cell(cell).has_value(); };
  return static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_number));
}

bool starts_with_error_cell(std::string_view line, std::size_t numbers) {
  const Cells cells = split(line, ",;\t");
  if (count_numbers(cells) < numbers || cells[0].size() < 2 || cells[0][0] != '#') return false;
  const char second = cells[0][1];
  return cells[0].find(' ') == std::string_view::npos &&
         (second == '#' || (second >= 'A' && second <= 'Z'));
}

std::int64_t read_count(const Lines& line) {
  return read_count(line.text().substr(0, line.text().find_first_of("#!")), line);
}

std::int64_t read_count(std::string_view word, const Lines& line) {
  const auto count = parse_integer(word);
  if (!count || *count < 0 || *count > max_particles) {
    line.fail(fmt::format("expected the count of spheres, from 0 to the limit of {}, but found {}",
                          max_particles, in_quotes(line.text())));
  }
  return *count;
}

void next_row(Lines& lines, std::int64_t row, std::int64_t count) {
  if (lines.next()) return;
  lines.fail(
      fmt::format("the file ends after {} of the {} spheres that its header counts; it is "
                  "cut short, or the count is wrong",
                  row, count));
}

}  // namespace kolloid::detail
