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

/// A solid site that needs a ghost phase, with the cosine of its contact angle.
struct WettedSite {
  Int3 site;
  float cosine;
};

/// The fixed boundaries of one rank, in local coordinates.
struct Survey {
  std::vector<LinkedSite> bouncing;  ///< at walls, velocity faces and geometry
  std::vector<LinkedSite> venting;   ///< at pressure faces
  std::vector<WettedSite> wetted;    ///< leaves out neutral voxels, which recolouring serves
  std::vector<std::uint8_t> solid;   ///< by Grid::index: in geometry or beyond a face; may be empty
};

inline bool has_boundaries(const Domain& domain) {
  return domain.geometry || !domain.periodic(0) || !domain.periodic(1) || !domain.periodic(2);
}

Survey survey_boundaries(const Domain& domain, const Fluid& fluid,
                         const Decomposition& decomposition);

}  // namespace kolloid::detail
