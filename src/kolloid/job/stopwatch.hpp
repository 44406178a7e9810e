#pragma once

#include <chrono>

namespace kolloid::detail {

class Stopwatch {
 public:
  explicit Stopwatch(double seconds_so_far = 0) : head_start_(seconds_so_far) {}

  [[nodiscard]] double seconds() const {
    return head_start_ + std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
  double head_start_;
};

}  // namespace kolloid::detail
