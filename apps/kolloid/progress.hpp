#pragma once

#include <functional>
#include <string>
#include <utility>

#include "kolloid/job/job.hpp"

namespace kolloid::driver {

/// Prints to standard output at once. A log that cannot be written does not end a run.
void say(const std::string& text);

/// Whether standard output can redraw a line.
bool on_terminal();

/// A bar that is redrawn on a terminal, and a plain line now and then in a log.
class Progress {
 public:
  Progress(std::function<void(const std::string&)> print, bool terminal)
      : print_(std::move(print)), terminal_(terminal), next_update_(terminal ? 0 : 2) {}

  /// Shows the step if it is time to, or if it is the final one.
  void update(const JobProgress& now);

  /// Ends the bar's line, so that a message starts on its own.
  void end_line();

 private:
  std::function<void(const std::string&)> print_;
  bool terminal_;
  bool line_open_ = false;
  double next_update_;  ///< in seconds
};

}  // namespace kolloid::driver
