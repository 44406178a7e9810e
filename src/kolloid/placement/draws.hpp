#pragma once

#include <cmath>
#include <cstdint>

#include "kolloid/core/random.hpp"
#include "kolloid/core/types.hpp"

namespace kolloid::detail::placement {

/// Successive numbers of one random stream.
class Draws {
 public:
  Draws(std::uint64_t seed, RandomStream stream) : seed_(seed), stream_(stream) {}

  double operator()() { return uniform(seed_, stream_, count_++); }
  double between(double low, double high) { return low + (*this)() * (high - low); }

  /// Uniform over rotations, by rejection: sines would differ between maths libraries.
  Quaternion orientation() {
    for (;;) {
      Quaternion q;
      double norm2 = 0;
      for (double& component : q) {
        component = 2 * (*this)() - 1;
        norm2 += component * component;
      }
      if (norm2 > 1 || norm2 < 1e-4) continue;
      for (double& component : q) component /= std::sqrt(norm2);
      return q;
    }
  }

 private:
  std::uint64_t seed_;
  RandomStream stream_;
  std::uint64_t count_ = 0;
};

}  // namespace kolloid::detail::placement
