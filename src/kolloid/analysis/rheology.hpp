#pragma once

// A viscosity or the moduli, from the history of the shear and its stress.

#include <optional>
#include <vector>

namespace kolloid::detail {

struct ShearSample {
  double step, rate, strain, stress;
};

/// A mean over parts of a run, with its standard error.
struct Estimate {
  double value, error;
};

struct SteadyShear {
  double first_step, last_step, rate;
  Estimate viscosity;
};

/// Over the last three quarters of the last stretch at one rate, in eight blocks. Absent if that
/// has under eight samples, or the rate is 0.
std::optional<SteadyShear> steady_shear(const std::vector<ShearSample>& samples);

struct OscillatingShear {
  double first_step, last_step, amplitude;
  Estimate storage, loss;
};

/// Cycle by cycle from `start` on, less the stress's drift, and without the first of three or more
/// cycles. Absent without two whole cycles of six samples each.
std::optional<OscillatingShear> oscillating_shear(const std::vector<ShearSample>& samples,
                                                  double start, double period);

}  // namespace kolloid::detail
