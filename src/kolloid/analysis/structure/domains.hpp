#pragma once

// How each colour is connected. Each cell is cut into the six tetrahedra around its (1, 1, 1)
// diagonal, which gives a site 14 neighbours, and treats both colours alike.

#include "kolloid/analysis/structure/volume.hpp"

namespace kolloid::detail {

struct Domains {
  struct One {
    int colour = 0;
    std::int64_t sites = 0;
    /// In how many independent directions it reaches its own periodic images, or both faces.
    int spans = 0;
    std::array<bool, 3> passes{};  ///< whether any of those has a part along an axis
    Vec3 moment{};  ///< the sum of its sites' centres, laid out whole if it is a drop
    /// A drop does not go on through periodic faces, and touches no inlet or outlet. It may be a
    /// disc that spans a thin axis, or a plug between walls with room along some other axis.
    bool is_drop = colour != 0;
  };

  std::vector<One> all;                ///< with the pieces of geometry, of colour 0
  std::vector<std::uint32_t> of_site;  ///< places in `all`
};

/// Of the sphere with a drop's volume, or of the disc if it spans a thin axis.
double radius_of(const Domains::One& drop, const Index& size);

Domains find_domains(const Volume& volume);

/// Of the red volume: its pieces, less its handles, plus its cavities.
std::int64_t euler_characteristic(const Volume& volume);

}  // namespace kolloid::detail
