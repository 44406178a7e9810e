#pragma once

#include "kolloid/core/lanes.hpp"
#include "kolloid/fluid/mixture.hpp"

namespace kolloid::detail {

/// The new phase after streaming, as a site kernel: the recolouring of the two-set model without
/// its second set. Red arrives along i as share(x - c_i) f_i(x) + w_i s(x - c_i).c_i / |c_i|.
/// Taken relative to the site's own share, a pure fluid stays exactly pure.
///
/// No colour crosses a link to a solid site. On such a link this kernel does plain bounce-back,
/// while the populations are in cache; moving surfaces add their terms later.
template <class RealType>
struct Recolour {
  using Real = RealType;

  Lattice<Real> lattice;
  bool unequal_density;
  Real mean_density, half_density;

  Recolour(const Lattice<Real>& fields, const Mixture& mixture)
      : lattice(fields),
        unequal_density(mixture.unequal),
        mean_density(0.5 * (mixture.red + mixture.blue)),
        half_density(0.5 * (mixture.red - mixture.blue)) {}

  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Lanes& lanes, std::int64_t at) const {
    // Where no solid is near, both forms do the same arithmetic.
    auto share = Lanes::load(lattice.share(at));
    if (!lanes.any_nan(share)) share = new_share<false>(lanes, at);
    if (lanes.any_nan(share)) share = new_share<true>(lanes, at);
    if (unequal_density) {
      share = mad(share, Lanes::all(mean_density), Lanes::all(-half_density)) /
              mad(share, Lanes::all(-half_density), Lanes::all(mean_density));
    }
    lanes.store(lattice.phase(at), share);
  }

  /// With NearSolid, a solid site gets the weighted mean of its fluid neighbours: neutral wetting.
  template <bool NearSolid, class Lanes>
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION auto new_share(const Lanes& lanes,
                                                           std::int64_t at) const {
    using Value = typename Lanes::Value;
    const auto all = [](double a) { return Lanes::all(static_cast<Real>(a)); };
    const Value own = Lanes::load(lattice.share(at));
    // Separate sums for axes [0] and diagonals [1].
    Value mass[2] = {Lanes::load(lattice.population(0, at)), Value{}};
    Value carried[2] = {};
    Value sorted[2] = {};
    [[maybe_unused]] Value around[2] = {};
    [[maybe_unused]] Value open[2] = {};

    unroll<direction_count - 1>([&](auto n) {
      constexpr int i = decltype(n)::value + 1;
      constexpr int kind = i <= 6 ? 0 : 1;
      const auto outward = [&](std::int64_t site) {
        return along<(i - 1) / 2>(Lanes::load(lattice.segregation(0, site)),
                                  Lanes::load(lattice.segregation(1, site)),
                                  Lanes::load(lattice.segregation(2, site)));
      };
      const std::int64_t from = at - lattice.grid.step(velocity(i));
      const Value other = Lanes::load(lattice.share(from));
      Value arrived = Lanes::load(lattice.population(i, at));
      Value sorting = outward(from);
      const Value sum = mad(other - own, arrived + all(weight(i)), carried[kind]);
      if constexpr (NearSolid) {
        const auto fluid = is_number(other);
        carried[kind] = fluid ? sum : carried[kind];
        arrived = fluid ? arrived : Lanes::load(lattice.population(opposite(i), from));
        lanes.store(lattice.population(i, at), arrived);
        sorting = fluid ? sorting : -outward(at);
        around[kind] = fluid ? around[kind] + other : around[kind];
        open[kind] = fluid ? open[kind] + Real{1} : open[kind];
      } else {
        carried[kind] = sum;
      }
      mass[kind] += arrived;
      sorted[kind] = i % 2 == 1 ? sorted[kind] + sorting : sorted[kind] - sorting;
    });

    constexpr double diagonal_weight = 0.70710678118654752440 / 36;  // w_i / |c_i|
    const Value gain = mad(sorted[0], all(1.0 / 18),
                           mad(sorted[1], all(diagonal_weight), carried[0] + carried[1]));
    const Value density = (mass[0] + mass[1]) + Real{1};
    if constexpr (NearSolid) {
      const auto fluid = is_number(own);
      const Value ratio = (fluid ? gain : around[0] + around[0] + around[1]) /
                          (fluid ? density : open[0] + open[0] + open[1]);
      return fluid ? own + ratio : ratio;
    } else {
      return own + gain / density;
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void wrap_first(std::int64_t at) const {
    lattice.phase(at + lattice.grid.size.x) = lattice.phase(at);
  }
  KOKKOS_FORCEINLINE_FUNCTION void wrap_last(std::int64_t at) const {
    lattice.phase(at - lattice.grid.size.x) = lattice.phase(at);
  }
};

}  // namespace kolloid::detail
