#include "stop_poll.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <system_error>

#include "kolloid/halo/collective.hpp"

namespace kolloid::driver {
namespace {

constexpr double seconds_between_asks = 0.1;

// Any thread may take a signal.
std::atomic<int> received{0};
std::atomic<std::time_t> first_interrupt{0};

void on_signal(int number) {
  received = number;
  if (number != SIGINT) return;
  // A second Ctrl-C ends the process. One that a launcher passes on twice does not.
  const std::time_t now = std::time(nullptr);
  std::time_t first = 0;
  if (!first_interrupt.compare_exchange_strong(first, now) && now > first + 1) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

void handle(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  if (sigaction(number, &action, nullptr) != 0) {
    throw std::system_error(errno, std::generic_category(), "sigaction");
  }
}

const char* name_of(int number) {
  return number == SIGTERM ? "SIGTERM" : number == SIGINT ? "SIGINT" : "SIGUSR1";
}

}  // namespace

void catch_signals() {
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) handle(number, on_signal);
  for (const int number : {SIGPIPE, SIGXFSZ}) handle(number, SIG_IGN);
}

StopPoll::StopPoll(std::optional<double> max_wall_time, Stopwatch since_launch,
                   MPI_Comm communicator)
    : max_wall_time_(max_wall_time), since_launch_(since_launch), communicator_(communicator) {}

std::optional<std::string> StopPoll::ask(double seconds_per_step, double reserve) {
  std::array<double, 3> most{static_cast<double>(received), seconds_per_step,
                             since_launch_.seconds() + reserve};
  detail::check_mpi(
      MPI_Allreduce(MPI_IN_PLACE, most.data(), most.size(), MPI_DOUBLE, MPI_MAX, communicator_),
      "MPI_Allreduce");
  const auto [signal, pace, earliest_end] = most;
  // Growing by steps keeps one fast measurement from causing a long silence.
  const double longest = 4.0 * static_cast<double>(interval_);
  interval_ = static_cast<std::int64_t>(
      pace > 0 ? std::clamp(seconds_between_asks / pace, 1.0, longest) : 1.0);

  if (signal != 0) return name_of(static_cast<int>(signal));
  if (max_wall_time_ && earliest_end + pace * static_cast<double>(interval_) >= *max_wall_time_) {
    return "run.max_wall_time";
  }
  return std::nullopt;
}

}  // namespace kolloid::driver
