#pragma once

#include <cstdint>
#include <string>

#include "stopwatch.hpp"

namespace kolloid::driver {

/// Prints to standard output at once. A log that cannot be written does not end a run.
void say(const std::string& text);

/// Such as "4.2 s", "3 min 07 s" or "26 h 05 min".
std::string duration_text(double seconds);

/// A bar that is redrawn on a terminal, and a plain line now and then in a log.
class Progress {
 public:
  Progress(std::int64_t first_step, std::int64_t last_step);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Ends the bar's line, so that an error starts on its own.
  ~Progress();

  /// Shows the step if it is time to, or if `final`.
  void update(std::int64_t step, double mlups, bool final);

 private:
  std::int64_t first_step_;
  std::int64_t last_step_;
  bool terminal_;
  bool line_open_ = false;
  Stopwatch clock_;
  double next_update_;  ///< seconds on `clock_`
};

}  // namespace kolloid::driver
