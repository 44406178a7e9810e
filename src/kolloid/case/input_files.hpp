#pragma once

// Opens the files that a case names.

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// All of them. Sliding planes without an `offset` take that of a file. An error has the file's
/// key.
void open_files(Case& settings);

void open_potential(Case& settings, std::size_t pair);

/// Fills the group's `list` from its `file`, of which `count` may choose the first rows.
void open_particle_file(Case& settings, std::size_t group);

}  // namespace kolloid::detail
