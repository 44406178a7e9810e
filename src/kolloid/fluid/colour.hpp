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
  std::int64_t departed[direction_count];  ///< like the slots, for Lattice::departed()
  bool unequal_density;
  Real mean_density, half_density;

  Recolour(const Lattice<Real>& fields, const Mixture& mixture)
      : lattice(fields),
        departed{},
        unequal_density(mixture.unequal),
        mean_density(0.5 * (mixture.red + mixture.blue)),
        half_density(0.5 * (mixture.red - mixture.blue)) {
    for (int i = 0; i < direction_count; ++i) {
      departed[i] = lattice.slot[i] + lattice.grid.step(velocity(i));
    }
  }

  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Lanes& lanes, std::int64_t index) const {
    using Value = typename Lanes::Value;
    const Cursor<Real> at(lattice, index);
    const Value own = Lanes::load(at.share()[{}]);
    // Where no solid is near, both forms do the same arithmetic.
    Value rise[direction_count];
    Value rises[2];
    unroll<direction_count - 1>([&](auto n) {
      constexpr int i = decltype(n)::value + 1;
      rise[i] = Lanes::load(at.share()[-1 * velocity(i)]) - own;
      add<i>(rises, rise[i]);
    });
    const Value weighted = rises[0] + rises[0] + rises[1];
    Value share = lanes.any_nan(weighted) ? share_near_solid(lanes, at, own)
                                          : share_in_bulk<Lanes>(at, own, rise, weighted);
    if (unequal_density) {
      share = mad(share, Lanes::all(mean_density), Lanes::all(-half_density)) /
              mad(share, Lanes::all(-half_density), Lanes::all(mean_density));
    }
    lanes.store(at.phase()[{}], share);
  }

  /// Adds direction I's term to separate sums for axes [0] and diagonals [1].
  template <int I, class Value>
  KOKKOS_FORCEINLINE_FUNCTION static void add(Value (&sums)[2], Value term) {
    Value& sum = sums[I <= 6 ? 0 : 1];
    sum = I == 1 || I == 7 ? term : sum + term;
  }

  /// s.c at a neighbour, for the forward direction of pair K.
  template <int K, class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION static auto sorting(const Cursor<Real>& at, const Int3& from) {
    return along<K>(Lanes::load(at.segregation(0)[from]), Lanes::load(at.segregation(1)[from]),
                    Lanes::load(at.segregation(2)[from]));
  }

  /// What arrives at a site.
  template <class Value>
  struct Arrivals {
    Value mass[2], sorted[2];
    Value carried[2] = {};  ///< the sums of rise times population

    template <int I>
    KOKKOS_FORCEINLINE_FUNCTION void receive(Value population, Value rise) {
      add<I>(mass, population);
      carried[I % 2] = mad(rise, population, carried[I % 2]);
    }

    /// Red's gain, in units of the share. `rises` is the sum of 36 w_i rise.
    template <class Lanes>
    [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Value gain(Value rises) const {
      const auto all = [](double a) { return Lanes::all(static_cast<Real>(a)); };
      constexpr double diagonal_weight = 0.70710678118654752440 / 36;  // w_i / |c_i|
      return mad(
          sorted[0], all(1.0 / 18),
          mad(sorted[1], all(diagonal_weight), mad(rises, all(1.0 / 36), carried[0] + carried[1])));
    }

    [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Value density(Value resting) const {
      return (mass[0] + mass[1] + resting) + Real{1};
    }
  };

  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION static Value share_in_bulk(const Cursor<Real>& at, Value own,
                                                         const Value (&rise)[direction_count],
                                                         Value rises) {
    Arrivals<Value> arrivals;
    unroll<direction_count - 1>([&](auto n) {
      constexpr int i = decltype(n)::value + 1;
      arrivals.template receive<i>(Lanes::load(at.population(i)), rise[i]);
    });
    unroll<pair_count>([&](auto pair) {
      constexpr int k = decltype(pair)::value;
      constexpr Int3 c = pair_velocity(k);
      add<2 * k + 1>(arrivals.sorted, sorting<k, Lanes>(at, -1 * c) - sorting<k, Lanes>(at, c));
    });
    return own +
           arrivals.template gain<Lanes>(rises) / arrivals.density(Lanes::load(at.population(0)));
  }

  /// A solid site gets the weighted mean of its fluid neighbours: neutral wetting.
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value share_near_solid(const Lanes& lanes, const Cursor<Real>& at,
                                                     Value own) const {
    forget_memory();  // or the compiler keeps every address of the other form for this one
    const auto in_fluid = is_number(own);
    const Value base = choose(in_fluid, own, Value{});
    Arrivals<Value> arrivals;
    Value rises[2];
    Value open{};
    unroll<pair_count>([&](auto pair) {
      constexpr int k = decltype(pair)::value;
      const Value reflected = Value{} - sorting<k, Lanes>(at, {});
      Value sorted[2];
      unroll<2>([&](auto side) {
        constexpr int i = 2 * k + 1 + decltype(side)::value;
        constexpr Int3 from = -1 * velocity(i);
        const Value other = Lanes::load(at.share()[from]);
        const auto fluid = is_number(other);
        const Value rise = choose(fluid, other - base, Value{});
        const Value arrived = choose(fluid, Lanes::load(at.population(i)),
                                     Lanes::load(at.site[departed[opposite(i)]]));
        lanes.store(at.population(i), arrived);
        add<i>(rises, rise);
        arrivals.template receive<i>(arrived, rise);
        sorted[side.value] = choose(fluid, sorting<k, Lanes>(at, from), reflected);
        open = choose(fluid, open + Real{whole_weight(i)}, open);
      });
      add<2 * k + 1>(arrivals.sorted, sorted[0] - sorted[1]);
    });
    const Value weighted = rises[0] + rises[0] + rises[1];
    return base + choose(in_fluid, arrivals.template gain<Lanes>(weighted), weighted) /
                      choose(in_fluid, arrivals.density(Lanes::load(at.population(0))), open);
  }

  KOKKOS_FORCEINLINE_FUNCTION void wrap_first(std::int64_t at) const {
    lattice.phase(at + lattice.grid.size.x) = lattice.phase(at);
  }
  KOKKOS_FORCEINLINE_FUNCTION void wrap_last(std::int64_t at) const {
    lattice.phase(at - lattice.grid.size.x) = lattice.phase(at);
  }
};

}  // namespace kolloid::detail
