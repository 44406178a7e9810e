#pragma once

// Halfway bounce-back, served from both ends of each link while a sweep has it in cache.
//
// A site in a body holds the surface's velocity u. In place of a collision it sends out the wall
// terms 6 w_i c_i.u. After streaming, a fluid site adds them to what it gets back, and the body's
// site puts the load of its links where u was.

#include "kolloid/fluid/mixture.hpp"

namespace kolloid::detail {

/// 3 w for pair K, rounded so that the momentum's weights sum to exactly 1; otherwise it would
/// creep.
template <class Real, int K>
KOKKOS_FORCEINLINE_FUNCTION constexpr Real momentum_weight() {
  constexpr Real twelfth = Real{1} / 12;
  return K < 3 ? (1 - 8 * twelfth) / 2 : twelfth;
}

/// With one fluid this is the site kernel that follows the collision. Recolouring uses its parts.
template <class RealType>
struct BounceBack {
  using Real = RealType;

  Lattice<Real> lattice;
  std::int64_t departed[direction_count];  ///< like the slots, for Lattice::departed()
  ShareToPhase<Real> to_phase;

  BounceBack(const Lattice<Real>& fields, const Mixture& mixture)
      : lattice(fields), departed{}, to_phase(mixture) {
    for (int i = 0; i < direction_count; ++i) {
      departed[i] = lattice.slot[i] + lattice.grid.step(velocity(i));
    }
  }

  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Lanes& lanes, std::int64_t index) const {
    using Value = typename Lanes::Value;
    const Cursor<Real> at(lattice, index);
    const Value own = Lanes::load(at.share()[{}]);
    if (lanes.any(marks_fluid<Lanes>(own))) {
      Value sums[2] = {own, Value{}};
      unroll<direction_count - 1>(
          [&](auto n) { sums[n.value % 2] += Lanes::load(at.share()[velocity(n.value + 1)]); });
      if (lanes.every(marks_fluid<Lanes>(sums[0] + sums[1]))) return;
      forget_memory();
      unroll<direction_count - 1>([&](auto n) {
        constexpr int i = decltype(n)::value + 1;
        arrive<i>(lanes, at, Lanes::load(at.share()[-1 * velocity(i)]), Lanes::all(1));
      });
    }
    if (lanes.any(marks_body<Lanes>(own))) take_load<false>(lanes, at, own);
  }

  /// Completes and returns the population that arrives along direction I, from a site whose share
  /// or mark is `other`, at a site of this resting density.
  template <int I, class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value arrive(const Lanes& lanes, const Cursor<Real>& at, Value other,
                                           Value density) const {
    const Value sent = Lanes::load(at.population(I));
    if (Lanes::width == 1 && lanes.any(marks_fluid<Lanes>(other))) return sent;
    const Value returned = mad(choose(is_number(other), sent, Value{}), density,
                               Lanes::load(at.site[departed[opposite(I)]]));
    const Value arrived = choose(marks_fluid<Lanes>(other), sent, returned);
    lanes.store(at.population(I), arrived);
    return arrived;
  }

  /// Sets Lattice::load() and, with two fluids, Lattice::colour_flux() at the sites in bodies.
  template <bool TwoFluids, bool Unequal = false, class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void take_load(const Lanes& lanes, const Cursor<Real>& at,
                                             Value own) const {
    forget_memory();
    Value u[3];
    unroll<3>([&](auto a) { u[a.value] = Lanes::load(at.segregation(a.value)[{}]); });
    Value load[3] = {};
    Value flux{};
    unroll<pair_count>([&](auto pair) {
      constexpr int k = decltype(pair)::value;
      const Value half_term = momentum_weight<Real, k>() * along<k>(u[0], u[1], u[2]);
      Value mean[2];  // of the populations that come and go on a link
      Value phase[2];
      unroll<2>([&](auto side) {
        constexpr int i = 2 * k + 1 + decltype(side)::value;
        Value other = Lanes::load(at.share()[-1 * velocity(i)]);
        const auto fluid = marks_fluid<Lanes>(other);
        Value term = half_term;
        if constexpr (Unequal) {
          other = to_phase.template of<Lanes>(other);
          term *= to_phase.template density<Lanes>(other);
        }
        const Value arrived = Lanes::load(at.population(i));
        mean[side.value] =
            choose(fluid, side.value == 0 ? arrived - term : arrived + term, Value{});
        phase[side.value] = choose(fluid, other, Value{});
      });
      add_along<k>(load, mean[0] - mean[1]);
      flux = mad(half_term, phase[1] - phase[0], flux);
    });
    const auto body = marks_body<Lanes>(own);
    unroll<3>([&](auto n) {
      constexpr int a = decltype(n)::value;
      lanes.store(at.segregation(a)[{}], choose(body, load[a] + load[a], u[a]));
    });
    if constexpr (TwoFluids) {
      lanes.store(at.population(0), choose(body, flux + flux, Lanes::load(at.population(0))));
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void wrap_first(std::int64_t) const {}
  KOKKOS_FORCEINLINE_FUNCTION void wrap_last(std::int64_t) const {}
};

}  // namespace kolloid::detail
