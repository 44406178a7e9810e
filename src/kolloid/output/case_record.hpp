#pragma once

// The case.yaml of a results folder. Its comments hold the checksums of the inputs, so that a later
// case can be compared with it after those files have moved or changed.

#include <filesystem>

#include "kolloid/case/restart.hpp"

namespace kolloid::detail {

void write_case_record(const std::filesystem::path& directory, const Case& settings,
                       const CaseKeys& checksums);

/// The compared_keys() of the case that wrote the folder. Where a release has left no checksums
/// and its inputs are gone, those of `now` stand in.
CaseKeys recorded_keys(const std::filesystem::path& directory, const CaseKeys& now);

}  // namespace kolloid::detail
