#pragma once

#include <mpi.h>

#include <cstdint>
#include <optional>
#include <string>

#include "kolloid/job/stopwatch.hpp"

namespace kolloid::detail {

/// Lets the ranks agree to stop at one step. They ask each other a few times a second, however
/// long a step takes, because a collective in every step would limit scaling.
class StopPoll {
 public:
  /// `max_wall_time` is in seconds on `since_launch`.
  StopPoll(std::optional<double> max_wall_time, Stopwatch since_launch, MPI_Comm communicator);

  /// Steps to take before the next ask(). The same on every rank.
  [[nodiscard]] std::int64_t interval() const { return interval_; }

  /// Collective. A rank's reason to stop, or nothing if none has one. `seconds_per_step` is the
  /// recent pace, and `reserve` the seconds that stopping is expected to take.
  std::string ask(std::string own_reason, double seconds_per_step, double reserve);

 private:
  std::optional<double> max_wall_time_;
  Stopwatch since_launch_;
  MPI_Comm communicator_;
  std::int64_t interval_ = 1;
};

}  // namespace kolloid::detail
