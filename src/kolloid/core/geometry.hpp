#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "kolloid/core/error.hpp"
#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// Geometry::labels, which may be the user's own function, with its answer checked.
inline std::vector<std::uint8_t> labels_in(const Geometry& geometry, const Box& box) {
  std::vector<std::uint8_t> labels = geometry.labels(box);
  if (static_cast<std::int64_t>(labels.size()) != box.volume()) {
    throw InputError("domain.geometry", "`labels` must return one label for each site of a box");
  }
  return labels;
}

/// Whether each label is solid.
inline std::array<bool, 256> solid_labels(const Geometry& geometry) {
  std::array<bool, 256> solid{};
  for (const int label : geometry.solid) solid.at(label) = true;
  return solid;
}

}  // namespace kolloid::detail
