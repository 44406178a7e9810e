#pragma once

#include "kolloid/fluid/bounce.hpp"
#include "kolloid/fluid/rates.hpp"
#include "kolloid/fluid/tension.hpp"

namespace kolloid::detail {

/// The collision, as a site kernel. A site in a body sends out wall terms instead, and nothing
/// reads what a voxel sends.
///
/// Relaxation, Guo's forcing and the surface tension all add terms of the form
/// w_i (c_i.Q.c_i + constant + 3 c_i.J), so Q and J are summed first and applied once.
template <class RealType, bool TwoFluids, bool Solids>
struct Collide {
  using Real = RealType;

  Lattice<Real> lattice;
  Rates<Real> rates;
  bool forced, unequal_density;
  Real mean_density, half_density;  ///< resting density = mean + half * phase
  Real force[3], force_per_phase[3];
  Real tension;  ///< 9/4 sigma, over the gradient's factor of 12
  TensionForm<Real> form;
  Real half_beta;

  Collide(const Lattice<Real>& fields, const Fluid& fluid, const Mixture& mixture)
      : lattice(fields),
        rates(fluid),
        forced(norm(mixture.force) + norm(mixture.force_per_phase) > 0),

        unequal_density(mixture.unequal),
        mean_density(0.5 * (mixture.red + mixture.blue)),
        half_density(0.5 * (mixture.red - mixture.blue)),
        force{Real(mixture.force.x), Real(mixture.force.y), Real(mixture.force.z)},
        force_per_phase{Real(mixture.force_per_phase.x), Real(mixture.force_per_phase.y),
                        Real(mixture.force_per_phase.z)},
        tension(2.25 / 12 * mixture.tension),
        form(fluid.perturbation),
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
  /// one step when a sphere uncovers it and so exposes a voxel that has no ghost phase yet.
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value interface_normal(const Cursor<Real>& at, Value (&n)[3]) const {
    Value g[3];
    phase_gradient<Lanes>(at.phase(), g[0], g[1], g[2]);
    const Value square = dot(g, g);
    const auto directed = less(Lanes::all(static_cast<Real>(144e-24)), square);
    const Value length = choose(directed, root(square), Value{});
    const Value inverse = Real{1} / length;
    unroll<3>([&](auto a) { n[a.value] = choose(directed, g[a.value] * inverse, Value{}); });
    return length;
  }

  /// A site before its collision.
  template <class Value>
  struct State {
    Value even[pair_count], odd[pair_count];  ///< sums and differences of opposite populations
    Value excess;                             ///< density - 1
    Value j[3], u[3];                         ///< with half the force
    Value pressure;                           ///< 3 p - 1
    Value rate, odd_rate;
    Value share;
  };

