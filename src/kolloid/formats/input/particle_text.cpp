#include "kolloid/formats/input/particle_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "kolloid/core/constants.hpp"

namespace kolloid::detail {
namespace {

enum Field : std::size_t {
  position = 0,
  velocity = 3,
  angular_velocity = 6,
  image = 9,
  quaternion = 12,
  phi = 16,
  theta,
  psi,
  radius,
  diameter,
  contact_angle,
  semi_axes,
  diameters = semi_axes + 3,
  field_count = diameters + 3
};

/// The headings of each field, reduced to letters and digits. The first is its name.
constexpr std::array<std::string_view, field_count> spellings{
    "x posx positionx xpos xposition centrex centerx points0",
    "y posy positiony ypos yposition centrey centery points1",
    "z posz positionz zpos zposition centrez centerz points2",
    "vx velx velocityx velocity0",
    "vy vely velocityy velocity1",
    "vz velz velocityz velocity2",
    "ox omegax wx angularvelocityx angularvelocity0",
    "oy omegay wy angularvelocityy angularvelocity1",
    "oz omegaz wz angularvelocityz angularvelocity2",
    "ix imagex image0 periodicimagex",
    "iy imagey image1 periodicimagey",
    "iz imagez image2 periodicimagez",
    "qw q0 quatw orientationw orientation0",
    "qx q1 quati orientationx orientation1",
    "qy q2 quatj orientationy orientation2",
    "qz q3 quatk orientationz orientation3",
    "phi",
    "theta",
    "psi",
    "radius r rad radii",
    "diameter d diam",
    "contactangle",
    "semiaxisx semiaxesx semiaxes0 semiaxisa asphericalshapex",
    "semiaxisy semiaxesy semiaxes1 semiaxisb asphericalshapey",
    "semiaxisz semiaxesz semiaxes2 semiaxisc asphericalshapez",
    "shapex cdiameter[1]",
    "shapey cdiameter[2]",
    "shapez cdiameter[3]"};

std::string_view name_of_field(std::size_t field) {
  return spellings[field].substr(0, spellings[field].find(' '));
}

std::optional<std::size_t> field_of(std::string_view heading) {
  // ParaView's name for the points of an XDMF file is empty.
  std::string word = is_among(heading, ":0 :1 :2") ? "points" : "";
  for (const char c : lower_case(heading)) {
    if (std::string_view(" \t_.-#:").find(c) == std::string_view::npos) word += c;
  }
  for (std::size_t field = 0; field < field_count; ++field) {
    if (is_among(word, spellings[field])) return field;
  }
  return std::nullopt;
}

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

RowFormat::RowFormat(const std::vector<std::string>& names, const Lines& header)
    : width_(names.size()), columns_(field_count) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::string& name = names[column];
    const auto field = field_of(name);
    if (!field) {
      // Passing over `radius (um)` would lose the radii without a word.
      if (field_of(name.substr(0, name.find_first_of("([/")))) {
        header.fail(
            fmt::format("the heading {} has a unit; values must be in lattice units, "
                        "under a bare name",
                        in_quotes(name)));
      }
      continue;
    }
    if (columns_[*field]) {
      header.fail(fmt::format("two columns give {}; keep one", name_of_field(*field)));
    }
    columns_[*field] = column;
  }
  for (const auto& [first, end] : {std::pair{position, velocity},
                                   {velocity, angular_velocity},
                                   {angular_velocity, image},
                                   {image, quaternion},
                                   {quaternion, phi},
                                   {semi_axes, diameters},
                                   {diameters, field_count}}) {
    const auto given = [](const auto& column) { return column.has_value(); };
    const bool any = std::any_of(columns_.data() + first, columns_.data() + end, given);
    for (std::size_t field = first; field < end; ++field) {
      if ((any || first == position) && !columns_[field]) {
        header.fail(fmt::format("there is no column {}; add it", name_of_field(field)));
      }
    }
  }
  const bool shaped = columns_[semi_axes] || columns_[diameters];
  for (const std::string& name : names) {
    if (!shaped && name == "c_shape[1]") {
      unread_shapes_ = header.located(
          "c_shape may hold diameters or semi-axes; name its columns shapex, shapey and shapez for "
          "diameters, or semi_axis_x and so on");
    }
    if (shaped && !columns_[quaternion] && starts_with(name, "c_") &&
        name.find("[4]") != std::string::npos) {
      unread_shapes_ = header.located(
          fmt::format("{} may end a quaternion, in either order; name its columns quatw, quati, "
                      "quatj and quatk",
                      in_quotes(name)));
    }
  }
  if (!unread_shapes_.empty()) columns_[semi_axes] = columns_[diameters] = std::nullopt;
}

std::string_view RowFormat::meaning(std::string_view heading) {
  const auto field = field_of(heading);
  return field ? name_of_field(*field) : std::string_view{};
}

bool RowFormat::names_a_position(const Cells& headings) {
  const auto has = [&](std::string_view axis) {
    return std::any_of(headings.begin(), headings.end(),
                       [&](std::string_view heading) { return meaning(heading) == axis; });
  };
  return has("x") && has("y") && has("z");
}

std::optional<double> RowFormat::number(std::size_t field, const Cells& cells,
                                        const Lines& row) const {
  if (!columns_[field]) return std::nullopt;
  const std::string_view cell = cells[*columns_[field]];
  if (cell.empty() && field >= radius) return std::nullopt;
  const auto value = parse_cell(cell);
  if (!value) {
    row.fail(fmt::format("{} is {}, which is not a finite number", name_of_field(field),
                         in_quotes(cell)));
  }
  return value;
}

std::optional<Vector> RowFormat::triple(std::size_t first, const Cells& cells,
                                        const Lines& row) const {
  if (!columns_[first]) return std::nullopt;
  Vector value{};
  for (std::size_t i = 0; i < 3; ++i) value[i] = number(first + i, cells, row).value_or(0);
  return value;
}

ListedParticle RowFormat::read(const Cells& cells, const Lines& row) const {
  if (cells.size() != width_) {
    row.fail(fmt::format("expected {} columns but found {} in {}", width_, cells.size(),
                         in_quotes(row.text())));
  }
  const auto get = [&](std::size_t field) { return number(field, cells, row); };
  ListedParticle sphere;
  sphere.position = triple(position, cells, row).value_or(Vector{});
  sphere.velocity = triple(velocity, cells, row);
  sphere.angular_velocity = triple(angular_velocity, cells, row);
  const Vector crossings = triple(image, cells, row).value_or(Vector{});
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (std::abs(crossings[axis]) > 1e9 || crossings[axis] != std::floor(crossings[axis])) {
      row.fail(fmt::format("{} must be a whole number within 1e9", name_of_field(image + axis)));
    }
    sphere.image[axis] = static_cast<int>(crossings[axis]);
  }
  if (columns_[quaternion]) {
    for (std::size_t i = 0; i < 4; ++i) sphere.orientation[i] = get(quaternion + i).value_or(0);
  } else if (columns_[phi] || columns_[theta] || columns_[psi]) {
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

void require_upright(double tilt, const Lines& line) {
  if (tilt != 0) line.fail("the box is triclinic; it must be orthogonal, with no tilt");
}

}  // namespace kolloid::detail
