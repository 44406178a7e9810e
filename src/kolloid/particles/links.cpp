// Halfway bounce-back on the links of moving spheres, and the load that it puts on them.

#include "kolloid/core/lanes.hpp"
#include "kolloid/particles/coupling.hpp"
#include "kolloid/particles/link_search.hpp"

namespace kolloid::detail {
namespace {

using Word = std::uint64_t;

/// A GPU thread takes one link at a time. A CPU takes a batch, so that each stage of the work is a
/// short loop that vectorises, or that has many cache misses under way at once.
constexpr int batch_size = on_cpu ? 256 : 1;

/// Links of one direction.
struct Batch {
  const Link* links;
  int count;
  int direction;
  int sign;  ///< of the direction, relative to the lines' c

  /// A field's value at each link's fluid site.
  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION void gather(const Real* field, Real (&values)[batch_size]) const {
    for (int n = 0; n < count; ++n) {
      values[n] = field[links[n].at()];
      forget_memory();  // a CPU's gather instructions are slower than this loop
    }
  }

  /// Calls work(n) for each link, and hides the wait for a field's values behind that work.
  template <class Real, class Work>
  KOKKOS_FORCEINLINE_FUNCTION void fetch_during(const Real* field, const Work& work) const {
    constexpr int run = 16;
    for (int low = 0; low < count; low += run) {
      const int high = lesser(low + run, count);
      for (int n = low; n < high; ++n) prefetch(field + links[n].at());
      for (int n = low; n < high; ++n) work(n);
    }
  }

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION void gather_phases(const Lattice<Real>& lattice,
                                                 Real (&phases)[batch_size]) const {
    if (lattice.two_fluids) {
      gather(&lattice.phase(0), phases);
    } else {
      for (int n = 0; n < count; ++n) phases[n] = -1;
    }
  }
};

/// Shares a sphere's links along some lines among its team, and calls visit(batch) for them.
template <class Visit>
KOKKOS_FORCEINLINE_FUNCTION void for_links(const Team& team, const LinkList& list,
                                           const Sphere& sphere, const Lines& lines,
                                           const Visit& visit) {
  const LinkRoom room(sphere.radius);
  for (int side = 0; side < 2; ++side) {
    const int direction = lines.direction(side);
    const Link* const links = list.start(team.league_rank(), room, direction);
    const int count = list.entries(team.league_rank()).count[direction];
    for (int n = team.team_rank() * batch_size; n < count; n += team_size * batch_size) {
      visit(Batch{links + n, lesser(count - n, int{batch_size}), direction, 1 - 2 * side});
    }
  }
}

/// The resting density in units of 1 / density_scale.
KOKKOS_FORCEINLINE_FUNCTION int whole_density(const Mixture& mixture, double phase) {
  return static_cast<int>(density_scale * mixture.resting_density(phase));
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void sum_lines(const Team& team, const Lattice<Real>& lattice,
                                           const Mixture& mixture, const LinkList& list,
                                           const Sphere& sphere, const Lines& lines,
                                           LinkSums& sums) {
  Word load[3] = {};  // moments 1, p, q
  Word drag[6] = {};  // moments 1, p, q, p p, p q, q q
  const Word w = whole_weight(2 * lines.k + 1);
  for_links(team, list, sphere, lines, [&](const Batch& batch) {
    const int count = batch.count;
    const Link* const links = batch.links;
    Real values[batch_size];
    batch.gather(lattice.reflected_field(batch.direction), values);
    Word part[3] = {};
    for (int n = 0; n < count; ++n) {
      const Word value = small_to_fixed(values[n]);
      part[0] += value;
      part[1] += value * links[n].p();
      part[2] += value * links[n].q();
    }
    for (int m = 0; m < 3; ++m) load[m] += batch.sign * part[m];
    sums[LinkSums::pressure] += part[0];
    sums[LinkSums::weight] += w * count;

    // With equal densities, the moments of a batch fit in 32 bits.
    const auto add_drag = [&](auto zero, const auto& density, Word scale) {
      decltype(zero) moment[6] = {};
      for (int n = 0; n < count; ++n) {
        const decltype(zero) d = density(n);
        moment[0] += d;
        moment[1] += d * links[n].p();
        moment[2] += d * links[n].q();
        moment[3] += d * links[n].p() * links[n].p();
        moment[4] += d * links[n].p() * links[n].q();
        moment[5] += d * links[n].q() * links[n].q();
      }
      for (int m = 0; m < 6; ++m) drag[m] += scale * moment[m];
    };
    if (mixture.unequal) {
      batch.gather_phases(lattice, values);
      add_drag(
          std::int64_t{0}, [&](int n) { return whole_density(mixture, values[n]); }, 1);
    } else {
      add_drag(
          0, [](int) { return 1; }, static_cast<Word>(density_scale));
    }
  });

  // Component m of e = (c, r x c) is a(m) + b(m) p + c(m) q.
  const Int3 per_p = cross(lines.inner, lines.c);
  const Int3 per_q = cross(lines.outer, lines.c);
  const auto combine = [&](int m, Word one, Word p, Word q) {
    return m < 3 ? lines.c[m] * one : per_p[m - 3] * p + per_q[m - 3] * q;
  };
  unroll<6>([&](auto row) {
    constexpr int m = decltype(row)::value;
    sums[LinkSums::load + m] += 2 * combine(m, load[0], load[1], load[2]);
    const Word one = w * combine(m, drag[0], drag[1], drag[2]);
    const Word p = w * combine(m, drag[1], drag[3], drag[4]);
    const Word q = w * combine(m, drag[2], drag[4], drag[5]);
    unroll<m + 1>(
        [&](auto n) { sums[LinkSums::drag_entry(m, n.value)] += combine(n.value, one, p, q); });
  });
}

/// Without `bounce` it only senses the phase.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void bounce_lines(const Team& team, const Lattice<Real>& lattice,
                                              const Mixture& mixture, const LinkList& list,
                                              const Sphere& sphere, const Motion& motion,
                                              bool bounce, const Lines& lines, Transfer& transfer) {
  const int whole_w = whole_weight(2 * lines.k + 1);
  const double w = weight(2 * lines.k + 1);
  // The wall term of an entering link, for each unit of whole density.
  const Vec3 term = (-6 * w / density_scale) * to_vec(lines.c);
  const Vec3 arm = sphere.position.to_site(sphere.position.cell);
  const double at_cell = dot(term, motion.velocity + cross(motion.spin, arm));
  const double per_p = dot(term, cross(motion.spin, to_vec(lines.inner)));
  const double per_q = dot(term, cross(motion.spin, to_vec(lines.outer)));
  const double blue_payment = w * motion.blue_payment;
  const double extra_payment = w * (motion.red_payment - motion.blue_payment);
  for_links(team, list, sphere, lines, [&](const Batch& batch) {
    const int count = batch.count;
    const Link* const links = batch.links;
    const double sign = batch.sign;
    Real phases[batch_size];
    batch.gather_phases(lattice, phases);
    double reds[batch_size];
    for (int n = 0; n < count; ++n) reds[n] = mixture.red_fraction(phases[n]);
    Real additions[batch_size];
    Word sensed = 0;
    Word paid = 0;
    Word red_added = 0;
    Word all_added = 0;
    const Real* const reflected = lattice.reflected_field(batch.direction);
    batch.fetch_during(reflected, [&](int n) {
      // What a link adds has the site's own colours, so the site's phase stays as it is.
      const double payment = blue_payment + reds[n] * extra_payment;
      const double wall = sign * (at_cell + links[n].p() * per_p + links[n].q() * per_q);
      const double added = wall * whole_density(mixture, phases[n]) + payment;
      additions[n] = static_cast<Real>(added);
      sensed += small_to_fixed(phases[n] * (w / 64));
      paid += small_to_fixed(payment);
      red_added += small_to_fixed(reds[n] * added);
      all_added += small_to_fixed(added);
    });
    transfer[Transfer::phase] += sensed;
    transfer[Transfer::weight] += static_cast<Word>(whole_w) * count;
    if (!bounce) return;
    Real* const returned = lattice.values.data() + lattice.slot[opposite(batch.direction)];
    Real values[batch_size];
    batch.gather(reflected, values);
    for (int n = 0; n < count; ++n) returned[links[n].at()] = values[n] + additions[n];
    transfer[Transfer::red] -= red_added;
    transfer[Transfer::blue] -= all_added - red_added;
    unroll<3>([&](auto a) {
      transfer[Transfer::momentum + a.value] += paid * batch.sign * lines.c[a.value];
    });
  });
}

/// Runs work(lines, private sums) for all lines in each thread, and leaves the team's total.
template <class Total, class Work>
KOKKOS_FORCEINLINE_FUNCTION void sum_over_team(const Team& team, Total& total, const Work& work) {
  Total sums{};
  for (int k = 0; k < pair_count; ++k) work(Lines(k), sums);
  if (team.team_rank() == 0) total = sums;
  if (team_size == 1) return;
  team.team_barrier();
  if (team.team_rank() != 0) sums.add_to(total);
}

template <class Real>
struct SumLinks {
  Lattice<Real> lattice;
  Mixture mixture;
  Array<Sphere> spheres;
  LinkList list;
  Array<LinkSums> totals;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = spheres(team.league_rank());
    LinkSearch<Real>{team, lattice, sphere, list}.run();
    sum_over_team(team, totals(team.league_rank()), [&](const Lines& lines, LinkSums& sums) {
      sum_lines(team, lattice, mixture, list, sphere, lines, sums);
    });
  }
};

template <class Real>
struct BounceLinks {
  Lattice<Real> lattice;
  Mixture mixture;
  Array<Sphere> spheres;
  LinkList list;
  Array<Motion> motions;
  Array<Transfer> totals;
  bool bounce;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = spheres(team.league_rank());
    const Motion motion = bounce ? motions(team.league_rank()) : Motion{};
    sum_over_team(team, totals(team.league_rank()), [&](const Lines& lines, Transfer& sums) {
      bounce_lines(team, lattice, mixture, list, sphere, motion, bounce, lines, sums);
    });
  }
};

}  // namespace

template <class Real>
void Coupling<Real>::sum_links(const Array<LinkSums>& sums) const {
  for_teams("Kolloid::Particles::sum_links", space, count,
            SumLinks<Real>{lattice, mixture, spheres, links, sums});
}

template <class Real>
void Coupling<Real>::bounce(const Array<Transfer>& transfers) const {
  for_teams("Kolloid::Particles::bounce", space, count,
            BounceLinks<Real>{lattice, mixture, spheres, links, motions, transfers, true});
}

template <class Real>
void Coupling<Real>::sense_phase(const Array<Transfer>& transfers) const {
  for_teams("Kolloid::Particles::sense_phase", space, count,
            BounceLinks<Real>{lattice, mixture, spheres, links, motions, transfers, false});
}

template void Coupling<float>::sum_links(const Array<LinkSums>&) const;
template void Coupling<double>::sum_links(const Array<LinkSums>&) const;
template void Coupling<float>::bounce(const Array<Transfer>&) const;
template void Coupling<double>::bounce(const Array<Transfer>&) const;
template void Coupling<float>::sense_phase(const Array<Transfer>&) const;
template void Coupling<double>::sense_phase(const Array<Transfer>&) const;

}  // namespace kolloid::detail
