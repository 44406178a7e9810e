#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "kolloid/output/recorder.hpp"
#include "stopwatch.hpp"

namespace kolloid::driver {

/// Steps, and the seconds that they took without any output.
struct Pace {
  std::int64_t steps = 0;
  double seconds = 0;

  /// Million site updates a second; 0 before the first step.
  [[nodiscard]] double mlups(const Index& size) const {
    const double updates = static_cast<double>(steps) * size[0] * size[1] * size[2];
    return seconds > 0 ? 1e-6 * updates / seconds : 0;
  }
};

struct Outcome {
  Pace pace;
  double output_seconds = 0;
  std::optional<std::string> stopped_by;  ///< if the run ended before run.steps
};

/// Collective. Steps and records until run.steps, or until a stop is asked for.
Outcome time_loop(detail::Engine& engine, detail::Recorder& recorder, const Case& settings,
                  Stopwatch since_launch);

}  // namespace kolloid::driver
