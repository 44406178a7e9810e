#include <fmt/format.h>

#include "kolloid/io/base/text.hpp"
#include "kolloid/io/case/sections.hpp"
#include "kolloid/io/input/particle_file.hpp"

namespace kolloid::detail {
namespace {

ListedParticle read_sphere(const CaseValue& value, bool two_fluids) {
  ListedParticle sphere;
  if (value.is_list()) {
    sphere.position = value.vector(dimension::length);
    return sphere;
  }
  value.allow(case_keys::sphere);
  sphere.position = value.required("position", "[16, 16, 16]").vector(dimension::length);
  if (const auto given = value["velocity"]) sphere.velocity = given.vector(dimension::velocity);
  if (const auto given = value["angular_velocity"]) {
    sphere.angular_velocity = given.vector(dimension::angular_velocity);
  }
  if (const auto given = value["orientation"]) sphere.orientation = given.quaternion();
  if (const auto given = value["radius"]) sphere.radius = given.real(dimension::length);
  if (const auto given = value["contact_angle"]) {
    read_wetting(given, two_fluids, sphere.contact_angle.emplace());
  }
  if (const auto given = value["image"]) sphere.image = given.index();
  return sphere;
}

void read_from_file(const CaseValue& value, const Case& settings, ParticleGroup& group) {
  const CaseValue file = value["file"];
  group.file = file.input_file().string();
  group.list = file.blame([&] { return read_particle_file(group.file, settings.domain.size); });
  if (const CaseValue count = value["count"]) {
    const std::int64_t wanted = count.integer();
    if (wanted < 1 || wanted > static_cast<std::int64_t>(group.list.size())) {
      count.fail(fmt::format("must be from 1 to {}, the number of spheres in {}, but is {}",
                             group.list.size(), group.file, wanted));
    }
    group.list.resize(static_cast<std::size_t>(wanted));
  }
}

void read_source(const CaseValue& value, const Case& settings, ParticleGroup& group) {
  std::vector<std::string> sources;
  for (const std::string key : {"volume_fraction", "count", "file", "list"}) {
    if (value[key] && !(key == "count" && value["file"])) sources.push_back(key);
  }
  if (sources.empty()) value.fail("needs one of volume_fraction, count, file and list");
  if (sources.size() > 1) {
    value[sources.back()].fail("spheres come from one source; keep just one of " + join(sources));
  }
  const CaseValue source = value[sources.front()];
  if (sources.front() == "volume_fraction") {
    group.volume_fraction = source.real();
  } else if (sources.front() == "count") {
    group.count = source.integer();
  } else if (sources.front() == "file") {
    read_from_file(value, settings, group);
  } else {
    for (const CaseValue& item : source.items(case_limits::values)) {
      group.list.push_back(read_sphere(item, settings.fluid.two_fluids()));
    }
    if (group.list.empty()) source.fail("is empty; list a sphere, or remove the group");
  }
}

void read_surface(const CaseValue& value, bool two_fluids, ParticleGroup& group) {
  read_wetting(value["contact_angle"], two_fluids, group.contact_angle);
  const CaseValue janus = value["janus"];
  if (!janus || (!janus.is_map() && !janus.boolean())) return;
  janus.refuse_if(!two_fluids, with_one_fluid);
  value["contact_angle"].refuse_if(group.contact_angle != 90, "beside `janus`");
  if (janus.is_map()) janus.allow(case_keys::janus);
  Janus& faces = group.janus.emplace();
  janus["cap_angle"].read_angle(faces.cap_angle);
  janus["cap"].read_angle(faces.cap);
  janus["rest"].read_angle(faces.rest);
}

ParticleGroup read_group(const CaseValue& value, const Case& settings) {
  value.allow(case_keys::group);
  ParticleGroup group;
  value["density"].read(group.density, dimension::density);
  if (value["mass"]) group.mass = value["mass"].real(dimension::mass);
  value["density"].refuse_if(group.mass && group.density != 1, "beside `mass`");
  read_surface(value, settings.fluid.two_fluids(), group);
  value["motion"].read_choice(group.motion);
  if (value["rotation"]) group.rotation = value["rotation"].boolean();
  value["velocity"].read(group.velocity, dimension::velocity);
  value["angular_velocity"].read(group.angular_velocity, dimension::angular_velocity);
  value["force"].read(group.force, dimension::force);
  value["torque"].read(group.torque, dimension::torque);
  value["radius"].read(group.radius, dimension::length);
  // To validate(), a radius of 0 is one that is not given.
  if (value["radius"] && group.radius == 0)
    value["radius"].fail("must be from 1 to 1000, but is 0");
  read_source(value, settings, group);
  return group;
}

}  // namespace

std::vector<ParticleGroup> read_groups(const CaseValue& section, const Case& settings) {
  if (section.filled() && !section.is_list()) {
    section.fail("must be a list of groups; start each with a dash, as in `- radius: 5`");
  }
  std::vector<ParticleGroup> groups;
  std::size_t listed = 0;
  for (const CaseValue& value : section.items(case_limits::groups)) {
    groups.push_back(read_group(value, settings));
    if (groups.back().file.empty()) listed += groups.back().list.size();
    if (listed > case_limits::listed_spheres) {
      value["list"].fail(fmt::format("the limit is {} spheres in all lists; put them in a `file`",
                                     case_limits::listed_spheres));
    }
  }
  return groups;
}

Interactions read_interactions(const CaseValue& section) {
  section.allow(case_keys::interactions);
  Interactions interactions;
  const CaseValue contact = section["contact"];
  contact.allow(case_keys::contact);
  contact["stiffness"].read(interactions.contact.stiffness, dimension::stiffness);
  contact["gap"].read(interactions.contact.gap, dimension::length);

  const CaseValue lubrication = section["lubrication"];
  if (lubrication.is_map()) {
    lubrication.allow(case_keys::lubrication);
    Interactions::Lubrication law;
    lubrication["cutoff"].read(law.cutoff, dimension::length);
    interactions.lubrication = law;
  } else if (lubrication && !lubrication.boolean()) {
    interactions.lubrication.reset();
  }
  return interactions;
}

}  // namespace kolloid::detail
