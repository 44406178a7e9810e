#include "kolloid/simulation/shear_history.hpp"

namespace kolloid::detail {

ShearHistory::ShearHistory(const Case& settings, std::int64_t step) : timeline_(settings) {
  now_.axis = sliding_axis(settings.domain);
  if (!now_.on() && !settings.output.stress) return;
  // Two walls that swing against each other have the same extremes, so look at them on the way.
  for (const std::int64_t sample : timeline_.telling_steps()) {
    timeline_.go_to(sample);
    if (!axes_) axes_ = shear_axes(timeline_.now().domain);
  }
  read_speed();
  while (axes_ && step_ < step) advance();
}

void ShearHistory::advance() {
  if (!axes_) return;
  now_ = now_.after(1);
  ++step_;
  if (!timeline_.is_constant()) read_speed();
}

void ShearHistory::read_speed() {
  if (!axes_) return;
  timeline_.go_to(step_);
  now_.speed = relative_speed(timeline_.now().domain, axes_->across, axes_->along);
}

}  // namespace kolloid::detail
