#include "kolloid/job/stop_poll.hpp"

#include <algorithm>
#include <array>

#include "kolloid/halo/collective.hpp"

namespace kolloid::detail {
namespace {

constexpr double seconds_between_asks = 0.1;

}  // namespace

StopPoll::StopPoll(std::optional<double> max_wall_time, Stopwatch since_launch,
                   MPI_Comm communicator)
    : max_wall_time_(max_wall_time), since_launch_(since_launch), communicator_(communicator) {}

std::string StopPoll::ask(std::string own_reason, double seconds_per_step, double reserve) {
  std::array<double, 3> most{own_reason.empty() ? -1.0 : rank_in(communicator_), seconds_per_step,
                             since_launch_.seconds() + reserve};
  check_mpi(
      MPI_Allreduce(MPI_IN_PLACE, most.data(), most.size(), MPI_DOUBLE, MPI_MAX, communicator_),
      "MPI_Allreduce");
  const auto [asking_rank, pace, earliest_end] = most;
  // Growing by steps keeps one fast measurement from causing a long silence.
  const double longest = 4.0 * static_cast<double>(interval_);
  interval_ = static_cast<std::int64_t>(
      pace > 0 ? std::clamp(seconds_between_asks / pace, 1.0, longest) : 1.0);

  if (asking_rank >= 0) {
    broadcast(own_reason, static_cast<int>(asking_rank), communicator_);
    return own_reason;
  }
  const bool late =
      max_wall_time_ && earliest_end + pace * static_cast<double>(interval_) >= *max_wall_time_;
  return late ? "run.max_wall_time" : "";
}

}  // namespace kolloid::detail
