#include "signals.hpp"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <system_error>

namespace kolloid::driver {
namespace {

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

}  // namespace

void catch_signals() {
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) handle(number, on_signal);
  for (const int number : {SIGPIPE, SIGXFSZ}) handle(number, SIG_IGN);
}

std::string received_signal() {
  const int number = received;
  if (number == 0) return "";
  return number == SIGTERM ? "SIGTERM" : number == SIGINT ? "SIGINT" : "SIGUSR1";
}

}  // namespace kolloid::driver
