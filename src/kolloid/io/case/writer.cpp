#include "kolloid/io/case/writer.hpp"

#include <fmt/format.h>

#include "kolloid/io/base/text.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

using Kind = YamlNode::Kind;

/// A map under construction.
class Map {
 public:
  Map() { node_.kind = Kind::map; }

  Map& text(const std::string& key, std::string value) {
    YamlNode child;
    child.kind = Kind::scalar;
    child.text = std::move(value);
    return add(key, std::move(child));
  }
  Map& real(const std::string& key, double value) { return text(key, yaml_number(value)); }
  Map& whole(const std::string& key, std::int64_t value) {
    return text(key, std::to_string(value));
  }
  Map& vector(const std::string& key, const Vector& value) { return text(key, yaml_vector(value)); }
  Map& map(const std::string& key, const Map& value) { return add(key, value.node_); }
  Map& list(const std::string& key, std::vector<YamlNode> items) {
    YamlNode child;
    child.kind = Kind::list;
    child.children = std::move(items);
    return add(key, std::move(child));
  }
  [[nodiscard]] const YamlNode& node() const { return node_; }

 private:
  Map& add(const std::string& key, YamlNode child) {
    child.key = key;
    node_.children.push_back(std::move(child));
    return *this;
  }

  YamlNode node_;
};

std::string yaml_index(const Index& value) {
  return fmt::format("[{}, {}, {}]", value[0], value[1], value[2]);
}

Map face_map(const Face& face, bool two_fluids) {
  using Type = Face::Type;
  Map map;
  map.text("type", name_of(face.type));
  if (face.type != Type::pressure) map.vector("velocity", face.velocity);
  if (face.type == Type::wall && two_fluids) map.real("contact_angle", face.contact_angle);
  if (face.type == Type::velocity && two_fluids) map.text("fluid", name_of(face.fluid));
  if (face.type == Type::pressure && face.density) map.real("density", *face.density);
  return map;
}

Map geometry_map(const Geometry& geometry, bool two_fluids) {
  std::vector<std::string> solid;
  solid.reserve(geometry.solid.size());
  for (const int label : geometry.solid) solid.push_back(std::to_string(label));
  Map map;
  map.text("file", yaml_string(geometry.file)).text("solid", "[" + join(solid) + "]");
  if (!two_fluids) return map;
  map.real("contact_angle", geometry.contact_angle);
  Map angles;
  for (const auto& [label, angle] : geometry.contact_angles)
    angles.real(std::to_string(label), angle);
  if (!geometry.contact_angles.empty()) map.map("contact_angles", angles);
  return map;
}

Map domain_map(const Domain& domain, bool two_fluids) {
  Map map;
  map.text("size", yaml_index(domain.size));
  if (domain.ranks) map.text("ranks", yaml_index(*domain.ranks));
  Map boundaries;
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.periodic(axis)) {
      boundaries.text(axis_names[axis], "periodic");
    } else {
      boundaries.map(axis_names[axis],
                     Map()
                         .map("low", face_map(domain.boundaries[axis][0], two_fluids))
                         .map("high", face_map(domain.boundaries[axis][1], two_fluids)));
    }
  }
  map.map("boundaries", boundaries);
  if (domain.geometry) map.map("geometry", geometry_map(*domain.geometry, two_fluids));
  return map;
}

Map shape_map(const Shape& shape) {
  Map map;
  map.text("type", name_of(shape.type)).text("fluid", name_of(shape.fluid));
  if (shape.type == Shape::Type::box) return map.vector("min", shape.min).vector("max", shape.max);
  map.vector("centre", shape.centre).real("radius", shape.radius);
  if (shape.type == Shape::Type::cylinder) map.text("axis", axis_names[shape.axis]);
  return map;
}

Map initial_map(const InitialState& initial, bool two_fluids) {
  using Fill = InitialState::Fill;
  Map map;
  if (initial.fields) {
    map.text("file", yaml_string(initial.file));
  } else {
    if (two_fluids) map.text("fill", name_of(initial.fill));
    if (two_fluids && (initial.fill == Fill::random || initial.fill == Fill::mixed)) {
      map.real("red_fraction", initial.red_fraction);
    }
    if (two_fluids && initial.fill == Fill::mixed) map.real("noise", initial.noise);
    map.vector("velocity", initial.velocity);
  }
  if (!two_fluids) return map;
  std::vector<YamlNode> shapes;
  shapes.reserve(initial.shapes.size());
  for (const Shape& shape : initial.shapes) shapes.push_back(shape_map(shape).node());
  return map.list("shapes", std::move(shapes));
}

Map fluid_map(const Fluid& fluid) {
  Map map;
  map.text("model", name_of(fluid.model)).text("collision", name_of(fluid.collision));
  for (const auto& [key, value] :
       {std::pair{"viscosity", fluid.viscosity}, std::pair{"density", fluid.density}}) {
    if (value.red == value.blue) {
      map.real(key, value.blue);
    } else {
      map.map(key, Map().real("red", value.red).real("blue", value.blue));
    }
  }
  if (fluid.two_fluids()) {
    map.real("surface_tension", fluid.surface_tension);
    map.text("perturbation", name_of(fluid.perturbation)).real("beta", fluid.beta);
  }
  map.vector("body_force", fluid.body_force);
  return map.map("initial", initial_map(fluid.initial, fluid.two_fluids()));
}