  /// What the collision adds, over w_i: 3 c.drive, plus `axis` along an axis and c.Q.c + constant
  /// on a diagonal.
  template <class Value>
  struct Source {
    Tensor<Value> q;
    Value constant, axis[3];
    Value drive[3];
  };

  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Lanes& lanes, std::int64_t index) const {
    const Cursor<Real> at(lattice, index);
    using Value = typename Lanes::Value;
    fetch_ahead(lanes, at);
    forget_memory();
    Value mark{};
    if constexpr (Solids) {
      mark = Lanes::load(at.share()[{}]);
      if (!lanes.any(marks_fluid<Lanes>(mark))) {
        if (lanes.any(marks_body<Lanes>(mark))) send_wall_terms(lanes, at);
        return;
      }
    }
    State<Value> state;
    Source<Value> source;
    Value sorting[3];
    if constexpr (TwoFluids) {
      // This long chain comes first, so that it runs while the populations load.
      Value n[3];
      const Value length = interface_normal<Lanes>(at, n);
      read_populations<Lanes>(at, state);
      read_composition<Lanes>(at, state);
      set_flow_source<Lanes>(at, state, source);
      if (unequal_density) add_density_source<Lanes>(state, n, length, source);
      add_tension_source<Lanes>(state, n, length, source);
      const Value strength = mad(-state.share, state.share, Lanes::all(1)) *
                             mad(state.pressure, Lanes::all(half_beta), Lanes::all(half_beta));
      unroll<3>([&](auto a) { sorting[a.value] = strength * n[a.value]; });
    } else {
      read_populations<Lanes>(at, state);
      set_flow_source<Lanes>(at, state, source);
      unroll<3>(
          [&](auto a) { source.axis[a.value] = source.q.diagonal[a.value] + source.constant; });
    }
    if (Solids && (TwoFluids || lattice.bodies) && !lanes.every(marks_fluid<Lanes>(mark))) {
      spare_solid_lanes<Lanes>(at, mark, state, source, sorting);
    }
    if constexpr (TwoFluids) {
      unroll<3>([&](auto a) { lanes.store(at.segregation(a.value)[{}], sorting[a.value]); });
      lanes.store(at.share()[{}], state.share);
    }
    forget_memory();  // the addresses are cheaper to find again than to keep
    write_populations(lanes, at, state, source);
  }

  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION static void send_wall_terms(const Lanes& lanes,
                                                          const Cursor<Real>& at) {
    typename Lanes::Value drive[3];
    unroll<3>([&](auto a) { drive[a.value] = Real{2} * Lanes::load(at.segregation(a.value)[{}]); });
    unroll<pair_count>([&](auto pair) {
      constexpr int k = decltype(pair)::value;
      const auto term = momentum_weight<Real, k>() * along<k>(drive[0], drive[1], drive[2]);
      lanes.store(at.population(2 * k + 2), term);
      lanes.store(at.population(2 * k + 1), -term);
    });
  }

  /// Makes the solid lanes of a vector keep their values, and do as send_wall_terms() does.
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION static void spare_solid_lanes(const Cursor<Real>& at, Value mark,
                                                            State<Value>& s, Source<Value>& source,
                                                            Value (&sorting)[3]) {
    const auto fluid = marks_fluid<Lanes>(mark);
    const auto clear = [&](Value& value) { value = choose(fluid, value, Value{}); };
    s.rate = choose(fluid, s.rate, Lanes::all(1));
    s.odd_rate = choose(fluid, s.odd_rate, Lanes::all(1));
    if constexpr (TwoFluids) s.share = choose(fluid, s.share, mark);
    clear(source.constant);
    unroll<3>([&](auto n) {
      constexpr int a = decltype(n)::value;
      clear(source.axis[a]);
      clear(source.q.diagonal[a]);
      clear(source.q.off[a]);
      const Value held = Lanes::load(at.segregation(a)[{}]);
      source.drive[a] = choose(fluid, source.drive[a], held + held);
      if constexpr (TwoFluids) sorting[a] = choose(fluid, sorting[a], held);
    });
  }

