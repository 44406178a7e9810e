#pragma once

// structure/: the shape of the two fluids and the arrangement of the particles, from a whole
// snapshot on the host. docs/analysis.md defines each quantity.

#include <algorithm>
#include <map>

#include "kolloid/analysis/structure/interface.hpp"

namespace kolloid::detail {

struct Morphology {
  struct Side {
    std::int64_t domains = 0;
    int spans = 0;
    double tortuosity = 0;
    double in_drops = 0;                ///< the share of its volume in domains that span nothing
    std::map<int, std::int64_t> drops;  ///< by the whole part of twice their radius
  };
  /// Of a curvature, over the area outside the particles.
  struct Distribution {
    std::vector<double> values, densities;
  };

  double area = 0;
  double mean_curvature = 0, gaussian_curvature = 0;  ///< means over the area
  std::int64_t euler_characteristic = 0;
  Side red, blue;
  Vector lengths{};  ///< the mean distance between interfaces along each axis
  Distribution mean, gaussian;
};

/// An axis with fewer sites is too thin to hold a structure, so a drop may span it.
inline constexpr int thin_side = 8;

inline int thin_axes(const Index& size) {
  return static_cast<int>(
      std::count_if(size.begin(), size.end(), [](int side) { return side < thin_side; }));
}

inline bool is_drop(const Domains::One& domain, const Index& size) {
  return domain.colour != 0 && domain.spans <= thin_axes(size);
}

Morphology measure_morphology(const Volume& volume, const Domains& domains,
                              const Interface& surface);

}  // namespace kolloid::detail
