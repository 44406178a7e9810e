#pragma once

#include <cstdint>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// The fluid at step 0. A site's values depend on its global position alone.
class InitialFields {
 public:
  InitialFields(Domain domain, Fluid fluid, std::uint64_t seed);

  /// Density, phase and velocity in a box of the domain.
  Fields operator()(const Box& box) const;

 private:
  /// Before any shape is painted over it.
  [[nodiscard]] Fields background(const Box& box) const;

  Domain domain_;
  Fluid fluid_;
  std::uint64_t seed_;
};

}  // namespace kolloid::detail
