#pragma once

// A case's lists of particles and tables of potentials as rows of numbers, for a checkpoint. Each
// row opens with the index of its group or pair.

#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

inline constexpr int list_columns = 22;
inline constexpr int potential_columns = 3;

/// What a particle leaves to its group is NaN.
std::vector<double> pack_lists(const Case& settings);
void unpack_lists(const std::vector<double>& rows, Case& settings);

std::vector<double> pack_potentials(const Case& settings);
void unpack_potentials(const std::vector<double>& rows, Case& settings);

}  // namespace kolloid::detail
