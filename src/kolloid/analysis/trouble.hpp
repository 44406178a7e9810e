#pragma once

// The ways in which a run blows up, and what the user is told of each.

#include <cstdint>
#include <string>

#include "kolloid/core/vec3.hpp"

namespace kolloid::detail {

/// In rising order of how well each points to the cause.
enum class Trouble : std::uint64_t { none, not_finite, no_density, supersonic, fast_body, wall };

inline constexpr unsigned coordinate_bits = 20;

/// The trouble and its global site in one word, so that a maximum picks the same on any rank grid.
KOLLOID_PORTABLE std::uint64_t finding(Trouble trouble, const Int3& site) {
  auto word = static_cast<std::uint64_t>(trouble);
  for (int axis = 0; axis < 3; ++axis) {
    word = (word << coordinate_bits) | static_cast<std::uint64_t>(site[axis]);
  }
  return word;
}

/// What a finding() means, and its cure.
std::string explain(std::uint64_t word, std::int64_t step);

}  // namespace kolloid::detail
