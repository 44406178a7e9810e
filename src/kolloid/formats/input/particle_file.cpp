#include "kolloid/formats/input/particle_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/hdf5/reader.hpp"
#include "kolloid/formats/input/particle_text.hpp"
#include "kolloid/formats/input/snapshot.hpp"

namespace kolloid::detail {
namespace {

/// Title lines may come before what marks a format.
Frame parse_any(const Lines& start) {
  Lines line = start;
  for (int titles = 0; titles < 1000; ++titles) {
    const std::string_view text = line.text();
    if (starts_with(lower_case(text), "item:")) return parse_lammps(line);
    if (counts_atoms(line)) return parse_lammps_data(line);
    const std::string_view bare = text.substr(0, text.find_first_of("#!"));
    if (parse_real(bare)) return parse_xyz(line);
    const Cells cells = split(bare, " \t,;|\"");
    const bool row = cells.size() >= 3 && count_numbers(cells) + 1 >= cells.size();
    if (row || !line.next()) break;
  }
  return parse_table(start);
}

void forget(ListedParticle& sphere, ParticleGroup::Property property) {
  using Property = ParticleGroup::Property;
  if (property == Property::velocity) sphere.velocity.reset();
  if (property == Property::angular_velocity) sphere.angular_velocity.reset();
  if (property == Property::orientation) sphere.orientation = ListedParticle{}.orientation;
  if (property == Property::radius) sphere.radius.reset();
  if (property == Property::contact_angle) sphere.contact_angle.reset();
  if (property == Property::semi_axes) sphere.semi_axes.reset();
  if (property == Property::image) sphere.image = {};
}

/// Throws if the spheres come from a larger box and some lie outside the domain, where wrapping
/// them would make another configuration.
void require_fit(const std::vector<ListedParticle>& spheres, const Vector& box, const Index& size,
                 const std::string& name) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto outside = [&](const ListedParticle& sphere) {
      return sphere.position[axis] < 0 || sphere.position[axis] > size[axis];
    };
    if (box[axis] > size[axis] + 0.5 && std::any_of(spheres.begin(), spheres.end(), outside)) {
      throw InputError(fmt::format(
          "{}: its spheres fill a box of {:g} x {:g} x {:g}, but the domain is {} x {} x {}; "
          "set domain.size to match, or turn the file into lattice units with `scale`",
          name, box[0], box[1], box[2], size[0], size[1], size[2]));
    }
  }
}

bool can_do_without_shapes(const ParticleRequest& request) {
  const auto& ignore = request.ignore;
  return request.has_radius ||
         std::count(ignore.begin(), ignore.end(), ParticleGroup::Property::semi_axes) > 0;
}

std::vector<ListedParticle> as_requested(Frame frame, const ParticleRequest& request,
                                         const std::string& name) {
  if (frame.spheres.empty())
    throw InputError(name + " lists no spheres; it must have at least one");
  const auto scale = [&](Vector& lengths) {
    for (double& length : lengths) length *= request.scale;
  };
  for (ListedParticle& sphere : frame.spheres) {
    scale(sphere.position);
    if (sphere.radius) *sphere.radius *= request.scale;
    if (sphere.semi_axes) scale(*sphere.semi_axes);
    for (const auto property : request.ignore) forget(sphere, property);
    if (sphere.semi_axes) sphere.radius.reset();
  }
  if (!frame.unread_shapes.empty() && !can_do_without_shapes(request) &&
      !std::all_of(frame.spheres.begin(), frame.spheres.end(),
                   [](const ListedParticle& sphere) { return sphere.radius.has_value(); })) {
    throw InputError(frame.unread_shapes);
  }
  if (frame.plane && frame.plane->offset != 0) {
    if (!request.take_offset) throw InputError(name + ": its box is tilted; it must be orthogonal");
    request.take_offset({frame.plane->axis, request.scale * frame.plane->offset});
  }
  if (frame.box) {
    scale(*frame.box);
    require_fit(frame.spheres, *frame.box, request.size, name);
  }
  return std::move(frame.spheres);
}

}  // namespace

std::vector<ListedParticle> parse_particles(std::string_view text, const std::string& name,
                                            const ParticleRequest& request) {
  Lines lines(text, name);
  if (!lines.next()) throw InputError(name + " is empty; it must list at least one sphere");
  return as_requested(parse_any(lines), request, name);
}

std::vector<ListedParticle> read_particle_file(const std::filesystem::path& file,
                                               const ParticleRequest& request) {
  if (is_hdf5(file)) return as_requested(read_snapshot_spheres(file), request, file.string());
  return parse_particles(read_text(file, max_particle_file_bytes), file.string(), request);
}

}  // namespace kolloid::detail
