#pragma once

// Opens the files that a case names.

#include "kolloid/case/restart.hpp"

namespace kolloid::detail {

/// All of them. Sliding planes without an `offset` take that of a file. An error has the file's
/// key. `stored` are the keys of the checkpoint that the run goes on from, if any: a file is then
/// read as the release that wrote it did.
void open_files(Case& settings, const CaseKeys& stored = {});

/// The particles' files must be open.
void open_potential(Case& settings, std::size_t pair, const CaseKeys& stored = {});

}  // namespace kolloid::detail
