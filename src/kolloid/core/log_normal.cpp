#include "kolloid/core/log_normal.hpp"

#include <cmath>

#include "kolloid/core/constants.hpp"

namespace kolloid::detail {
namespace {

constexpr double cut = 3;

/// The share of a normal distribution that lies below z.
double below(double z) { return 0.5 * std::erfc(-z / std::sqrt(2.0)); }

}  // namespace

LogNormal::LogNormal(double spread) : width_(spread) {
  for (int round = 0; round < 12 && spread > 1e-4; ++round) {
    width_ *= spread / std::sqrt(moment(2) / (moment(1) * moment(1)) - 1);
    median_ /= moment(1);
  }
}

double LogNormal::nth(std::uint64_t n) const {
  if (width_ == 0) return 1;
  // Steps of the golden ratio fill the interval from 0 to 1 evenly.
  const std::uint64_t place = 0x8000000000000000U + n * 0x9e3779b97f4a7c15U;
  const double wanted =
      below(-cut) + static_cast<double>(place) * 0x1p-64 * (below(cut) - below(-cut));
  double z = 0;
  for (int round = 0; round < 12; ++round)  // Newton's method
    z += (wanted - below(z)) * std::sqrt(2 * pi) * std::exp(0.5 * z * z);
  return median_ * std::exp(width_ * clamped(z, -cut, cut));
}

double LogNormal::least() const { return median_ * std::exp(-cut * width_); }

double LogNormal::most() const { return median_ * std::exp(cut * width_); }

double LogNormal::moment(int power) const {
  if (width_ == 0) return 1;
  const double shift = power * width_;
  return std::pow(median_, power) * std::exp(0.5 * shift * shift) *
         (below(cut - shift) - below(-cut - shift)) / (below(cut) - below(-cut));
}

}  // namespace kolloid::detail
