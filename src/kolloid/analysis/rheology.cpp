#include "kolloid/analysis/rheology.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include "kolloid/core/constants.hpp"
#include "kolloid/core/ellipsoid.hpp"

namespace kolloid::detail {
namespace {

using Samples = std::vector<ShearSample>;

Estimate estimate(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, std::sqrt(squares / (count * (count - 1)))};
}

struct Harmonic {
  double mean;
  std::complex<double> amplitude;
};

/// Least squares of mean + Re(amplitude exp(i omega step)).
template <class Value>
Harmonic fit(const Samples& cycle, double omega, const Value& value) {
  Symmetric normal{};
  Vec3 right{};
  for (const ShearSample& sample : cycle) {
    const Vec3 terms{1, std::cos(omega * sample.step), -std::sin(omega * sample.step)};
    normal = normal + Symmetric::outer(1, terms);
    right += value(sample) * terms;
  }
  const Symmetric adjugate = normal.adjugate();
  const Vec3 solution = (1 / (adjugate * (normal * Vec3{1, 0, 0})).x) * (adjugate * right);
  return {solution.x, {solution.y, solution.z}};
}

}  // namespace

std::optional<SteadyShear> steady_shear(const Samples& samples) {
  constexpr std::size_t blocks = 8;
  if (samples.empty() || samples.back().rate == 0) return std::nullopt;
  const double rate = samples.back().rate;
  std::size_t first = samples.size();
  while (first > 0 && samples[first - 1].rate == rate) --first;
  const std::size_t each = (samples.size() - first) * 3 / 4 / blocks;
  if (each == 0) return std::nullopt;
  first = samples.size() - each * blocks;
  std::vector<double> means(blocks);
  for (std::size_t n = 0; n < each * blocks; ++n)
    means[n / each] += samples[first + n].stress / (rate * static_cast<double>(each));
  return SteadyShear{samples[first].step, samples.back().step, rate, estimate(means)};
}

std::optional<OscillatingShear> oscillating_shear(const Samples& samples, double start,
                                                  double period) {
  if (samples.empty()) return std::nullopt;
  // A run that goes on from another has no samples of the cycles before it.
  start += period * std::max(0.0, std::ceil((samples.front().step - start) / period - 1.0 / 6));
  const double whole = std::floor((samples.back().step - start) / period);
  if (!(whole >= 2 && 6 * whole <= static_cast<double>(samples.size()))) return std::nullopt;
  std::vector<Samples> cycles(static_cast<std::size_t>(whole));
  for (const ShearSample& sample : samples) {
    const double place = (sample.step - start) / period;
    if (place >= 0 && place < whole) cycles[static_cast<std::size_t>(place)].push_back(sample);
  }
  if (cycles.size() > 2) cycles.erase(cycles.begin());
  if (std::any_of(cycles.begin(), cycles.end(),
                  [](const Samples& cycle) { return cycle.size() < 6; }))
    return std::nullopt;

  const double omega = 2 * pi / period;
  // Of a column less its drift, which the means of the cycles on each side give.
  const auto amplitude = [&](std::size_t n, double ShearSample::*column) {
    const auto plain = [&](const ShearSample& sample) { return sample.*column; };
    const std::size_t before = n > 0 ? n - 1 : n;
    const std::size_t after = std::min(n + 1, cycles.size() - 1);
    const double drift =
        (fit(cycles[after], omega, plain).mean - fit(cycles[before], omega, plain).mean) /
        (static_cast<double>(after - before) * period);
    return fit(cycles[n], omega,
               [&](const ShearSample& sample) { return sample.*column - drift * sample.step; })
        .amplitude;
  };
  std::vector<double> strains, storage, loss;
  for (std::size_t n = 0; n < cycles.size(); ++n) {
    const std::complex<double> strain = amplitude(n, &ShearSample::strain);
    const std::complex<double> modulus = amplitude(n, &ShearSample::stress) / strain;
    strains.push_back(std::abs(strain));
    storage.push_back(modulus.real());
    loss.push_back(modulus.imag());
  }
  return OscillatingShear{cycles.front().front().step, cycles.back().back().step,
                          estimate(strains).value, estimate(storage), estimate(loss)};
}

}  // namespace kolloid::detail
