#pragma once

#include "kolloid/core/lanes.hpp"
#include "kolloid/fluid/mixture.hpp"

namespace kolloid::detail {

/// The collision, as a site kernel. Solid sites take part too: nothing reads what they give out.
///
/// Relaxation, Guo's forcing and the surface tension all add terms of the form
/// w_i (c_i.Q.c_i + constant + 3 c_i.J), so Q and J are summed first and applied once.
template <class RealType, bool TwoFluids>
struct Collide {
  using Real = RealType;

  Lattice<Real> lattice;
  bool trt, forced, unequal_viscosity, unequal_density;
  Real omega, odd_omega;              ///< if the viscosities are equal
  Real mean_fluidity, half_fluidity;  ///< 1 / viscosity = mean + half * share
  Real mean_density, half_density;    ///< resting density = mean + half * phase
  Real force[3];
  Real tension;  ///< 9/4 sigma, over the gradient's factor of 12
  Real half_beta;

  Collide(const Lattice<Real>& fields, const Fluid& fluid, const Mixture& mixture)
      : lattice(fields),
        trt(fluid.collision == Fluid::Collision::trt),
        forced(dot(mixture.force, mixture.force) > 0),
        unequal_viscosity(fluid.viscosity.red != fluid.viscosity.blue),
        unequal_density(mixture.unequal),
        omega(1 / (3 * fluid.viscosity.blue + 0.5)),
        odd_omega(1 / (1 / (16 * fluid.viscosity.blue) + 0.5)),
        mean_fluidity(0.5 / fluid.viscosity.red + 0.5 / fluid.viscosity.blue),
        half_fluidity(0.5 / fluid.viscosity.red - 0.5 / fluid.viscosity.blue),
        mean_density(0.5 * (mixture.red + mixture.blue)),
        half_density(0.5 * (mixture.red - mixture.blue)),
        force{Real(mixture.force.x), Real(mixture.force.y), Real(mixture.force.z)},
        tension(2.25 / 12 * fluid.surface_tension / mixture.reference),
        half_beta(0.5 * fluid.beta) {}

  /// A symmetric tensor; `off` holds twice xy, xz and yz.
  template <class Value>
  struct Tensor {
    Value diagonal[3], off[3];

    /// Adds a b + b a.
    KOKKOS_FORCEINLINE_FUNCTION void add_symmetric(const Value (&a)[3], const Value (&b)[3]) {
      unroll<3>([&](auto n) {
        constexpr int p = decltype(n)::value / 2;
        constexpr int q = decltype(n)::value == 0 ? 1 : 2;
        diagonal[n.value] = mad(a[n.value] + a[n.value], b[n.value], diagonal[n.value]);
        const Value mixed = mad(a[p], b[q], a[q] * b[p]);
        off[n.value] += mixed + mixed;
      });
    }
    [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Value trace() const {
      return diagonal[0] + diagonal[1] + diagonal[2];
    }
  };

