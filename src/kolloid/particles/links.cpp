// Halfway bounce-back on the links of moving spheres, and the load that it puts on them.

#include "kolloid/particles/coupling.hpp"
#include "kolloid/particles/footprint.hpp"

namespace kolloid::detail {
namespace {

/// The lattice lines along pair K are numbered by where they cross a coordinate plane through the
/// sphere's cell: at p * inner + q * outer. Lines of neighbouring p are neighbours in memory.
template <int K>
struct Lines {
  KOKKOS_FORCEINLINE_FUNCTION static constexpr Int3 c() { return pair_velocity(K); }
  KOKKOS_FORCEINLINE_FUNCTION static constexpr Int3 inner() { return unit_step(K == 0 ? 1 : 0); }
  KOKKOS_FORCEINLINE_FUNCTION static constexpr Int3 outer() {
    return unit_step(c().z != 0 ? 1 : 2);
  }

  /// Component n of e = (c, r x c) is base(n) + p * per_p(n) + q * per_q(n).
  KOKKOS_FORCEINLINE_FUNCTION static constexpr int base(int n) { return n < 3 ? c()[n] : 0; }
  KOKKOS_FORCEINLINE_FUNCTION static constexpr int per_p(int n) {
    return n < 3 ? 0 : cross(inner(), c())[n - 3];
  }
  KOKKOS_FORCEINLINE_FUNCTION static constexpr int per_q(int n) {
    return n < 3 ? 0 : cross(outer(), c())[n - 3];
  }
};

/// The two links of a line that crosses a sphere: where it enters, and where it leaves.
struct LineEnds {
  bool enters, leaves;         ///< false if that end meets another solid, or another rank's fluid
  std::int64_t before, after;  ///< the fluid sites
};

template <int K, class Real, class Visit>
KOKKOS_FORCEINLINE_FUNCTION void for_lines(const Team& team, const Lattice<Real>& lattice,
                                           const Footprint& footprint, const Sphere& sphere,
                                           const Visit& visit) {
  using L = Lines<K>;
  const Grid& grid = lattice.grid;
  const Block interior = grid.interior();
  const Block around = footprint.bounds(1);
  const bool inside =
      interior.contains(around.low) && interior.contains(around.high - Int3{1, 1, 1});
  const std::int64_t centre = grid.index(footprint.cell);
  const std::int64_t step = grid.step(L::c());
  const int mine = 2 * sphere.id;
  const int slanted = static_cast<int>(1.4143 * sphere.radius + 1);
  const int p_reach = dot(L::inner(), L::c()) != 0 ? slanted : footprint.reach;
  const int q_reach = dot(L::outer(), L::c()) != 0 ? slanted : footprint.reach;
  for_rectangle(team, -p_reach, p_reach + 1, -q_reach, q_reach + 1, [&](int p, int q) {
    const Int3 base = p * L::inner() + q * L::outer();
    const Chord chord = footprint.chord<K>(base);
    if (chord.empty()) return;
    const std::int64_t origin = centre + grid.step(base);
    const auto open = [&](int fluid, int solid) {
      return (inside || interior.contains(footprint.cell + base + fluid * L::c())) &&
             lattice.owner(origin + fluid * step) == Owner::fluid &&
             lattice.owner(origin + solid * step) == mine;
    };
    visit(p, q,
          LineEnds{open(chord.first - 1, chord.first), open(chord.last + 1, chord.last),
                   origin + (chord.first - 1) * step, origin + (chord.last + 1) * step});
  });
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION std::uint64_t whole_density(const Lattice<Real>& lattice,
                                                        const Mixture& mixture, std::int64_t at) {
  if (!mixture.unequal) return static_cast<std::uint64_t>(density_scale);
  return ::llrint(density_scale * mixture.resting_density(lattice.phase(at)));
}

template <int K, class Real>
KOKKOS_FORCEINLINE_FUNCTION void sum_pair(const Team& team, const Lattice<Real>& lattice,
                                          const Mixture& mixture, const Footprint& footprint,
                                          const Sphere& sphere, LinkSums& sums) {
  using L = Lines<K>;
  using Word = std::uint64_t;
  Word load[3] = {};  // moments 1, p, q
  Word drag[6] = {};  // moments 1, p, q, p p, p q, q q
  Word pressure = 0;
  Word links = 0;
  for_lines<K>(team, lattice, footprint, sphere, [&](int p, int q, const LineEnds& ends) {
    Word in = 0;
    Word out = 0;
    Word density = 0;
    if (ends.enters) {
      in = to_fixed(lattice.departed(2 * K + 1, ends.before));
      density += whole_density(lattice, mixture, ends.before);
      ++links;
    }
    if (ends.leaves) {
      out = to_fixed(lattice.departed(2 * K + 2, ends.after));
      density += whole_density(lattice, mixture, ends.after);
      ++links;
    }
    pressure += in + out;
    load[0] += in - out;
    load[1] += (in - out) * p;
    load[2] += (in - out) * q;
    drag[0] += density;
    drag[1] += density * p;
    drag[2] += density * q;
    drag[3] += density * p * p;
    drag[4] += density * p * q;
    drag[5] += density * q * q;
  });
  constexpr int w = whole_weight(2 * K + 1);
  sums[LinkSums::pressure] += pressure;
  sums[LinkSums::weight] += w * links;
  unroll<6>([&](auto row) {
    constexpr int m = decltype(row)::value;
    constexpr int a = L::base(m);
    constexpr int b = L::per_p(m);
    constexpr int c = L::per_q(m);
    sums[LinkSums::load + m] += 2 * (a * load[0] + b * load[1] + c * load[2]);
    unroll<m + 1>([&](auto column) {
      constexpr int n = decltype(column)::value;
      sums[LinkSums::drag_entry(m, n)] +=
          w * (L::base(n) * (a * drag[0] + b * drag[1] + c * drag[2]) +
               L::per_p(n) * (a * drag[1] + b * drag[3] + c * drag[4]) +
               L::per_q(n) * (a * drag[2] + b * drag[4] + c * drag[5]));
    });
  });
}

template <int K, bool Bounce, class Real>
KOKKOS_FORCEINLINE_FUNCTION void bounce_pair(const Team& team, const Lattice<Real>& lattice,
                                             const Mixture& mixture, const Footprint& footprint,
                                             const Sphere& sphere, const Motion& motion,
                                             Transfer& transfer) {
  using L = Lines<K>;
  constexpr double w = weight(2 * K + 1);
  // The wall term of an entering link, for each unit of whole density.
  const auto term = [&](const Vec3& u) { return -6 * w / density_scale * along<K>(u.x, u.y, u.z); };
  const double at_cell =
      term(motion.velocity + cross(motion.spin, sphere.position.to_site(sphere.position.cell)));
  const double per_p = term(cross(motion.spin, to_vec(L::inner())));
  const double per_q = term(cross(motion.spin, to_vec(L::outer())));
  const double blue_payment = w * motion.blue_payment;
  const double extra_payment = w * (motion.red_payment - motion.blue_payment);
  std::uint64_t paid = 0;
  std::uint64_t phases = 0;
  std::uint64_t links = 0;
  for_lines<K>(team, lattice, footprint, sphere, [&](int p, int q, const LineEnds& ends) {
    const double wall = at_cell + p * per_p + q * per_q;
    const auto link = [&](int i, int sign, std::int64_t at) {
      const double phase = phase_at(lattice, at);
      phases += to_fixed(phase * (w / 64));
      ++links;
      if (!Bounce) return;
      // What a link adds has the site's own colours, so the site's phase stays as it is.
      const double red = mixture.red_fraction(phase);
      const double payment = blue_payment + red * extra_payment;
      const double added =
          sign * wall * from_integer(whole_density(lattice, mixture, at)) + payment;
      lattice.population(opposite(i), at) = lattice.departed(i, at) + static_cast<Real>(added);
      paid += sign * to_fixed(payment);
      transfer[Transfer::red] -= to_fixed(red * added);
      transfer[Transfer::blue] -= to_fixed(added - red * added);
    };
    if (ends.enters) link(2 * K + 1, 1, ends.before);
    if (ends.leaves) link(2 * K + 2, -1, ends.after);
  });
  transfer[Transfer::phase] += phases;
  transfer[Transfer::weight] += whole_weight(2 * K + 1) * links;
  for (int axis = 0; axis < 3; ++axis) transfer[Transfer::momentum + axis] += L::c()[axis] * paid;
}

/// Runs work(sphere's index, footprint, private sums) in each thread, and leaves the team's total.
template <class Total, class Work>
KOKKOS_FORCEINLINE_FUNCTION void sum_over_team(const Team& team, const Grid& grid,
                                               const Sphere& sphere, Total& total,
                                               const Work& work) {
  Total sums{};
  const Footprint footprint(grid, sphere.position, sphere.radius);
  const bool touches = !footprint.bounds(1).clipped_to(grid.interior()).empty();
  if (touches) work(footprint, sums);
  if (team.team_rank() == 0) total = sums;
  if (team_size == 1 || !touches) return;
  team.team_barrier();
  if (team.team_rank() != 0) sums.add_to(total);
}

template <class Real>
struct SumLinks {
  Lattice<Real> lattice;
  Mixture mixture;
  Array<Sphere> spheres;
  Array<LinkSums> totals;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = spheres(team.league_rank());
    sum_over_team(team, lattice.grid, sphere, totals(team.league_rank()),
                  [&](const Footprint& footprint, LinkSums& sums) {
                    unroll<pair_count>([&](auto k) {
                      sum_pair<decltype(k)::value>(team, lattice, mixture, footprint, sphere, sums);
                    });
                  });
  }
};

template <class Real, bool Bounce>
struct BounceLinks {
  Lattice<Real> lattice;
  Mixture mixture;
  Array<Sphere> spheres;
  Array<Motion> motions;
  Array<Transfer> totals;

  KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = spheres(team.league_rank());
    const Motion motion = Bounce ? motions(team.league_rank()) : Motion{};
    sum_over_team(team, lattice.grid, sphere, totals(team.league_rank()),
                  [&](const Footprint& footprint, Transfer& sums) {
                    unroll<pair_count>([&](auto k) {
                      bounce_pair<decltype(k)::value, Bounce>(team, lattice, mixture, footprint,
                                                              sphere, motion, sums);
                    });
                  });
  }
};

}  // namespace

template <class Real>
void Coupling<Real>::sum_links(const Array<LinkSums>& sums) const {
  for_teams("Kolloid::Particles::sum_links", space, count,
            SumLinks<Real>{lattice, mixture, spheres, sums});
}

template <class Real>
void Coupling<Real>::bounce(const Array<Transfer>& transfers) const {
  for_teams("Kolloid::Particles::bounce", space, count,
            BounceLinks<Real, true>{lattice, mixture, spheres, motions, transfers});
}

template <class Real>
void Coupling<Real>::sense_phase(const Array<Transfer>& transfers) const {
  for_teams("Kolloid::Particles::sense_phase", space, count,
            BounceLinks<Real, false>{lattice, mixture, spheres, motions, transfers});
}

template void Coupling<float>::sum_links(const Array<LinkSums>&) const;
template void Coupling<double>::sum_links(const Array<LinkSums>&) const;
template void Coupling<float>::bounce(const Array<Transfer>&) const;
template void Coupling<double>::bounce(const Array<Transfer>&) const;
template void Coupling<float>::sense_phase(const Array<Transfer>&) const;
template void Coupling<double>::sense_phase(const Array<Transfer>&) const;

}  // namespace kolloid::detail
