#pragma once

#include <cstdint>
#include <vector>

#include "kolloid/boundary/faces.hpp"
#include "kolloid/fluid/mixture.hpp"
#include "kolloid/halo/decomposition.hpp"

namespace kolloid::detail {

/// A fluid site, with bit i set for each direction i that leads into a boundary.
struct LinkedSite {
  Int3 site;
  std::uint32_t links;

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool has(int i) const {
    return ((links >> i) & 1U) != 0;
  }
};

/// A site beyond a face that needs a ghost phase, with the cosine of its contact angle.
struct WettedSite {
  Int3 site;
  float cosine;
};

/// The fixed boundaries of one rank, in local coordinates.
struct Survey {
  std::vector<LinkedSite> bouncing;  ///< at walls and velocity faces
  std::vector<LinkedSite> venting;   ///< at pressure faces
  std::vector<WettedSite> wetted;
  std::vector<std::uint8_t> solid;   ///< by Grid::index: in geometry or beyond a face; may be empty
  std::vector<std::uint8_t> labels;  ///< likewise, of the geometry
  std::vector<float> cosines;        ///< of each label's contact angle
};

inline bool has_faces(const Domain& domain) {
  return !domain.periodic(0) || !domain.periodic(1) || !domain.periodic(2);
}

Survey survey_boundaries(const Domain& domain, const Fluid& fluid,
                         const Decomposition& decomposition);

}  // namespace kolloid::detail
