#pragma once

#include "kolloid/analysis/structure/domains.hpp"

namespace kolloid::detail {

/// The surface of zero phase, sampled where it crosses an edge between two sites.
struct Interface {
  struct Sample {
    float area;
    float mean, gaussian;  ///< curvatures; a red drop's are positive
    bool in_particle;
    bool rough;  ///< geometry is too near for the curvatures to mean anything
    std::array<std::uint32_t, 2> sides;  ///< the domains that it parts
  };

  std::vector<std::vector<Sample>> planes;
  std::array<std::int64_t, 3> crossings{};  ///< of the edges along each axis

  Interface(const Volume& volume, const Domains& domains);
};

}  // namespace kolloid::detail
