#pragma once

// What a job tells its log.

#include <string>
#include <utility>
#include <vector>

#include "kolloid/halo/message_route.hpp"
#include "kolloid/job/time_loop.hpp"

namespace kolloid::detail {

/// Such as "4.2 s", "3 min 07 s" or "26 h 05 min".
std::string duration_text(double seconds);

/// Of this call's steps, from 0 to 1.
double share_done(const JobProgress& progress);

/// Such as "step 200/1000 (20%), 31.4 MLUPS, 12.0 s left".
std::string progress_text(const JobProgress& progress);

/// The build, and the case's summary.
std::string opening_lines(const Case& settings, int ranks, const MessageRoute& route);

/// `phases` are those of the steps, in seconds.
std::string time_table(std::vector<std::pair<std::string, double>> phases, double set_up_seconds,
                       const Outcome& outcome, double total_seconds);

std::string closing_lines(const Case& settings, const JobOptions& options, const Outcome& outcome,
                          const JobResult& result);

}  // namespace kolloid::detail