  template <class Lanes>
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION auto force_along(int axis,
                                                             const Cursor<Real>& at) const {
    if constexpr (!TwoFluids) return Lanes::all(force[axis]);
    return mad(Lanes::load(at.phase()[{}]), Lanes::all(force_per_phase[axis]),
               Lanes::all(force[axis]));
  }

  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void read_populations(const Cursor<Real>& at, State<Value>& s) const {
    const auto load = [&](int i) { return Lanes::load(at.population(i)); };
    unroll<pair_count>([&](auto k) {
      const Value forward = load(2 * k.value + 1);
      const Value backward = load(2 * k.value + 2);
      s.even[k.value] = forward + backward;
      s.odd[k.value] = forward - backward;
    });
    const Value moving = ((s.even[0] + s.even[1]) + (s.even[2] + s.even[3])) +
                         ((s.even[4] + s.even[5]) + (s.even[6] + s.even[7])) + s.even[8];
    s.excess = moving + load(0);
    diagonal_moment(s.odd, s.j[0], s.j[1], s.j[2]);
    unroll<3>([&](auto a) { s.j[a.value] += s.odd[a.value]; });
    if (forced)
      unroll<3>([&](auto a) { s.j[a.value] += Real{0.5} * force_along<Lanes>(a.value, at); });
    const Value volume = Real{1} / (s.excess + Real{1});
    unroll<3>([&](auto a) { s.u[a.value] = s.j[a.value] * volume; });
    s.pressure = s.excess;
    s.rate = Lanes::all(rates.even);
    s.odd_rate = Lanes::all(rates.odd);
  }

  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void read_composition(const Cursor<Real>& at, State<Value>& s) const {
    s.share = Lanes::load(at.phase()[{}]);
    if (unequal_density) {
      const Value inverse =
          Real{1} / mad(s.share, Lanes::all(half_density), Lanes::all(mean_density));
      s.pressure = mad(s.excess + Real{1}, inverse, Lanes::all(-1));
      s.share = mad(s.share, Lanes::all(mean_density), Lanes::all(half_density)) * inverse;
    }
    if (rates.unequal) rates.template of_mixture<Lanes>(s.share, s.rate, s.odd_rate);
  }

  /// The equilibrium times the rate, and the body force.
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void set_flow_source(const Cursor<Real>& at, const State<Value>& s,
                                                   Source<Value>& source) const {
    const Value inertia = Real{4.5} * s.rate;
    const Value flux[3] = {inertia * s.j[0], inertia * s.j[1], inertia * s.j[2]};
    source.q = {
        {flux[0] * s.u[0], flux[1] * s.u[1], flux[2] * s.u[2]},
        {(flux[0] + flux[0]) * s.u[1], (flux[0] + flux[0]) * s.u[2], (flux[1] + flux[1]) * s.u[2]}};
    unroll<3>([&](auto a) { source.drive[a.value] = s.odd_rate * s.j[a.value]; });
    if (forced) {
      const Value even_gain = mad(s.rate, Lanes::all(-2.25), Lanes::all(4.5));
      const Value odd_gain = mad(s.odd_rate, Lanes::all(-0.5), Lanes::all(1));
      Value push[3];
      unroll<3>([&](auto a) {
        const Value part = force_along<Lanes>(a.value, at);
        push[a.value] = even_gain * part;
        source.drive[a.value] = mad(odd_gain, part, source.drive[a.value]);
      });
      source.q.add_symmetric(s.u, push);
    }
    source.constant = mad(source.q.trace(), Lanes::all(Real{-1} / 3), s.rate * s.pressure);
  }

  /// The viscous stress comes out as nu grad(rho u). This takes away nu u grad(rho).
  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void add_density_source(const State<Value>& s, const Value (&n)[3],
                                                      Value length, Source<Value>& source) const {
    const Value gain =
        mad(s.rate, Lanes::all(-0.75), Lanes::all(1.5)) * length * (half_density / Real{12});
    const Value slope[3] = {gain * n[0], gain * n[1], gain * n[2]};
    const Value along_flow = mad(slope[0], s.u[0], mad(slope[1], s.u[1], slope[2] * s.u[2]));
    source.q.add_symmetric(s.u, slope);
    unroll<3>([&](auto a) { source.q.diagonal[a.value] += along_flow; });
    source.constant = mad(along_flow, Lanes::all(Real{-5} / 3), source.constant);
  }

  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void add_tension_source(const State<Value>& s, const Value (&n)[3],
                                                      Value length, Source<Value>& source) const {
    const Value strength = (tension * s.rate) * length;
    const Value pull[3] = {strength * n[0], strength * n[1], strength * n[2]};
    Tensor<Value>& q = source.q;
    const Value on_axes = mad(strength, Lanes::all(form.axis_offset), source.constant);
    unroll<3>([&](auto a) {
      const Value square = pull[a.value] * n[a.value];
      source.axis[a.value] = mad(square, Lanes::all(form.axis_gain), q.diagonal[a.value] + on_axes);
      q.diagonal[a.value] = mad(square, Lanes::all(form.plane_gain), q.diagonal[a.value]);
    });
    q.off[0] = mad(pull[0] + pull[0], n[1], q.off[0]);
    q.off[1] = mad(pull[0] + pull[0], n[2], q.off[1]);
    q.off[2] = mad(pull[1] + pull[1], n[2], q.off[2]);
    source.constant = mad(strength, Lanes::all(form.plane_offset), source.constant);
  }

