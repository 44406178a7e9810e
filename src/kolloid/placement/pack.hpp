#pragma once

#include <cstdint>
#include <vector>

#include "kolloid/placement/habitat.hpp"

namespace kolloid::detail::placement {

/// Bodies closer than this count as touching.
constexpr double least_gap = 0.02;

struct Packing {
  enum class Outcome { packed, no_pore, jammed };
  Outcome outcome = Outcome::packed;
  int group = 0;   ///< of a body that found no room
  double gap = 0;  ///< that every random body has, once packed
};

/// Gives a centre to each body that is not listed, with `gap` all round or as near that as it
/// can.
Packing pack(const Space& space, const std::vector<Habitat>& habitats, std::vector<Body>& bodies,
             double gap, std::uint64_t seed);

}  // namespace kolloid::detail::placement
