#pragma once

#include <cstdint>
#include <vector>

#include "kolloid/analysis/structure/site_box.hpp"

namespace kolloid::detail {

/// The flux through the `open` sites under a unit mean gradient along an axis, summed over the
/// sites. NaN if the solver has not converged within `most_rounds`.
double conduction(const SiteBox& box, const std::vector<std::uint8_t>& open, int axis,
                  int most_rounds = 2000);

}  // namespace kolloid::detail
