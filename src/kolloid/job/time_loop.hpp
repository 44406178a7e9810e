#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "kolloid/job/job.hpp"
#include "kolloid/job/stopwatch.hpp"
#include "kolloid/output/recorder.hpp"

namespace kolloid::detail {

/// Steps, and the seconds that they took without any output.
struct Pace {
  std::int64_t steps = 0;
  double seconds = 0;

  void operator+=(const Pace& more) {
    steps += more.steps;
    seconds += more.seconds;
  }

  /// Million site updates a second; 0 before the first step.
  [[nodiscard]] double mlups(const Index& size) const {
    const double updates = static_cast<double>(steps) * size[0] * size[1] * size[2];
    return seconds > 0 ? 1e-6 * updates / seconds : 0;
  }
};

struct Outcome {
  Pace pace;
  double output_seconds = 0;
  std::string stopped_by;  ///< if the run ended before run.steps
};

/// Collective. Steps and records until run.steps, or until a stop is asked for. Rank 0 calls
/// `warn`.
Outcome time_loop(Engine& engine, Recorder& recorder, const Case& settings,
                  const JobOptions& options, Stopwatch since_launch,
                  const std::function<void(const std::string&)>& warn);

}  // namespace kolloid::detail
