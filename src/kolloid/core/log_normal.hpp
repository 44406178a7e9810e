#pragma once

#include <cstdint>

namespace kolloid::detail {

/// Factors for the sizes of particles or drops. Their logarithm is normal, and cut off at three
/// standard deviations. Their mean is 1, and their standard deviation is `spread`.
class LogNormal {
 public:
  explicit LogNormal(double spread);

  /// Any run of these has nearly the whole distribution, so a few dozen are a fair sample.
  [[nodiscard]] double nth(std::uint64_t n) const;
  [[nodiscard]] double least() const;
  [[nodiscard]] double most() const;
  /// The mean of this power of them.
  [[nodiscard]] double moment(int power) const;

 private:
  double width_ = 0;  ///< of the logarithm, before the cut
  double median_ = 1;
};

}  // namespace kolloid::detail
