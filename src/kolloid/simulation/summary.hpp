#pragma once

#include <optional>

#include "kolloid/analysis/statistics.hpp"
#include "kolloid/analysis/totals.hpp"
#include "kolloid/boundary/boundaries.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Turns sums over the domain into the statistics that apply to the case.
Statistics summarise(const Case& settings, std::int64_t step, const FluidTotals& fluid,
                     const WallForces& walls, const std::optional<ParticleTotals>& particles);

}  // namespace kolloid::detail
