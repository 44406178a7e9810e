#include "kolloid/case/lbcuda/convert.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/case/keys.hpp"
#include "kolloid/case/lbcuda/input.hpp"
#include "kolloid/case/validate.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/input/particle_file.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/placement/placement.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;
using Notes = std::vector<std::string>;

InitialState start_of(const LbcudaInput& input, double side, Notes& notes) {
  InitialState initial;
  initial.velocity = input.velocity;
  if (!input.start_type)
    notes.emplace_back("The file has no start type, so this takes type 1, a drop.");
  Shape shape;
  shape.centre = {side / 2, side / 2, side / 2};
  shape.radius = side / 8;
  switch (const std::int64_t type = input.start_type.value_or(1)) {
    case 1:
      break;
    case 2:
      initial.fill = InitialState::Fill::red;
      shape = {Shape::Type::box,          Colour::blue, {}, 0, 2, {0, 0, side / 8},
               {side, side, 5 * side / 8}};
      break;
    case 5:
      shape.type = Shape::Type::cylinder;
      break;
    case 3:
    case 4:
      notes.push_back(fmt::format(
          "Start type {} reads LBcuda's private binary dumps, which Kolloid cannot read. This case "
          "starts from an even mixture instead; set fluid.initial.file to start from HDF5 fields.",
          type));
      [[fallthrough]];
    case 6:
      initial.fill = InitialState::Fill::mixed;
      initial.noise = 1e-4;
      return initial;
    default:
      throw InputError(fmt::format("the start type must be from 1 to 6, but is {}", type));
  }
  initial.shapes.push_back(shape);
  return initial;
}

ParticleGroup spheres_of(const LbcudaInput& input, const fs::path& folder, const Index& size,
                         Notes& notes) {
  ParticleGroup group;
  group.radius = 5.5;
  group.mass = 1500;
  group.janus = Janus{};
  group.rotation = input.rotation;
  group.force = input.force;
  if (input.rotation) group.torque = input.torque;
  if (group.torque != input.torque)
    notes.emplace_back("The torque: rotation is off, so it has no effect.");
  notes.emplace_back(
      "LBcuda's spheres are red on one half and blue on the other, with no set contact "
      "angles. Here the halves wet at 45 and 135 degrees.");
  notes.emplace_back(
      "LBcuda's spheres spin twice too fast and move in whole-site jumps, so trajectories will "
      "differ.");

  require_readable(folder / "input.xyz");
  group.file = fs::canonical(folder / "input.xyz").string();
  group.list = read_particle_file(group.file, {size});
  if (input.particle_count > static_cast<std::int64_t>(group.list.size())) {
    throw InputError(fmt::format("it asks for {} particles, but {} has {}", input.particle_count,
                                 group.file, group.list.size()));
  }
  group.list.resize(static_cast<std::size_t>(input.particle_count));
  return group;
}

/// The side of the cube that the spheres were placed in, at least.
double reach(const Case& settings) {
  double most = 0;
  for (const ParticleGroup& group : settings.particles) {
    for (const ListedParticle& sphere : group.list) {
      most = std::max(most, *std::max_element(sphere.position.begin(), sphere.position.end()));
    }
  }
  return std::floor(most + 0.5);
}

Case case_of(const LbcudaInput& input, const fs::path& file, int side, Notes& notes) {
  Case settings;
  settings.name = "LBcuda " + decode_text(file.filename().string(), "the file's name");
  settings.domain.size = {side, side, side};
  Fluid& fluid = settings.fluid;
  fluid.model = Fluid::Model::colour_gradient;
  for (const auto& [name, tau] : {std::pair{"tauR", input.tau.red}, {"tauB", input.tau.blue}}) {
    check_range(name, Key(name, tau, "").above(0.5, 1e6));
  }
  fluid.viscosity = {(input.tau.red - 0.5) / 3, (input.tau.blue - 0.5) / 3};
  fluid.density = input.density;
  fluid.surface_tension = 0.1;
  fluid.perturbation = Fluid::Perturbation::lbcuda;
  fluid.beta = 0.999;
  fluid.initial = start_of(input, side, notes);
  if (input.with_particles && input.particle_count > 0) {
    settings.particles.push_back(
        spheres_of(input, file.parent_path(), settings.domain.size, notes));
  }
  settings.interactions = {{10, 10.5 - 2 * 5.5}, std::nullopt};
  settings.run.steps = input.steps;
  settings.output.stats_every = input.print_every;
  settings.output.snapshot_every = input.snapshot_every;
  if (input.max_velocity) {
    notes.push_back(
        fmt::format("MAX_PARTICLE_VEL (max_vel) = {}: Kolloid caps no speed, and stops a run "
                    "that blows up.",
                    *input.max_velocity));
  }
  return settings;
}

/// Refuses here what `kolloid run` would refuse later.
void require_runnable(const Case& settings, Notes& notes) {
  const bool wrapped = reach(settings) > settings.domain.size[0] + 1;
  const std::string advice = fmt::format(
      "The centres in input.xyz reach {:g}, beyond --size {}, and are wrapped into the box; pass "
      "the size that LBcuda was compiled with.",
      reach(settings), settings.domain.size[0]);
  bool overlaps = false;
  try {
    validate(settings);
    overlaps = !place_particles(settings.domain, settings.fluid, settings.particles,
                                settings.interactions, settings.seed)
                    .warnings.empty();
  } catch (const InputError& error) {
    throw InputError(wrapped ? fmt::format("{}. {}", error.what(), advice) : error.what());
  }
  if (wrapped) notes.push_back(overlaps ? advice + " At this size some spheres overlap." : advice);
}

