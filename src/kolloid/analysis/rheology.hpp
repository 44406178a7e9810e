#pragma once

// Viscosities or moduli, from the history of the shear and its stress.

#include <cmath>
#include <vector>

namespace kolloid::detail {

struct ShearSample {
  double step, rate, strain, stress;
  double n1, n2;  ///< the normal stress differences
};

/// A wave in the speed of a face, which goes on to the end of the run.
struct ShearWave {
  double start, period;
};

/// A mean over parts of a stretch, with its standard error.
struct Estimate {
  double value = NAN, error = NAN;
};

/// What a stretch at one rate or with one wave gives. The members of the other kind are NaN.
struct ShearResult {
  double first_step, last_step;
  double rate = NAN;
  double strain = NAN;  ///< from the first step to the last
  Estimate viscosity{};
  double period = NAN, amplitude = NAN;
  Estimate storage{}, loss{};
  Estimate n1{}, n2{};
  /// By how much the viscosity or |G*| changes over the stretch, relative to its mean, if that
  /// trend stands out from the scatter; and otherwise 0.
  double drift = 0;
};

/// In order. A stretch at one rate is measured over its last three quarters, in eight blocks, and
/// needs 11 samples. Each wave that starts opens a stretch, if all so far have one period. That is
/// measured cycle by cycle, less the stress's drift, and without the first of three or more cycles.
/// It needs two whole cycles of six samples each.
std::vector<ShearResult> measure_shear(const std::vector<ShearSample>& samples,
                                       std::vector<ShearWave> waves);

}  // namespace kolloid::detail
