#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "kolloid/case/validate.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/simulation/schedule.hpp"

namespace kolloid::detail {
namespace {

void validate_form(const std::string& path, const Schedule& schedule, std::size_t count) {
  const char* kind = count == 1 ? "one number" : "a vector, [x, y, z]";
  const std::vector<std::int64_t>& steps = schedule.steps;
  if (steps.empty()) {
    if (!schedule.values.empty()) throw InputError(path + "steps", "is required with `values`");
    if (schedule.amplitude.size() != count) {
      throw InputError(path + "amplitude", fmt::format("must be {}, as {} is", kind, schedule.key));
    }
    return;
  }
  if (!schedule.amplitude.empty()) {
    throw InputError(path + "amplitude", "cannot stand with `steps`; make it a second schedule");
  }
  if (std::adjacent_find(steps.begin(), steps.end(), std::greater_equal<>()) != steps.end()) {
    throw InputError(path + "steps", "must rise; for a jump, give two steps in a row");
  }
  const auto fits = [&](const std::vector<double>& value) { return value.size() == count; };
  if (schedule.values.size() != steps.size() ||
      !std::all_of(schedule.values.begin(), schedule.values.end(), fits)) {
    throw InputError(path + "values",
                     fmt::format("must have {} for each of the {} steps", kind, steps.size()));
  }
}

}  // namespace

void validate_schedules(const Case& settings) {
  const std::vector<Schedule>& all = settings.schedules;
  if (all.empty()) return;
  Case scratch = settings;
  std::set<const double*> tabulated;
  for (auto schedule = all.begin(); schedule != all.end(); ++schedule) {
    const std::string path = fmt::format("schedules.{}.", schedule - all.begin());
    const Target target = find_target(scratch, schedule->key);
    if (target.first == nullptr) {
      throw InputError(
          path + "key",
          fmt::format("{} is not a key of this case that can change. Those are gravity, "
                      "magnetic_field, fluid.body_force, fluid.pressure_gradient, "
                      "fluid.surface_tension, fluid.beta, fluid.evaporation.flux, a face's "
                      "velocity or density, as in domain.boundaries.y.high.velocity, a free "
                      "group's force or torque, as in particles.0.force, and a contact angle that "
                      "applies, as in particles.0.contact_angle",
                      in_quotes(schedule->key)));
    }
    validate_form(path, *schedule, target.count);
    if (!schedule->steps.empty() && !tabulated.insert(target.first).second) {
      throw InputError(path + "key", "has a schedule with `steps` already; join the two");
    }
  }
  Timeline timeline(settings);
  for (const auto extreme : {Timeline::Extreme::least, Timeline::Extreme::most}) {
    timeline.go_to(extreme);
    try {
      validate_ranges_and_faces(timeline.now());
    } catch (const InputError& error) {
      const auto cause = std::find_if(all.begin(), all.end(), [&](const Schedule& one) {
        return find_target(scratch, one.key).first == find_target(scratch, error.key()).first;
      });
      throw InputError(fmt::format("schedules.{}", cause - all.begin()),
                       fmt::format("it goes too far for {}", error.what()));
    }
  }
}

}  // namespace kolloid::detail
