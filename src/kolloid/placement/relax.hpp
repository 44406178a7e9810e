#pragma once

#include <vector>

#include "kolloid/placement/habitat.hpp"

namespace kolloid::detail::placement {

struct Relaxed {
  double energy = 0;         ///< sum of the squared shortfalls from the gap
  double least_gap = 0;      ///< to a body or to geometry; exact if below the gap asked for
  std::vector<int> crowded;  ///< the bodies that are short of the gap
};

/// Pushes the bodies that are not listed apart until each has `gap` all round, or until they jam.
/// Each stays in the habitat of its group.
Relaxed relax(const Space& space, const std::vector<Habitat>& habitats, std::vector<Body>& bodies,
              double gap);

}  // namespace kolloid::detail::placement
