#pragma once

#include <optional>

#include "kolloid/analysis/statistics.hpp"
#include "kolloid/analysis/stress.hpp"
#include "kolloid/analysis/totals.hpp"
#include "kolloid/boundary/boundaries.hpp"
#include "kolloid/simulation/case.hpp"
#include "kolloid/simulation/saved_state.hpp"

namespace kolloid::detail {

/// Turns sums over the domain into the statistics that apply to the case.
Statistics summarise(const Case& settings, std::int64_t step, const FluidTotals& fluid,
                     const std::optional<WallForces>& walls,
                     const std::optional<ParticleTotals>& particles);

/// Adds the stress, if the case asks for it, and the shear that goes with it.
void add_rheology(const Case& settings, const std::optional<StressSums>& sums,
                  const ShearHistory& shear, Statistics& statistics);

void add_tallies(const Case& settings, const Tallies& tallies, Statistics& statistics);

}  // namespace kolloid::detail
