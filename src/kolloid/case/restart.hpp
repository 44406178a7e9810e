#pragma once

// What a restart holds a case to.

#include <string>
#include <utility>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Keys with their values, in order, such as ("fluid.beta", "0.7").
using CaseKeys = std::vector<std::pair<std::string, std::string>>;

/// The keys of case_to_yaml that a restart must not change: all but those that leave the state as
/// it is. Listed spheres (as `particles.N.list`), voxels and initial fields appear as checksums of
/// their content, so moving or renaming a file changes nothing. Reads all the geometry and initial
/// fields.
CaseKeys compared_keys(const Case& settings);

/// Throws an InputError with the first key at which `now`, the keys of `settings`, differs from
/// what `file` stored. A key that `before` lacks, as one that a later release has added, counts as
/// having had its default.
void require_same_case(const Case& settings, const CaseKeys& now, const CaseKeys& before,
                       const std::string& file);

}  // namespace kolloid::detail
