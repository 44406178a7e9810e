#pragma once

// check/: what `kolloid check` prints: a survey of the case, the numbers that follow from it, and
// warnings.

#include <string>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Lines that give the resolved values of a valid case, its dimensionless numbers, memory and size
/// on disk, and then its warnings. Throws an InputError if the case cannot run on `rank_count`
/// ranks. Reads all the geometry, so call it on one rank. Needs no Runtime.
std::string describe_case(const Case& settings, int rank_count);

/// Just the warnings.
std::vector<std::string> case_warnings(const Case& settings);

}  // namespace kolloid::detail
