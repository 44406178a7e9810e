#pragma once

#include "kolloid/core/threefry.hpp"
#include "kolloid/fluid/bounce.hpp"
#include "kolloid/fluid/rates.hpp"

namespace kolloid::detail {

/// A word of 32 bits for each lane.
template <class Lanes, bool Several = (Lanes::width > 1)>
struct LaneWords {
  using Words = std::uint32_t;
  KOKKOS_FORCEINLINE_FUNCTION static Words numbers() { return 0; }
  KOKKOS_FORCEINLINE_FUNCTION static auto value(Words words) {
    return static_cast<typename Lanes::Real>(static_cast<int>(words));
  }
};

#ifdef KOLLOID_VECTORS
template <class Lanes>
struct LaneWords<Lanes, true> {
  // NOLINTBEGIN(modernize-use-using): Clang drops the attributes from a dependent alias
  typedef std::uint32_t Words __attribute__((vector_size(4 * Lanes::width)));
  typedef int Ints __attribute__((vector_size(4 * Lanes::width)));
  // NOLINTEND(modernize-use-using)
  static Words numbers() { return __builtin_convertvector(Lanes::numbers(), Words); }
  static auto value(Words words) {
    return __builtin_convertvector(reinterpret_cast<Ints>(words), typename Lanes::Value);
  }
};
#endif

/// Thermal noise, as a site kernel that follows the collision. Each population gets a kick of
/// variance 3 rho kT w; the kicks' mass and momentum are taken out; and their even and odd parts
/// are scaled by sqrt(rate (2 - rate)). That heats all 15 other modes, with no basis of moments.
template <class RealType>
struct Agitate {
  using Real = RealType;

  /// A kick takes 6 bits, and so has 64 equally likely values. Only its variance matters.
  static constexpr double middle = 31.5, variance = (64 * 64 - 1) / 12.0;

  Lattice<Real> lattice;
  Rates<Real> rates;
  Threefry generator;
  Real strength;
  double per_pitch, per_plane;

  Agitate(const Lattice<Real>& fields, const Fluid& fluid, const Mixture& mixture,
          const Threefry& keyed)
      : lattice(fields),
        rates(fluid),
        generator(keyed),
        strength(3 * mixture.temperature / mixture.reference / variance),
        per_pitch(1 / static_cast<double>(fields.grid.pitch)),
        per_plane(1 / static_cast<double>(fields.grid.plane)) {}

  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Lanes& lanes, std::int64_t index) const {
    using Value = typename Lanes::Value;
    const Cursor<Real> at(lattice, index);
    const Value share = lattice.marked() ? Lanes::load(at.share()[{}]) : Value{};
    const auto fluid = marks_fluid<Lanes>(share);
    if (!lanes.any(fluid)) return;

    Value even_size = Lanes::all(rates.even);
    Value odd_size = Lanes::all(rates.odd);
    if (rates.unequal) rates.template of_mixture<Lanes>(share, even_size, odd_size);
    Value excess[2] = {Lanes::load(at.population(0)), Value{}};
    unroll<direction_count - 1>(
        [&](auto n) { excess[n.value % 2] += Lanes::load(at.population(n.value + 1)); });
    const Value heat = mad(excess[0] + excess[1], Lanes::all(strength), Lanes::all(strength));
    even_size = choose(fluid, root(heat * even_size * (Real{2} - even_size)), Value{});
    odd_size = rates.trt ? choose(fluid, root(heat * odd_size * (Real{2} - odd_size)), Value{})
                         : even_size;

    Value even[pair_count];
    Value odd[pair_count];
    Value mass = draw<Lanes>(index, even, odd);
    Value momentum[3];
    unroll<pair_count>([&](auto k) {
      mass = mad(even[k.value], Lanes::all(2), mass);
      add_along<decltype(k)::value>(momentum, odd[k.value]);
    });
    forget_memory();
    Value moved{};
    unroll<pair_count>([&](auto pair) {
      constexpr int k = decltype(pair)::value;
      const Value both =
          even_size * mad(mass, Lanes::all(static_cast<Real>(-weight(2 * k + 1))), even[k]);
      const Value apart = odd_size * mad(along<k>(momentum[0], momentum[1], momentum[2]),
                                         Lanes::all(-2 * momentum_weight<Real, k>()), odd[k]);
      moved += both;
      lanes.store(at.population(2 * k + 2), Lanes::load(at.population(2 * k + 2)) + (both + apart));
      lanes.store(at.population(2 * k + 1), Lanes::load(at.population(2 * k + 1)) + (both - apart));
    });
    lanes.store(at.population(0), mad(moved, Lanes::all(-2), Lanes::load(at.population(0))));
  }

  /// Sets the even and odd parts of each pair's kicks, and returns the kick at rest.
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value draw(std::int64_t index, Value (&even)[pair_count],
                                         Value (&odd)[pair_count]) const {
    using Words = typename LaneWords<Lanes>::Words;
    const Int3 site = global_site(index);
    const auto word = [](int value) { return Words{} + static_cast<std::uint32_t>(value); };
    Words bits[4] = {word(site.x) + LaneWords<Lanes>::numbers(), word(site.y), word(site.z),
                     word(static_cast<int>(Drawer::site))};
    generator.scramble(bits);
    // Centred exactly before it is scaled. Otherwise the rounding has a bias, and momentum drifts.
    const auto kick = [&](int n, double size) {
      const unsigned place = 1U << (n / 4 * 6);
      return (LaneWords<Lanes>::value(bits[n % 4] & (63 * place)) -
              static_cast<Real>(middle * place)) *
             (static_cast<Real>(size) / static_cast<Real>(place));
    };
    unroll<pair_count>([&](auto k) {
      const double size = k.value < 3 ? 1.0 / 6 : 0.70710678118654752440 / 6;  // sqrt(w / 2)
      even[k.value] = kick(2 * k.value, size);
      odd[k.value] = kick(2 * k.value + 1, size);
    });
    return kick(2 * pair_count, 0.57735026918962576451);
  }

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Int3 global_site(std::int64_t index) const {
    const Grid& grid = lattice.grid;
    std::int64_t rest = index - grid.index({});
    const auto z = static_cast<int>((static_cast<double>(rest) + 0.5) * per_plane);
    rest -= z * grid.plane;
    const auto y = static_cast<int>((static_cast<double>(rest) + 0.5) * per_pitch);
    return grid.origin + Int3{static_cast<int>(rest - y * grid.pitch), y, z};
  }

  KOKKOS_FORCEINLINE_FUNCTION void wrap_first(std::int64_t at) const {
    lattice.template wrap_departures<-1>(at);
  }
  KOKKOS_FORCEINLINE_FUNCTION void wrap_last(std::int64_t at) const {
    lattice.template wrap_departures<1>(at);
  }
};

}  // namespace kolloid::detail
