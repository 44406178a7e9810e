#pragma once

// What the writer and the reader of checkpoints agree on. docs/output.md describes the format.

#include <cstdint>
#include <string>

#include "kolloid/boundary/reservoirs.hpp"
#include "kolloid/core/checksum.hpp"
#include "kolloid/simulation/case_names.hpp"
#include "kolloid/simulation/saved_state.hpp"

namespace kolloid::detail {

inline constexpr int checkpoint_format_version = 3;

/// Parts keys and values in /case. No value of a case holds it.
inline constexpr char case_separator = '\0';

inline std::string state_dataset(const FieldArray& array) { return "/state/" + array.name; }

inline std::string reservoir_dataset(int face) {
  return std::string("/reservoirs/") + axis_names[face / 2] + '_' + side_names[face % 2];
}

/// A reservoir's dataset is one site thick. This is where a part of the face's layer lies in it.
inline Box in_reservoir(int face, Box part) {
  if (part.empty()) return {};
  part.low[face / 2] = 0;
  part.high[face / 2] = 1;
  return part;
}

inline Index reservoir_size(int face, const Index& size) {
  return in_reservoir(face, {{}, size}).high;
}

/// Calls visit(attribute, value) for those of the root that version 3 has added.
template <class Visit>
void for_each_further_attribute(SharedState& state, const Visit& visit) {
  Travel& travel = state.travel ? *state.travel : state.travel.emplace();
  visit("shear_whole", travel.whole);
  visit("shear_fraction", travel.fraction);
  visit("shear_start", travel.start);
  visit("noise_salt", state.noise_salt);
  visit("inlets", state.inlets);
}

/// Calls visit(dataset, words) for each of the sums and the tallies.
template <class Visit>
void for_each_sum(std::int64_t format_version, SharedState& state, const Visit& visit) {
  if (format_version < 3) return;
  visit("/sums/wall_forces", state.sums.wall_forces);
  visit("/sums/stress", state.sums.stress);
  visit("/sums/evaporated", state.tallies.evaporated);
  visit("/sums/fed", state.tallies.fed);
  visit("/sums/due", state.tallies.due);
}

}  // namespace kolloid::detail