void add_source(Map& map, const ParticleGroup& group) {
  if (group.volume_fraction) {
    map.real("volume_fraction", *group.volume_fraction);
  } else if (group.count) {
    map.whole("count", *group.count);
  } else if (!group.file.empty()) {
    map.text("file", yaml_string(group.file))
        .whole("count", static_cast<std::int64_t>(group.list.size()));
  } else {
    std::vector<YamlNode> spheres(group.list.size());
    for (std::size_t i = 0; i < spheres.size(); ++i) {
      spheres[i].kind = Kind::scalar;
      spheres[i].text = yaml_sphere(group.list[i]);
    }
    map.list("list", std::move(spheres));
  }
}

Map group_map(const ParticleGroup& group, bool two_fluids) {
  Map map;
  if (group.radius != 0) map.real("radius", group.radius);
  map.real(group.mass ? "mass" : "density", group.mass.value_or(group.density));
  if (two_fluids && group.janus) {
    const Janus& janus = *group.janus;
    map.map(
        "janus",
        Map().real("cap_angle", janus.cap_angle).real("cap", janus.cap).real("rest", janus.rest));
  } else if (two_fluids) {
    map.real("contact_angle", group.contact_angle);
  }
  map.text("motion", name_of(group.motion)).text("rotation", group.rotation ? "true" : "false");
  map.vector("velocity", group.velocity).vector("angular_velocity", group.angular_velocity);
  map.vector("force", group.force).vector("torque", group.torque);
  add_source(map, group);
  return map;
}

Map interactions_map(const Interactions& interactions) {
  Map map;
  const auto& contact = interactions.contact;
  map.map("contact", Map().real("stiffness", contact.stiffness).real("gap", contact.gap));
  if (!interactions.lubrication) return map.text("lubrication", "false");
  return map.map("lubrication", Map().real("cutoff", interactions.lubrication->cutoff));
}

/// `lead` starts the first line, and as many blanks start the others.
void emit(const YamlNode& node, std::string lead, std::string& text) {
  for (const YamlNode& child : node.children) {
    const bool item = node.kind == Kind::list;
    const std::string start = lead + (item ? "-" : child.key + ":");
    lead.assign(lead.size(), ' ');
    if (child.kind == Kind::scalar || child.children.empty()) {
      text += start + " " + (child.kind == Kind::scalar ? child.text : "[]") + "\n";
    } else if (item) {
      emit(child, start + " ", text);
    } else {
      text += start + "\n";
      emit(child, lead + "  ", text);
    }
  }
}

}  // namespace

std::string yaml_string(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const char* start = text.data();
    const char32_t code = take_utf8(text);
    // Decoding changes unusual spaces, and YAML takes some characters for line breaks.
    const bool unprintable = code < 0x20 || (code >= 0x7F && code <= 0xA0) || code == 0xFEFF ||
                             (code >= 0x2000 && code <= 0x202F && (code < 0x2010 || code > 0x2027));
    if (unprintable) {
      quoted += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      if (code == '"' || code == '\\') quoted += '\\';
      quoted.append(start, text.data());
    }
  }
  return quoted + '"';
}

std::string yaml_number(double value) {
  std::string text = fmt::format("{}", value);
  // YAML 1.1 readers, such as PyYAML, take 1e-05 for a word.
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

std::string yaml_vector(const Vector& value) {
  return fmt::format("[{}, {}, {}]", yaml_number(value[0]), yaml_number(value[1]),
                     yaml_number(value[2]));
}

std::string yaml_sphere(const ListedParticle& sphere) {
  std::string text = "{position: " + yaml_vector(sphere.position);
  if (sphere.velocity) text += ", velocity: " + yaml_vector(*sphere.velocity);
  if (sphere.angular_velocity)
    text += ", angular_velocity: " + yaml_vector(*sphere.angular_velocity);
  const Quaternion& q = sphere.orientation;
  text += fmt::format(", orientation: [{}, {}, {}, {}]", yaml_number(q[0]), yaml_number(q[1]),
                      yaml_number(q[2]), yaml_number(q[3]));
  if (sphere.radius) text += ", radius: " + yaml_number(*sphere.radius);
  if (sphere.contact_angle) text += ", contact_angle: " + yaml_number(*sphere.contact_angle);
  if (sphere.image != Index{}) text += ", image: " + yaml_index(sphere.image);
  return text + "}";
}

YamlNode case_tree(const Case& settings) {
  const bool two_fluids = settings.fluid.two_fluids();
  Map map;
  map.text("name", yaml_string(settings.name));
  if (const auto& units = settings.units) {
    map.map("units", Map()
                         .real("spacing", units->spacing)
                         .real("time_step", units->time_step)
                         .real("density", units->density));
  }
  map.map("domain", domain_map(settings.domain, two_fluids));
  map.text("precision", name_of(settings.precision)).text("seed", std::to_string(settings.seed));
  map.map("fluid", fluid_map(settings.fluid));
  std::vector<YamlNode> groups;
  groups.reserve(settings.particles.size());
  for (const ParticleGroup& group : settings.particles)
    groups.push_back(group_map(group, two_fluids).node());
  map.list("particles", std::move(groups));
  map.map("interactions", interactions_map(settings.interactions));
  Map run;
  run.whole("steps", settings.run.steps);
  if (settings.run.max_wall_time) run.real("max_wall_time", *settings.run.max_wall_time);
  const Output& output = settings.output;
  map.map("run", run)
      .map("output", Map()
                         .text("directory", yaml_string(output.directory))
                         .whole("snapshot_every", output.snapshot_every)
                         .whole("stats_every", output.stats_every)
                         .whole("checkpoint_every", output.checkpoint_every));
  return map.node();
}

std::string case_to_yaml(const Case& settings) {
  std::string text;
  emit(case_tree(settings), "", text);
  return text;
}

}  // namespace kolloid::detail
