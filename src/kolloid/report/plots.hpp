#pragma once

// The plots of each section of the report. A section that does not apply has none.

#include "kolloid/report/findings.hpp"
#include "kolloid/report/svg_plot.hpp"

namespace kolloid::detail {

std::vector<Plot> morphology_plots(const Findings& findings);
std::vector<Plot> spectrum_plots(const Findings& findings);
std::vector<Plot> particle_plots(const Findings& findings);
std::vector<Plot> shear_plots(const Findings& findings);
/// One plot for each column, but one for the three components of a vector.
std::vector<Plot> stats_plots(const std::vector<StatsColumn>& columns);

}  // namespace kolloid::detail
