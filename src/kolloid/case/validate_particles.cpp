#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/case/keys.hpp"
#include "kolloid/case/validate.hpp"
#include "kolloid/core/constants.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/particles/bodies/reach.hpp"

namespace kolloid::detail {
namespace {

/// `extents` are how far the particle must be free to reach along each axis.
void validate_extents(const std::string& key, const Vec3& extents, const Domain& domain) {
  for (int axis = 0; axis < 3; ++axis) {
    // A particle must not share a link with its own periodic image.
    const double most = (domain.size[axis] - (domain.periodic(axis) ? 1 : 0)) / 2.0;
    if (most < 1) {
      throw InputError(
          key, fmt::format("a box {} site{} thick along {} cannot hold particles, which "
                           "are spheres; make it thicker than they are, or remove them",
                           domain.size[axis], domain.size[axis] == 1 ? "" : "s", axis_names[axis]));
    }
    if (extents[axis] > most) {
      throw InputError(
          key, fmt::format("{}must be at most {} to fit the side of {} along {}, but is "
                           "{:.6g}; make the particles smaller or the box larger",
                           key.find("spread") == std::string::npos ? "" : "the largest radius ",
                           most, domain.size[axis], axis_names[axis], extents[axis]));
    }
  }
}

/// Along a periodic axis a particle may turn any way. Between faces it needs just `between_faces`.
Vec3 room_for(const Ellipsoid& shape, Vec3 between_faces, const Domain& domain) {
  for (int axis = 0; axis < 3; ++axis) {
    // Less the round-off of a rotation, so that a body may just fill the box.
    between_faces[axis] -= shape.round() ? 0 : 1e-9;
    if (domain.periodic(axis)) between_faces[axis] = shape.longest();
  }
  return between_faces;
}

/// `prefix` is that of the key `radius` or `semi_axes`. The orientation is not known yet.
void validate_size(const std::string& prefix, bool has_radius,
                   const std::optional<Vector>& semi_axes, const Ellipsoid& shape,
                   const Domain& domain) {
  if (has_radius && semi_axes)
    throw InputError(prefix + "semi_axes", "cannot stand with `radius`; remove one of them");
  validate_extents(prefix + (semi_axes ? "semi_axes" : "radius"),
                   room_for(shape, shape.shortest() * Vec3{1, 1, 1}, domain), domain);
}

void validate_spin(const std::string& key, const Vector& angular_velocity, double radius) {
  if (magnitude(angular_velocity) * radius < max_speed) return;
  throw InputError(key, fmt::format("must be below {:.6g}, for a surface speed below {}, but is "
                                    "{:.6g}",
                                    max_speed / radius, max_speed, magnitude(angular_velocity)));
}

/// Its keys start at the sphere, so that a long list builds no key until one is at fault.
void validate_sphere(const ListedParticle& sphere, const Ellipsoid& shape, const Domain& domain) {
  if (has_own_size(sphere))
    validate_size("", sphere.radius.has_value(), sphere.semi_axes, shape, domain);
  for (int axis = 0; axis < 3; ++axis) {
    const double x = sphere.position[axis];

    if (!domain.periodic(axis) && (x < 0 || x > domain.size[axis])) {
      throw InputError("position", fmt::format("{} must be from 0 to {}, since that axis is not "
                                               "periodic, but is {}",
                                               axis_names[axis], domain.size[axis], x));
    }
  }

  if (sphere.angular_velocity)
    validate_spin("angular_velocity", *sphere.angular_velocity, shape.longest());

  double square = 0;
  for (const double part : sphere.orientation) square += part * part;
  if (!std::isnormal(square)) {
    throw InputError("orientation",
                     "must be a finite quaternion other than 0, such as [1, 0, 0, 0]");
  }
  const Vec3 extents = room_for(shape, shape.extents(), domain);
  for (int axis = 0; axis < 3; ++axis) {
    if (2 * extents[axis] <= domain.size[axis]) continue;
    throw InputError("orientation",
                     fmt::format("makes the particle span {:.6g} along {}, where the box has {}; "
                                 "turn it, or make it smaller or the box larger",
                                 2 * extents[axis], axis_names[axis], domain.size[axis]));
  }
}

/// A value that does not fit is likely to be in another code's units.
std::string cure_for_file(const std::string& property) {
  const std::string scale = ". The file must be in lattice units: `scale` multiplies its lengths";
  if (property == "position") return scale;
  return fmt::format(
      "{}`ignore: [{}]` leaves it out",
      property == "radius" || property == "semi_axes" ? scale + ", and " : ". In the group, ",
      property);
}

/// Gives the volume of the listed spheres.
double validate_list(const std::string& key, const ParticleGroup& group, const Case& settings) {
  double volume = 0;
  for (std::size_t i = 0; i < group.list.size(); ++i) {
    const Ellipsoid shape = shape_of(group, group.list[i]);
    try {
      if (!group.file.empty()) check_ranges("", sphere_keys(group.list[i], settings));
      validate_sphere(group.list[i], shape, settings.domain);
    } catch (const InputError& error) {
      if (group.file.empty()) {
        throw InputError(fmt::format("{}.list.{}.{}", key, i, error.key()),
                         std::string(error.what()).substr(error.key().size() + 2));
      }
      throw InputError(key + ".file", fmt::format("sphere {} of {}: {}{}", i + 1, group.file,
                                                  error.what(), cure_for_file(error.key())));
    }
    if (!group.list[i].angular_velocity && group.angular_velocity != Vector{}) {
      validate_spin(key + ".angular_velocity", group.angular_velocity, shape.longest());
    }
    volume += volume_of(shape);
  }
  return volume;
}

void validate_loads(const std::string& key, const ParticleGroup& group, bool dipoles_interact) {
  const bool prescribed = group.motion == ParticleGroup::Motion::prescribed;
  for (const auto& [name, load] :
       {std::pair{".force", group.force}, {".torque", group.torque}, {".dipole", group.dipole}}) {
    // A dipole that cannot move still acts on others.
    if (load == Vector{} || (dipoles_interact && std::string_view(name) == ".dipole")) continue;
    if (prescribed)
      throw InputError(key + name, "has no effect with `motion: prescribed`; remove one of them");
    if (!group.rotation && std::string_view(name) != ".force") {
      throw InputError(key + name, "has no effect with `rotation: false`; remove one of them");
    }
  }
}

/// A particle does not feel its own periodic images, so none may be in range.
void validate_range(const std::string& key, double range, const Case& settings) {
  const double longest = 2 * longest_semi_axis(settings.particles) + range;
  for (int axis = 0; axis < 3; ++axis) {
    if (!settings.domain.periodic(axis) || longest <= settings.domain.size[axis]) continue;
    throw InputError(key,
                     fmt::format("with the largest diameter it spans {}, more than the periodic "
                                 "side of {} along {}; shorten it, or enlarge the box",
                                 longest, settings.domain.size[axis], axis_names[axis]));
  }
}

void validate_potential(const std::string& key, const PairPotential& pair, const Case& settings) {
  const auto known = [&](std::int64_t group) {
    return group < static_cast<std::int64_t>(settings.particles.size());
  };
  if (pair.groups.size() != 2 || !std::all_of(pair.groups.begin(), pair.groups.end(), known)) {
    throw InputError(key + ".groups",
                     fmt::format("must name two of the {} groups, counted from 0, such as [0, 0]",
                                 settings.particles.size()));
  }
  const auto& table = pair.table;
  if (pair.potential == PairPotential::Kind::table) {
    const auto falls = [](const auto& a, const auto& b) {
      return !(a[0] < b[0] && std::isfinite((b[1] - a[1]) / (b[0] - a[0])));
    };
    if (table.size() < 2 || std::adjacent_find(table.begin(), table.end(), falls) != table.end()) {
      throw InputError(
          key + ".file",
          "must give two rows or more, finite and with rising gaps; in C++, set `table`");
    }
    if (range_of(pair) > table.back()[0]) {
      throw InputError(key + ".range",
                       fmt::format("must be at most the table's last gap, {}", table.back()[0]));
    }
  } else if (!pair.range || !table.empty()) {
    throw InputError(key + ".range", "a formula needs it, and no `table`");
  } else if (pair.potential == PairPotential::Kind::lennard_jones && pair.strength < 0) {
    throw InputError(key + ".strength", "is the depth of the well, so it must not be negative");
  }
  validate_range(key + ".range", range_of(pair), settings);
}

void validate_contact(const Interactions::Contact& contact) {
  for (const auto& [name, value] : {std::pair{"friction", contact.friction},
                                    {"rolling_friction", contact.rolling_friction},
                                    {"adhesion", contact.adhesion}}) {
    if (value == 0 || contact.stiffness > 0) continue;
    throw InputError(fmt::format("interactions.contact.{}", name),
                     "needs a repulsion to press against; raise `stiffness` above 0, or remove it");
  }
}

void validate_magnetism(const Case& settings) {
  const auto any_dipole = [&](auto can_answer) {
    return std::any_of(
        settings.particles.begin(), settings.particles.end(),
        [&](const ParticleGroup& group) { return group.dipole != Vector{} && can_answer(group); });
  };
  const auto moves = [](const ParticleGroup& g) { return g.motion == ParticleGroup::Motion::free; };
  if (const auto& dipoles = settings.interactions.dipoles) {
    if (!any_dipole(moves)) {
      throw InputError(
          "interactions.dipoles",
          "has no effect, since no free group has a `dipole`; add one, or remove this");
    }
    validate_range("interactions.dipoles.range", dipoles->range, settings);
  }
  if (any_dipole([&](const ParticleGroup& group) { return moves(group) && group.rotation; }))
    return;
  const char* problem =
      "has no effect, since no group that can turn has a `dipole`; add one, or remove the field";
  if (settings.magnetic_field != Vector{}) throw InputError("magnetic_field", problem);
  for (std::size_t n = 0; n < settings.schedules.size(); ++n) {
    if (settings.schedules[n].key == "magnetic_field")
      throw InputError(fmt::format("schedules.{}.key", n), problem);
  }
}

void validate_group(const std::string& key, const ParticleGroup& group, const Domain& domain) {
  if (group.radius != 0 || group.semi_axes) {
    validate_size(key + ".", group.radius != 0, group.semi_axes, shape_of(group), domain);
    if (group.spread > 0) {
      const Ellipsoid largest = largest_shape(group);
      validate_extents(key + ".spread",
                       room_for(largest, largest.shortest() * Vec3{1, 1, 1}, domain), domain);
    }
  } else if (group.list.empty() ||
             !std::all_of(group.list.begin(), group.list.end(), has_own_size)) {
    throw InputError(
        key + ".radius",
        "is required, from 1 to 1000, unless each listed sphere has its own; or give semi_axes");
  }
  validate_spin(key + ".angular_velocity", group.angular_velocity, shape_of(group).longest());
  if (group.file.empty() && (group.scale != 1 || !group.ignore.empty())) {
    throw InputError(key, "`scale` and `ignore` act only as read_case opens a `file`; remove them");
  }
}

const char* source_key(const ParticleGroup& group) {
  if (group.volume_fraction) return ".volume_fraction";
  if (group.count) return ".count";
  return group.file.empty() ? ".list" : ".file";
}

}  // namespace

void validate_particles(const Case& settings) {
  const Domain& domain = settings.domain;
  const auto box = static_cast<double>(Box{{}, domain.size}.volume());
  double volume = 0;
  double count = 0;
  bool random = false;  // only placing sets a limit
  for (std::size_t i = 0; i < settings.particles.size(); ++i) {
    const ParticleGroup& group = settings.particles[i];
    const std::string key = fmt::format("particles.{}", i);
    validate_source(key, group, settings);
    validate_group(key, group, domain);
    validate_loads(key, group, settings.interactions.dipoles.has_value());
    volume += validate_list(key, group, settings);
    count += static_cast<double>(group.list.size());
    // Only placing them shows what a share of a part of the box comes to.
    if (group.list.empty() && (group.count || !is_confined(group))) {
      const double each = mean_volume(group);
      const double spheres = group.count ? static_cast<double>(*group.count)
                                         : group.volume_fraction.value_or(0) * box / each;
      volume += spheres * each;
      count += spheres;
      random = random || spheres > 0;
    }
    // The slack lets fractions such as 0.3 and 0.25 add up to the limit.
    if (random && volume / box > max_volume_fraction + 1e-12) {
      throw InputError(key + source_key(group),
                       fmt::format("the volume fraction of all spheres must be at most {}, but is "
                                   "{:.4g}; use fewer spheres or a larger box, or list them all",
                                   max_volume_fraction, volume / box));
    }
    if (count > static_cast<double>(max_particles)) {
      throw InputError(key + source_key(group),
                       fmt::format("all groups together may have {} spheres, but have {:.0f}",
                                   max_particles, count));
    }
  }
  for (std::size_t n = 0; n < settings.interactions.pairs.size(); ++n) {
    validate_potential(fmt::format("interactions.pairs.{}", n), settings.interactions.pairs[n],
                       settings);
  }
  validate_contact(settings.interactions.contact);
  validate_magnetism(settings);
}

}  // namespace kolloid::detail
