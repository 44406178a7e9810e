#include "kolloid/io/base/text.hpp"
#include "kolloid/io/case/sections.hpp"
#include "kolloid/io/input/voxel_file.hpp"
#include "kolloid/simulation/validate.hpp"

namespace kolloid::detail {
namespace {

Face read_face(const CaseValue& value, bool two_fluids) {
  using Type = Face::Type;
  Face face;
  if (value.is_map()) value.allow(case_keys::face);
  (value.is_map() ? value.required("type", "wall") : value).read_choice(face.type);
  const std::string on_this_face = std::string("on a face of type ") + name_of(face.type);

  if (face.type == Type::velocity) {
    face.velocity = value.required("velocity", "[0.01, 0, 0]").vector(dimension::velocity);
  } else {
    value["velocity"].read(face.velocity, dimension::velocity);
    value["velocity"].refuse_if(face.type != Type::wall && face.velocity != Vector{}, on_this_face);
  }
  read_wetting(value["contact_angle"], two_fluids, face.contact_angle);
  value["contact_angle"].refuse_if(face.type != Type::wall && face.contact_angle != 90,
                                   on_this_face);
  value["fluid"].refuse_if(face.type != Type::velocity, on_this_face);
  value["fluid"].read_choice(face.fluid);
  value["fluid"].refuse_if(!two_fluids && face.fluid != Face{}.fluid, with_one_fluid);
  value["density"].refuse_if(face.type != Type::pressure, on_this_face);
  if (value["density"]) face.density = value["density"].real(dimension::density);
  return face;
}

std::array<Face, 2> read_axis(const CaseValue& value, bool two_fluids) {
  if (!value) return {};
  if (!value.is_map() || (value["type"] && !value["low"] && !value["high"])) {
    const Face both = read_face(value, two_fluids);
    return {both, both};
  }
  value.allow(case_keys::axis);
  return {read_face(value.required("low", "wall"), two_fluids),
          read_face(value.required("high", "wall"), two_fluids)};
}

/// A signed byte, as LBPM writes its labels, is the same byte as its value plus 256.
int to_label(const CaseValue& place, std::optional<std::int64_t> number) {
  if (!number || *number < -128 || *number > 255) {
    place.fail("a label must be a whole number from 0 to 255, or from -128 for signed bytes");
  }
  return static_cast<int>(*number < 0 ? *number + 256 : *number);
}

Geometry read_geometry(const CaseValue& value, const Index& size, bool two_fluids) {
  value.allow(case_keys::geometry);
  Geometry geometry;
  const CaseValue file = value.required("file", "rock.raw");
  for (const CaseValue& label : value.required("solid", "[255]").items(256)) {
    geometry.solid.push_back(to_label(label, label.integer()));
  }

  const CaseValue angle = value["contact_angle"];
  if (!angle.is_map()) read_wetting(angle, two_fluids, geometry.contact_angle);
  if (angle.is_map() && value["contact_angles"])
    angle.fail("takes one angle beside contact_angles");
  const CaseValue by_label = angle.is_map() ? angle : value["contact_angles"];
  if (by_label.filled() && !by_label.is_map()) {
    by_label.fail("must give an angle for each label, such as {1: 60, 2: 120}");
  }
  for (const std::string& name : by_label.keys()) {
    const CaseValue entry = by_label[name];
    const auto [place, fresh] =
        geometry.contact_angles.emplace(to_label(entry, parse_integer(name)), 90);
    if (!fresh) entry.fail("repeats a label; keep one");
    read_wetting(entry, two_fluids, place->second);
  }

  geometry.file = file.input_file().string();
  geometry.labels = file.blame([&] { return open_voxels(geometry.file, size); });
  return geometry;
}

}  // namespace

Domain read_domain(const CaseValue& section, bool two_fluids) {
  section.allow(case_keys::domain);
  Domain domain;
  domain.size = section.required("size", "[64, 64, 64]").index(dimension::length);
  validate_size(domain.size);  // files are measured against it
  if (section["ranks"].filled()) domain.ranks = section["ranks"].index();
  const CaseValue boundaries = section["boundaries"];
  boundaries.allow(case_keys::boundaries);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    domain.boundaries[axis] = read_axis(boundaries[axis_names[axis]], two_fluids);
  }
  if (section["geometry"].filled()) {
    domain.geometry = read_geometry(section["geometry"], domain.size, two_fluids);
  }
  return domain;
}

}  // namespace kolloid::detail
