#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "kolloid/core/settings.hpp"
#include "kolloid/placement/drop_pack.hpp"

namespace kolloid::detail {

/// The fluid at step 0. A site's values depend on its global position alone.
class InitialFields {
 public:
  /// Throws an InputError if a pack of drops does not fit.
  InitialFields(Domain domain, Fluid fluid, std::uint64_t seed);

  /// Density, phase and velocity in a box of the domain.
  Fields operator()(const Box& box) const;

 private:
  /// Before any shape is painted over it.
  [[nodiscard]] Fields background(const Box& box) const;

  Domain domain_;
  Fluid fluid_;
  std::uint64_t seed_;
  std::vector<std::unique_ptr<placement::DropPack>> packs_;  ///< by shape; null for other kinds
};

}  // namespace kolloid::detail