  template <class Lanes, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void write_populations(const Lanes& lanes, const Cursor<Real>& at,
                                                     const State<Value>& s,
                                                     const Source<Value>& source) const {
    const Tensor<Value>& q = source.q;
    const Value keep_even = mad(s.rate, Lanes::all(-0.5), Lanes::all(0.5));
    const Value keep_odd = mad(s.odd_rate, Lanes::all(-0.5), Lanes::all(0.5));
    Value moved{};
    unroll<pair_count>([&](auto pair) {
      constexpr int k = decltype(pair)::value;
      constexpr Int3 c = pair_velocity(k);
      Value even;
      if constexpr (k < 3) {
        even = source.axis[k];
      } else {
        const Value both =
            q.diagonal[c.x != 0 ? 0 : 1] + q.diagonal[c.z != 0 ? 2 : 1] + source.constant;
        even = k % 2 == 1 ? both + q.off[(k - 3) / 2] : both - q.off[(k - 3) / 2];
      }
      const Value odd = along<k>(source.drive[0], source.drive[1], source.drive[2]);
      const Value new_even = mad(keep_even, s.even[k], static_cast<Real>(weight(2 * k + 1)) * even);
      const Value new_odd = mad(keep_odd, s.odd[k], momentum_weight<Real, k>() * odd);
      moved = k == 0 ? new_even : moved + new_even;
      lanes.store(at.population(2 * k + 2), new_even + new_odd);
      lanes.store(at.population(2 * k + 1), new_even - new_odd);
    });
    // The population at rest takes what is left, so rounded weights cannot make or lose mass.
    lanes.store(at.population(0), mad(moved, Lanes::all(-2), s.excess));
  }

  /// There are more streams than a CPU's own prefetcher follows well.
  template <class Lanes>
  KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Lanes& lanes, const Cursor<Real>& at) const {
    constexpr int ahead = 256 / sizeof(Real);
    // Once for each cache line.
    if (Lanes::width == 1 ||
        reinterpret_cast<std::uintptr_t>(at.site) % 64 >= Lanes::width * sizeof(Real))
      return;
    if constexpr (TwoFluids || Solids) prefetch(&at.share()[{2 * ahead, 0, 0}]);
    if constexpr (TwoFluids) prefetch(&at.phase()[{ahead, 1, 1}]);
    if (Solids && lattice.voxels && !lanes.any(is_number(Lanes::load(at.share()[{ahead, 0, 0}])))) {
      return;
    }
    unroll<direction_count>([&](auto i) { prefetch(&at.population(i.value) + ahead); });
    if constexpr (TwoFluids) {
      unroll<3>([&](auto a) { prefetch(&at.segregation(a.value)[{ahead, 0, 0}]); });
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void wrap_first(std::int64_t at) const { wrap<-1>(at); }
  KOKKOS_FORCEINLINE_FUNCTION void wrap_last(std::int64_t at) const { wrap<1>(at); }

  template <int Outward>
  KOKKOS_FORCEINLINE_FUNCTION void wrap(std::int64_t at) const {
    lattice.template wrap_departures<Outward>(at);
    if constexpr (TwoFluids) {
      const std::int64_t image = at - std::int64_t{Outward} * lattice.grid.size.x;
      lattice.share(image) = lattice.share(at);
      unroll<3>(
          [&](auto a) { lattice.segregation(a.value, image) = lattice.segregation(a.value, at); });
    }
  }
};

}  // namespace kolloid::detail
