#pragma once

// From a run's files to the rows of the tables.

#include "kolloid/report/findings.hpp"
#include "kolloid/report/run_record.hpp"

namespace kolloid::detail {

/// The rows that one snapshot adds.
TableRows measure_snapshot(const std::filesystem::path& file, std::int64_t step,
                           const RunRecord& run);

/// Sets the rows of the displacements and the nematic order, from all snapshots and frames.
void measure_frames(const std::filesystem::path& directory, const Index& size, const RunRecord& run,
                    TableRows& rows);

/// The rows of stats.csv that have a shear and its stress.
NumberTable shear_history(const NumberTable& stats);

/// A row for each stretch at one rate or with one wave.
std::string measure_rheology(const NumberTable& stats, const RunRecord& run);

}  // namespace kolloid::detail
