#include "kolloid/case/keys.hpp"

namespace kolloid::detail {
namespace {

Dimension dimension_of(const std::string& key) {
  const std::string name = key.substr(key.rfind('.') + 1);
  if (name == "gravity") return dimension::acceleration;
  if (name == "magnetic_field") return dimension::magnetic_field;
  if (name == "body_force" || name == "pressure_gradient") return dimension::body_force;
  if (name == "surface_tension") return dimension::surface_tension;
  if (name == "velocity") return dimension::velocity;
  if (name == "density") return dimension::density;
  if (name == "force") return dimension::force;
  return name == "torque" ? dimension::torque : dimension::none;
}

bool is_angle(const std::string& key) {
  return key.find("contact_angle") != std::string::npos || key.find("janus") != std::string::npos;
}

}  // namespace

// clang-format off
Table schedule_keys(const Schedule& schedule, const Case& /*whole*/) {
  const Dimension kind = dimension_of(schedule.key);
  const auto spelling = is_angle(schedule.key) ? Key::Spelling::angle : Key::Spelling::plain;
  const Need table{!schedule.steps.empty(), "with `steps`"};
  const Need wave{!table.met, "without `steps`"};
  return {"schedule", {
    Key("key", schedule.key, "The whole path of the key that changes.").required("magnetic_field"),
    Key("steps", schedule.steps, "In rising order.").in(dimension::time).from(0, 1e15).if_given(),
    Key("values", schedule.values, "At those steps: linear between them, and constant beyond.")
        .in(kind).spelt(spelling).only(table).required("[0, 0.1]"),
    Key("amplitude", schedule.amplitude, "Adds amplitude × sin(2π step / period + phase).")
        .in(kind).spelt(spelling).only(wave).required("[0.01, 0, 0]"),
    Key("period", schedule.period, "In steps.")
        .in(dimension::time).from(2, 1e15).only(wave).required("2000"),
    Key("phase", schedule.phase, "In degrees.")
        .spelt(Key::Spelling::angle).from(-360, 360).only(wave),
    Key("start", schedule.start, "The wave is 0 before this step, and counts its steps from it.")
        .in(dimension::time).from(0, 1e15).only(wave)}};
}
// clang-format on

}  // namespace kolloid::detail
