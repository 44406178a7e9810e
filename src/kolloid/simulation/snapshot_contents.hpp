#pragma once

#include <algorithm>

#include "kolloid/simulation/case.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {

inline constexpr std::array snapshot_fields{Output::Field::density, Output::Field::phase,
                                            Output::Field::velocity, Output::Field::solid};

inline std::string dataset_of(Output::Field field) {
  return std::string("/fluid/") + name_of(field);
}

inline bool is_in_snapshots(const Case& settings, Output::Field field) {
  const std::vector<Output::Field>& chosen = settings.output.fields;
  if (field == Output::Field::phase && !settings.fluid.two_fluids()) return false;
  return chosen.empty() || std::find(chosen.begin(), chosen.end(), field) != chosen.end();
}

inline int snapshot_site_bytes(const Case& settings) {
  const auto has = [&](Output::Field field) { return is_in_snapshots(settings, field) ? 1 : 0; };
  const int real = settings.precision == Precision::single_precision ? 4 : 8;
  return real * (has(Output::Field::density) + has(Output::Field::phase) +
                 3 * has(Output::Field::velocity)) +
         has(Output::Field::solid);
}

}  // namespace kolloid::detail