  /// Returns 12 |G|. A gradient below 1e-12 has no direction. Nor has a NaN, which a site sees for
  /// one step when a sphere uncovers it and so exposes a solid site that has no ghost phase yet.
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value interface_normal(std::int64_t at, Value (&n)[3]) const {
    Value g[3];
    phase_gradient<Lanes>(lattice, at, g[0], g[1], g[2]);
    const Value square = mad(g[0], g[0], mad(g[1], g[1], g[2] * g[2]));
    const auto directed = square > Lanes::all(static_cast<Real>(144e-24));
    const Value length = directed ? root(square) : Value{};
    const Value inverse = Real{1} / length;
    unroll<3>([&](auto a) { n[a.value] = directed ? g[a.value] * inverse : Value{}; });
    return length;
  }

  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Lanes& lanes, std::int64_t at) const {
    using Value = typename Lanes::Value;
    const auto all = [](double a) { return Lanes::all(static_cast<Real>(a)); };
    const auto load = [&](int i) { return Lanes::load(lattice.population(i, at)); };

    if constexpr (TwoFluids) fetch_ahead(at);

    // This long chain comes first, so that it runs while the populations load.
    [[maybe_unused]] Value n[3];
    [[maybe_unused]] Value length{};
    if constexpr (TwoFluids) length = interface_normal<Lanes>(at, n);

    Value even[pair_count];
    Value odd[pair_count];
    unroll<pair_count>([&](auto k) {
      const Value forward = load(2 * k.value + 1);
      const Value backward = load(2 * k.value + 2);
      even[k.value] = forward + backward;
      odd[k.value] = forward - backward;
    });
    const Value moving = ((even[0] + even[1]) + (even[2] + even[3])) +
                         ((even[4] + even[5]) + (even[6] + even[7])) + even[8];
    const Value excess = moving + load(0);
    const Value density = excess + Real{1};
    Value j[3];
    diagonal_moment(odd, j[0], j[1], j[2]);
    unroll<3>([&](auto a) { j[a.value] += odd[a.value]; });
    if (forced) unroll<3>([&](auto a) { j[a.value] += Real{0.5} * force[a.value]; });
    const Value volume = Real{1} / density;
    const Value u[3] = {j[0] * volume, j[1] * volume, j[2] * volume};

    Value pressure = excess;  // 3 p - 1
    Value rate = Lanes::all(omega);
    Value odd_rate = Lanes::all(trt ? odd_omega : omega);
    [[maybe_unused]] Value share{};
    if constexpr (TwoFluids) {
      share = Lanes::load(lattice.phase(at));
      if (unequal_density) {
        const Value inverse = Real{1} / mad(share, all(half_density), all(mean_density));
        pressure = mad(density, inverse, all(-1));
        share = mad(share, all(mean_density), all(half_density)) * inverse;
      }
      if (unequal_viscosity) {
        const Value fluidity = mad(share, all(half_fluidity), all(mean_fluidity));
        rate = (fluidity + fluidity) / (fluidity + Real{6});
        odd_rate = trt ? Real{16} / (fluidity + Real{8}) : rate;
      }
    }

    const Value inertia = Real{4.5} * rate;
    const Value flux[3] = {inertia * j[0], inertia * j[1], inertia * j[2]};
    Tensor<Value> q{
        {flux[0] * u[0], flux[1] * u[1], flux[2] * u[2]},
        {(flux[0] + flux[0]) * u[1], (flux[0] + flux[0]) * u[2], (flux[1] + flux[1]) * u[2]}};
    Value drive[3];
    unroll<3>([&](auto a) { drive[a.value] = odd_rate * j[a.value]; });
    if (forced) {
      const Value even_gain = mad(rate, all(-2.25), all(4.5));
      const Value odd_gain = mad(odd_rate, all(-0.5), all(1));
      q.add_symmetric(u, {even_gain * force[0], even_gain * force[1], even_gain * force[2]});
      unroll<3>(
          [&](auto a) { drive[a.value] = mad(odd_gain, all(force[a.value]), drive[a.value]); });
    }
    Value axis_constant = mad(q.trace(), all(-1.0 / 3), rate * pressure);
    Value diagonal_constant = axis_constant;

    if constexpr (TwoFluids) {
      if (unequal_density) {
        // The viscous stress comes out as nu grad(rho u). This takes away nu u grad(rho).
        const Value gain = mad(rate, all(-0.75), all(1.5)) * length * (half_density / Real{12});
        const Value slope[3] = {gain * n[0], gain * n[1], gain * n[2]};
        const Value along_flow = mad(slope[0], u[0], mad(slope[1], u[1], slope[2] * u[2]));
        q.add_symmetric(u, slope);
        unroll<3>([&](auto a) { q.diagonal[a.value] += along_flow; });
        axis_constant = mad(along_flow, all(-5.0 / 3), axis_constant);
        diagonal_constant = axis_constant;
      }

      const Value strength = (tension * rate) * length;
      const Value pull[3] = {strength * n[0], strength * n[1], strength * n[2]};
      unroll<3>([&](auto a) {
        q.diagonal[a.value] = mad(pull[a.value], n[a.value], q.diagonal[a.value]);
      });
      q.off[0] = mad(pull[0] + pull[0], n[1], q.off[0]);
      q.off[1] = mad(pull[0] + pull[0], n[2], q.off[1]);
      q.off[2] = mad(pull[1] + pull[1], n[2], q.off[2]);
      axis_constant = mad(strength, all(-1.0 / 3), axis_constant);          // B_i / w_i
      diagonal_constant = mad(strength, all(-4.0 / 3), diagonal_constant);  // likewise

      const Value sorting =
          mad(-share, share, all(1)) * mad(pressure, all(half_beta), all(half_beta));
      unroll<3>(
          [&](auto a) { lanes.store(lattice.segregation(a.value, at), sorting * n[a.value]); });
      const Value mark = Lanes::load(lattice.share(at));
      lanes.store(lattice.share(at), is_number(mark) ? share : mark);
    }

    const Value keep_even = mad(rate, all(-0.5), all(0.5));
    const Value keep_odd = mad(odd_rate, all(-0.5), all(0.5));
    Value moved{};
    unroll<pair_count>([&](auto pair) {
      constexpr int k = decltype(pair)::value;
      constexpr Int3 c = pair_velocity(k);
      const Value w = all(weight(2 * k + 1));
      Value source;
      if constexpr (k < 3) {
        source = q.diagonal[k] + axis_constant;
      } else {
        const Value both =
            q.diagonal[c.x != 0 ? 0 : 1] + q.diagonal[c.z != 0 ? 2 : 1] + diagonal_constant;
        source = k % 2 == 1 ? both + q.off[(k - 3) / 2] : both - q.off[(k - 3) / 2];
      }
      const Value new_even = mad(keep_even, even[k], w * source);
      // 3 w, rounded so that the momentum's weights sum to exactly 1; otherwise it would creep.
      constexpr Real twelfth = Real{1} / 12;
      const Value w3 = all(k < 3 ? (1 - 8 * twelfth) / 2 : twelfth);
      const Value new_odd = mad(keep_odd, odd[k], w3 * along<k>(drive[0], drive[1], drive[2]));
      moved = k == 0 ? new_even : moved + new_even;
      lanes.store(lattice.population(2 * k + 2, at), new_even + new_odd);
      lanes.store(lattice.population(2 * k + 1, at), new_even - new_odd);
    });
    // The population at rest takes what is left, so rounded weights cannot make or lose mass.
    lanes.store(lattice.population(0, at), mad(moved, all(-2), excess));
  }

