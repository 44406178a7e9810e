#include "kolloid/case/edit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "kolloid/case/input_files.hpp"
#include "kolloid/case/reader.hpp"
#include "kolloid/case/restart.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/simulation/schedule.hpp"

namespace kolloid::detail {
namespace {

void take_inputs(const Case& old, Case& fresh) {
  if (old.domain.geometry && fresh.domain.geometry) {
    fresh.domain.geometry->labels = old.domain.geometry->labels;
    fresh.domain.geometry->values = old.domain.geometry->values;
  }
  for (std::size_t n = 0; n < old.particles.size(); ++n) {
    if (old.particles[n].list.empty()) continue;
    fresh.particles.at(n).list = old.particles[n].list;
    fresh.particles[n].count.reset();
  }
  const std::vector<PairPotential>& known = old.interactions.pairs;
  for (std::size_t n = 0; n < fresh.interactions.pairs.size(); ++n) {
    PairPotential& pair = fresh.interactions.pairs[n];
    if (pair.potential != PairPotential::Kind::table) continue;
    const auto is_its_file = [&](const PairPotential& other) {
      // The gaps of a LAMMPS table depend on the groups' radii.
      return other.file == pair.file && !other.table.empty() &&
             (other.groups == pair.groups || pair.file.empty());
    };
    // A table that a program gave has no file, and is known by its place.
    const auto found = n < known.size() && is_its_file(known[n])
                           ? known.begin() + static_cast<std::ptrdiff_t>(n)
                           : std::find_if(known.begin(), known.end(), is_its_file);
    if (found != known.end()) {
      pair.table = found->table;
    } else {
      open_potential(fresh, n);
    }
  }
}

void refuse_what_a_table_sets(const Case& old, const Case& fresh) {
  Case before = without_lists(old);
  Case now = without_lists(fresh);
  for (std::size_t n = 0; n < now.schedules.size(); ++n) {
    const Schedule& schedule = now.schedules[n];
    const Target was = find_target(before, schedule.key);
    const Target is = find_target(now, schedule.key);
    if (schedule.steps.empty() || was.first == nullptr ||
        std::equal(is.first, is.first + is.count, was.first)) {
      continue;
    }
    throw InputError(schedule.key,
                     fmt::format("has no effect, since schedules.{} gives its values; "
                                 "change that schedule, or remove it",
                                 n));
  }
}

}  // namespace

Case as_simulated(Case settings) {
  const Output given = std::exchange(settings.output, {});
  settings.output.stress = given.stress;
  settings.output.fields = given.fields;
  settings.output.contacts = given.contacts;
  settings.run = {};
  return settings;
}

std::vector<std::string> keys_for_a_job(const Case& settings) {
  Case bare;
  bare.particles.resize(settings.particles.empty() ? 0 : 1);
  bare.run = settings.run;
  bare.output = settings.output;
  const CaseKeys heeded = flat_keys(as_simulated(bare), false);
  std::vector<std::string> keys;
  for (const auto& [key, value] : flat_keys(bare, false)) {
    const std::string* kept = value_of(heeded, key);
    if (kept == nullptr || *kept != value) keys.push_back(key);
  }
  return keys;
}

Case edited(const Case& settings, const std::vector<std::string>& overrides,
            const std::string& source) {
  if (overrides.empty()) return settings;
  YamlNode tree = parse_yaml(case_to_yaml(without_lists(settings)), source);
  const Case unchanged = read_values(tree, std::nullopt);
  apply_overrides(tree, overrides);
  Case fresh = read_values(tree, std::nullopt);
  for (std::size_t n = 0; n < fresh.particles.size(); ++n) {
    if (fresh.particles[n].list.empty()) continue;
    throw InputError(fmt::format("particles.{}.list", n),
                     "cannot change, since the particles are part of the state; start a new run");
  }
  if (!fresh.fluid.initial.file.empty())
    throw InputError("fluid.initial.file", "acts only at step 0; start a new run");
  require_same_state(fresh, flat_keys(fresh, true), flat_keys(unchanged, true), source);
  take_inputs(settings, fresh);
  validate(fresh);
  refuse_what_a_table_sets(settings, fresh);
  return fresh;
}

}  // namespace kolloid::detail
