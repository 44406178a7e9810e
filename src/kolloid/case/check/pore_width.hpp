#pragma once

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// The width of a geometry's channels or pores: the median length of the rows of open sites that
/// have a solid or a wall at both ends, along all three axes. 0 if there are none.
int pore_width(const Domain& domain);

}  // namespace kolloid::detail