  /// With two fluids there are more streams than a CPU's own prefetcher follows well.
  KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(std::int64_t at) const {
    const Real* const site = lattice.values.data() + at + 128 / sizeof(Real);
    unroll<direction_count>([&](auto i) { prefetch(site + lattice.slot[i.value]); });
    unroll<4>(
        [&](auto n) { prefetch(site + (Lattice<Real>::share_field + n.value) * lattice.stride); });
    prefetch(site + Lattice<Real>::phase_field * lattice.stride + lattice.grid.step({0, 1, 1}));
  }

  KOKKOS_FORCEINLINE_FUNCTION void wrap_first(std::int64_t at) const { wrap<-1>(at); }
  KOKKOS_FORCEINLINE_FUNCTION void wrap_last(std::int64_t at) const { wrap<1>(at); }

  template <int Outward>
  KOKKOS_FORCEINLINE_FUNCTION void wrap(std::int64_t at) const {
    const std::int64_t image = at - std::int64_t{Outward} * lattice.grid.size.x;
    unroll<direction_count>([&](auto i) {
      if (velocity(i.value).x != Outward) return;
      lattice.population(opposite(i.value), image) = lattice.population(opposite(i.value), at);
    });
    if constexpr (TwoFluids) {
      lattice.share(image) = lattice.share(at);
      unroll<3>(
          [&](auto a) { lattice.segregation(a.value, image) = lattice.segregation(a.value, at); });
    }
  }
};

}  // namespace kolloid::detail
