#pragma once

// structure/: the shape of the two fluids and the arrangement of the particles, from a whole
// snapshot on the host. docs/analysis.md defines each quantity.

#include <map>

#include "kolloid/analysis/structure/interface.hpp"

namespace kolloid::detail {

struct Morphology {
  struct Side {
    std::int64_t domains = 0;
    int spans = 0;
    /// These two are NaN if the solver does not converge.
    double tortuosity = 0;  ///< of the fluid as it goes on through the particles, over all axes
    Vector tortuosities{};  ///< along each axis, with the particles as obstacles
    double in_drops = 0;    ///< the share of its volume in drops
    std::map<int, std::int64_t> drops;  ///< by the whole part of twice their radius
  };
  /// Of a curvature, over the area that is clear of particles and geometry.
  struct Distribution {
    std::vector<double> values, densities;
  };

  double area = 0;
  double mean_curvature = 0,
         gaussian_curvature = 0;  ///< means over the area that is clear of geometry
  std::int64_t euler_characteristic = 0;
  Side red, blue;
  Vector lengths{};  ///< the mean distance between interfaces along each axis
  Distribution mean, gaussian;
};

Morphology measure_morphology(const Volume& volume, const Domains& domains,
                              const Interface& surface);

}  // namespace kolloid::detail
