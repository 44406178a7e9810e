#pragma once

#include "kolloid/fluid/mixture.hpp"

namespace kolloid::detail {

/// The rates at which a site's even and odd moments relax.
template <class Real>
struct Rates {
  bool trt, unequal;                  ///< the viscosities differ
  Real even, odd;                     ///< if they do not
  Real mean_fluidity, half_fluidity;  ///< 1 / viscosity = mean + half * share

  explicit Rates(const Fluid& fluid)
      : trt(fluid.collision == Fluid::Collision::trt),
        unequal(fluid.viscosity.red != fluid.viscosity.blue),
        even(even_rate(fluid.viscosity.blue)),
        odd(trt ? trt_odd_rate(fluid.viscosity.blue) : even_rate(fluid.viscosity.blue)),
        mean_fluidity(0.5 / fluid.viscosity.red + 0.5 / fluid.viscosity.blue),
        half_fluidity(0.5 / fluid.viscosity.red - 0.5 / fluid.viscosity.blue) {}

  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void of_mixture(Value share, Value& even_rate,
                                              Value& odd_rate) const {
    const Value fluidity = mad(share, Lanes::all(half_fluidity), Lanes::all(mean_fluidity));
    even_rate = (fluidity + fluidity) / (fluidity + Real{6});
    odd_rate = trt ? Real{16} / (fluidity + Real{8}) : even_rate;
  }
};

}  // namespace kolloid::detail
