#pragma once

#include "kolloid/boundary/shear.hpp"
#include "kolloid/simulation/schedule.hpp"

namespace kolloid::detail {

/// The shear that a case imposes, as it adds up step by step.
class ShearHistory {
 public:
  /// Adds up the steps before `step` again, so that no checkpoint need keep the sum.
  ShearHistory(const Case& settings, std::int64_t step);

  /// Absent unless the case has sliding planes, or sliding walls and `output.stress`.
  [[nodiscard]] const std::optional<ShearAxes>& axes() const { return axes_; }
  /// Between walls it is not on(), but has their offset and speed.
  [[nodiscard]] const Shear& now() const { return now_; }
  void advance();

 private:
  void read_speed();

  Timeline timeline_;
  std::optional<ShearAxes> axes_;
  std::int64_t step_ = 0;
  Shear now_;
};

}  // namespace kolloid::detail
