#pragma once

#include <mpi.h>

#include <cstdint>
#include <optional>
#include <string>

#include "stopwatch.hpp"

namespace kolloid::driver {

/// From now on SIGTERM, SIGINT and SIGUSR1 ask for a stop, and a closed pipe or a limit on file
/// size is an error of the write, not the end of the process.
void catch_signals();

/// Lets the ranks agree to stop at one step. They ask each other a few times a second, however
/// long a step takes, because a collective in every step would limit scaling.
class StopPoll {
 public:
  /// `max_wall_time` is in seconds on `since_launch`.
  StopPoll(std::optional<double> max_wall_time, Stopwatch since_launch, MPI_Comm communicator);

  /// Steps to take before the next ask(). The same on every rank.
  [[nodiscard]] std::int64_t interval() const { return interval_; }

  /// Collective. The reason to stop, if there is one. `seconds_per_step` is the recent pace, and
  /// `reserve` the seconds that stopping is expected to take.
  std::optional<std::string> ask(double seconds_per_step, double reserve);

 private:
  std::optional<double> max_wall_time_;
  Stopwatch since_launch_;
  MPI_Comm communicator_;
  std::int64_t interval_ = 1;
};

}  // namespace kolloid::driver
