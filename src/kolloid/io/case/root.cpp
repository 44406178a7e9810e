// The top level of a case, and its short sections.

#include <fmt/format.h>

#include <charconv>

#include "kolloid/io/case/sections.hpp"
#include "kolloid/simulation/validate.hpp"

namespace kolloid::detail {
namespace {

/// In the `units` block a bare number is in SI.
double read_si(const CaseValue& value, const Dimension& kind) {
  const Quantity given = value.quantity();
  if (given.unit && !given.unit->same_as(kind)) {
    value.fail(fmt::format("has the wrong kind of unit; use one like {}", kind.si));
  }
  return given.value;
}

Units read_units(const CaseValue& section) {
  section.allow(case_keys::units);
  const Units units{read_si(section.required("spacing", "1 um"), dimension::length),
                    read_si(section.required("time_step", "0.1 us"), dimension::time),
                    read_si(section.required("density", "1000 kg/m^3"), dimension::density)};
  validate_units(units);  // other values are divided by them
  return units;
}

std::uint64_t read_seed(const CaseValue& value) {
  const std::string& text = value.text();
  std::uint64_t seed = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (result.ec == std::errc{} && result.ptr == text.data() + text.size()) return seed;
  const std::int64_t spelled_otherwise = value.integer();
  if (spelled_otherwise < 0) value.fail("must be from 0 to 2^64 - 1, but is " + text);
  return static_cast<std::uint64_t>(spelled_otherwise);
}

Run read_run(const CaseValue& section) {
  section.allow(case_keys::run);
  Run run;
  run.steps = section.required("steps", "1000").integer(dimension::time);
  if (const CaseValue limit = section["max_wall_time"]; limit.filled()) {
    run.max_wall_time = limit.blame([&] { return parse_duration(limit.text()); });
  }
  return run;
}

Output read_output(const CaseValue& section) {
  section.allow(case_keys::output);
  Output output;
  if (section["directory"]) output.directory = section["directory"].text();
  for (const auto& [key, interval] : {std::pair{"snapshot_every", &output.snapshot_every},
                                      std::pair{"stats_every", &output.stats_every},
                                      std::pair{"checkpoint_every", &output.checkpoint_every}}) {
    if (section[key]) *interval = section[key].integer(dimension::time);
  }
  return output;
}

}  // namespace

Case read_tree(const YamlNode& tree, const std::filesystem::path& folder) {
  CaseContext context{folder, std::nullopt};
  const CaseValue root(&tree, "", context);
  if (!root.filled()) {
    root.fail("the file is empty; a case needs domain.size, fluid.model and run.steps");
  }
  root.allow(case_keys::root);
  Case settings;
  if (root["name"].filled()) settings.name = root["name"].text();
  if (root["units"].filled()) settings.units = context.units = read_units(root["units"]);
  root["precision"].read_choice(settings.precision);
  if (root["seed"]) settings.seed = read_seed(root["seed"]);

  // The model decides which keys of the other sections have an effect.
  const CaseValue fluid = root["fluid"];
  fluid.allow(case_keys::fluid);
  fluid.required("model", "colour_gradient").read_choice(settings.fluid.model);
  settings.domain = read_domain(root["domain"], settings.fluid.two_fluids());
  settings.fluid = read_fluid(fluid, settings.fluid.model, settings.domain.size);
  settings.particles = read_groups(root["particles"], settings);
  settings.interactions = read_interactions(root["interactions"]);
  settings.run = read_run(root["run"]);
  settings.output = read_output(root["output"]);
  validate(settings);
  return settings;
}

}  // namespace kolloid::detail
