#pragma once

#include "kolloid/analysis/structure/volume.hpp"

namespace kolloid::detail {

/// The surface of zero phase, sampled where it crosses an edge between two sites.
struct Interface {
  struct Sample {
    float area;
    float mean, gaussian;  ///< curvatures; a red drop's are positive
    bool in_particle;
  };

  std::vector<std::vector<Sample>> planes;
  std::array<std::int64_t, 3> crossings{};  ///< of the edges along each axis

  explicit Interface(const Volume& volume);
};

}  // namespace kolloid::detail
