#pragma once

#include <memory>
#include <vector>

#include "kolloid/selftest/speed/subject.hpp"

namespace kolloid::detail::selftest {

/// The cases of configs/paper, in a cube of this side and at their own concentrations. Their names
/// are such as "case 3c".
std::vector<Case> paper_cases(int side);

/// Collective. Whether each of them fits in the ranks' free memory, beside the ceiling's array.
bool paper_cases_fit(int side);

/// Collective. A side that fits, is too large for the caches, and takes seconds to time.
int side_for_timing();

struct Speed {
  double mlups;
  double share;               ///< of the ceiling's speed
  double gigabytes_a_second;  ///< that the ceiling moved, on all ranks together
};

/// Collective. The ceiling for a cube of this side, which is shared among the ranks.
std::unique_ptr<Subject> make_ceiling_for(int side);

/// Collective. Times a case and the ceiling in turns, and gives the medians.
Speed time_case(const Case& settings, Subject& ceiling);

}  // namespace kolloid::detail::selftest
