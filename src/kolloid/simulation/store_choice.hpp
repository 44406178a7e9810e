#pragma once

#include <string>

#include "kolloid/lattice/fields.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// What in a case calls for stored populations, as a clause; or nothing if the moments serve it.
std::string why_populations(const Case& settings);

/// What the case's lattice holds, and in which store.
Contents contents_of(const Case& settings);

}  // namespace kolloid::detail