std::string line(const std::string& text, std::string_view comment) {
  return fmt::format("{:<38}  # {}\n", text, comment);
}

std::string comment_block(const std::string& note) {
  std::string text = "# -";
  std::size_t column = text.size();
  for (const std::string_view word : split(note)) {
    if (column + word.size() >= 100) {
      text += "\n#  ";
      column = 3;
    }
    text += " " + std::string(word);
    column += word.size() + 1;
  }
  return text + "\n";
}

std::string per_colour(const PerColour& value) {
  if (value.red == value.blue) return yaml_number(value.red);
  return fmt::format("{{red: {}, blue: {}}}", yaml_number(value.red), yaml_number(value.blue));
}

std::string shape_text(const Shape& shape) {
  const std::string place =
      shape.type == Shape::Type::box
          ? fmt::format("min: {}, max: {}", yaml_vector(shape.min), yaml_vector(shape.max))
          : fmt::format("centre: {}, radius: {}", yaml_vector(shape.centre),
                        yaml_number(shape.radius));
  return fmt::format("      - {{type: {}, fluid: {}, {}{}}}\n", name_of(shape.type),
                     name_of(shape.fluid), place,
                     shape.type == Shape::Type::cylinder ? ", axis: z" : "");
}

constexpr const char* compiled_in = "compiled into LBcuda";

std::string fluid_text(const Fluid& fluid, const LbcudaInput& input) {
  const InitialState& initial = fluid.initial;
  std::string text = "fluid:\n  model: colour_gradient\n";
  text += line("  viscosity: " + per_colour(fluid.viscosity), "(tau - 1/2) / 3");
  text += "  density: " + per_colour(fluid.density) + "\n";
  text += line("  surface_tension: " + yaml_number(fluid.surface_tension), compiled_in);
  text += line(fmt::format("  perturbation: {}", name_of(fluid.perturbation)),
               "the default, isotropic, has weaker spurious currents");
  text += line("  beta: " + yaml_number(fluid.beta), compiled_in);
  text += line("  initial:", fmt::format("start type {}", input.start_type.value_or(1)));
  text += fmt::format("    fill: {}\n", name_of(initial.fill));
  if (initial.fill == InitialState::Fill::mixed) {
    text += fmt::format("    red_fraction: {}\n    noise: {}\n", yaml_number(initial.red_fraction),
                        yaml_number(initial.noise));
  }
  text += "    velocity: " + yaml_vector(initial.velocity) + "\n";
  for (const Shape& shape : initial.shapes) text += "    shapes:\n" + shape_text(shape);
  return text + "\n";
}

std::string particles_text(const ParticleGroup& group, const Interactions::Contact& contact) {
  const Janus janus = group.janus.value_or(Janus{});
  std::string text = "particles:\n";
  text += line("  - radius: " + yaml_number(group.radius), compiled_in);
  text += line("    mass: " + yaml_number(group.mass.value_or(0)), compiled_in);
  text += line(fmt::format("    janus: {{cap_angle: {}, cap: {}, rest: {}}}", janus.cap_angle,
                           janus.cap, janus.rest),
               "for neutral spheres, write contact_angle: 90");
  text += "    file: " + yaml_string(group.file) + "\n";
  text += line(fmt::format("    count: {}", group.list.size()), "the first rows of the file");
  text += fmt::format("    rotation: {}\n    force: {}\n    torque: {}\n\ninteractions:\n",
                      group.rotation, yaml_vector(group.force), yaml_vector(group.torque));
  text += line(fmt::format("  contact: {{stiffness: {}, gap: {}}}", contact.stiffness, contact.gap),
               "from a centre distance of 10.5, as in LBcuda");
  return text + line("  lubrication: false", "as LBcuda ships; its paper has {cutoff: 0.6667}") +
         "\n";
}

std::string case_text(const Case& settings, const LbcudaInput& input, const Notes& notes) {
  std::string text = "# Converted from an LBcuda input by `kolloid convert`.\n";
  if (!notes.empty()) text += "#\n# Not carried over:\n";
  for (const std::string& note : notes) text += comment_block(note);
  text += "\nname: " + yaml_string(replace_all(settings.name, undecodable, "?")) + "\n\ndomain:\n";
  text += line(fmt::format("  size: [{0}, {0}, {0}]", settings.domain.size[0]),
               "from --size; periodic");
  text += "\nprecision: single\n\n" + fluid_text(settings.fluid, input);
  for (const ParticleGroup& group : settings.particles) {
    text += particles_text(group, settings.interactions.contact);
  }
  text += fmt::format("run:\n  steps: {}\n\noutput:\n", settings.run.steps);
  text += line(fmt::format("  stats_every: {}", settings.output.stats_every), "the print interval");
  return text + line(fmt::format("  snapshot_every: {}", settings.output.snapshot_every),
                     "the VTK interval; the first and last step are written too");
}

}  // namespace

std::string convert_lbcuda(const fs::path& file, int size) {
  check_range("--size", Key("--size", std::int64_t{size}, "").from(1, max_side));
  const LbcudaInput input = parse_lbcuda(read_text(file, std::size_t{1} << 20U), file.string());
  Notes notes = input.unread;
  try {
    const Case settings = case_of(input, file, size, notes);
    require_runnable(settings, notes);
    return case_text(settings, input, notes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} cannot be converted: {}", file.string(), error.what()));
  }
}

}  // namespace kolloid::detail
