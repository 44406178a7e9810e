#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

struct StructureFactor {
  /// The wave vectors whose length is nearest to one multiple of 2 pi / (the longest side).
  struct Shell {
    double wavenumber = 0;  ///< their mean length
    double value = 0;       ///< their mean of |FFT|^2 / (fluid sites)
    std::int64_t modes = 0;
  };
  std::vector<Shell> shells;  ///< from the first multiple up to pi

  // Both are wavelengths, and infinite if the phase is uniform.
  double length = 0;       ///< 2 pi over the first moment of the shells
  double peak_length = 0;  ///< of the shell with the greatest value
};

/// Of the phase less its mean, taken as zero in particles and geometry. `read` gives the phase and
/// solid fields of a few planes at a time. It takes 8 bytes a site.
StructureFactor structure_factor(const Index& size, const std::function<Fields(const Box&)>& read);

}  // namespace kolloid::detail
