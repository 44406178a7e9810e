// Halfway bounce-back on the links of moving spheres, and the load that it puts on them.

#include "kolloid/particles/coupling.hpp"
#include "kolloid/particles/link_lines.hpp"

namespace kolloid::detail {
namespace {

using Word = std::uint64_t;

/// The phase at each link's fluid site.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void gather_phases(const Lattice<Real>& lattice, const Links& links,
                                               double (&phases)[link_batch]) {
  if (lattice.two_fluids) {
    for (int n = 0; n < links.count; ++n) phases[n] = lattice.phase(links.at[n]);
  } else {
    for (int n = 0; n < links.count; ++n) phases[n] = -1;
  }
}

/// The resting density in units of 1 / density_scale.
KOKKOS_FORCEINLINE_FUNCTION int whole_density(const Mixture& mixture, double phase) {
  return static_cast<int>(density_scale * mixture.resting_density(phase));
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void sum_lines(const Team& team, const Lattice<Real>& lattice,
                                           const Mixture& mixture, const Footprint& footprint,
                                           const Sphere& sphere, const Lines& lines,
                                           LinkSums& sums) {
  Word load[3] = {};  // moments 1, p, q
  Word drag[6] = {};  // moments 1, p, q, p p, p q, q q
  const Word w = whole_weight(2 * lines.k + 1);
  for_links(team, lattice, footprint, sphere, lines, [&](const Links& links) {
    const int count = links.count;
    double values[link_batch];
    for (int n = 0; n < count; ++n) values[n] = lattice.reflected(links.direction, links.at[n]);
    Word part[3] = {};
    for (int n = 0; n < count; ++n) {
      const Word value = small_to_fixed(values[n]);
      part[0] += value;
      part[1] += value * links.p[n];
      part[2] += value * links.q[n];
    }
    for (int m = 0; m < 3; ++m) load[m] += links.sign * part[m];
    sums[LinkSums::pressure] += part[0];
    sums[LinkSums::weight] += w * count;

    // With equal densities, the moments of a batch fit in 32 bits.
    const auto add_drag = [&](auto zero, const auto& density, Word scale) {
      decltype(zero) moment[6] = {};
      for (int n = 0; n < count; ++n) {
        const decltype(zero) d = density(n);
        moment[0] += d;
        moment[1] += d * links.p[n];
        moment[2] += d * links.q[n];
        moment[3] += d * links.p[n] * links.p[n];
        moment[4] += d * links.p[n] * links.q[n];
        moment[5] += d * links.q[n] * links.q[n];
      }
      for (int m = 0; m < 6; ++m) drag[m] += scale * moment[m];
    };
    if (mixture.unequal) {
      gather_phases(lattice, links, values);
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
                                              const Mixture& mixture, const Footprint& footprint,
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
  for_links(team, lattice, footprint, sphere, lines, [&](const Links& links) {
    const int count = links.count;
    const double sign = links.sign;
    double phases[link_batch];
    gather_phases(lattice, links, phases);
    double reds[link_batch];
    for (int n = 0; n < count; ++n) reds[n] = mixture.red_fraction(phases[n]);
    Real additions[link_batch];
    Word sensed = 0;
    Word paid = 0;
    Word red_added = 0;
    Word all_added = 0;
    for (int n = 0; n < count; ++n) {
      // What a link adds has the site's own colours, so the site's phase stays as it is.
      const double payment = blue_payment + reds[n] * extra_payment;
      const double wall = sign * (at_cell + links.p[n] * per_p + links.q[n] * per_q);
      const double added = wall * whole_density(mixture, phases[n]) + payment;
      additions[n] = static_cast<Real>(added);
      sensed += small_to_fixed(phases[n] * (w / 64));
      paid += small_to_fixed(payment);
      red_added += small_to_fixed(reds[n] * added);
      all_added += small_to_fixed(added);
    }
    transfer[Transfer::phase] += sensed;
    transfer[Transfer::weight] += static_cast<Word>(whole_w) * count;
    if (!bounce) return;
    for (int n = 0; n < count; ++n) {
      lattice.population(opposite(links.direction), links.at[n]) =
          lattice.reflected(links.direction, links.at[n]) + additions[n];
    }
    transfer[Transfer::red] -= red_added;
    transfer[Transfer::blue] -= all_added - red_added;
    unroll<3>([&](auto a) {
      transfer[Transfer::momentum + a.value] += paid * links.sign * lines.c[a.value];
    });
  });
}

/// Runs work(footprint, private sums) in each thread, and leaves the team's total.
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

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = spheres(team.league_rank());
    sum_over_team(team, lattice.grid, sphere, totals(team.league_rank()),
                  [&](const Footprint& footprint, LinkSums& sums) {
                    for (int k = 0; k < pair_count; ++k) {
                      sum_lines(team, lattice, mixture, footprint, sphere, Lines(k), sums);
                    }
                  });
  }
};

template <class Real>
struct BounceLinks {
  Lattice<Real> lattice;
  Mixture mixture;
  Array<Sphere> spheres;
  Array<Motion> motions;
  Array<Transfer> totals;
  bool bounce;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const Sphere& sphere = spheres(team.league_rank());
    const Motion motion = bounce ? motions(team.league_rank()) : Motion{};
    sum_over_team(team, lattice.grid, sphere, totals(team.league_rank()),
                  [&](const Footprint& footprint, Transfer& sums) {
                    for (int k = 0; k < pair_count; ++k) {
                      bounce_lines(team, lattice, mixture, footprint, sphere, motion, bounce,
                                   Lines(k), sums);
                    }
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
            BounceLinks<Real>{lattice, mixture, spheres, motions, transfers, true});
}

template <class Real>
void Coupling<Real>::sense_phase(const Array<Transfer>& transfers) const {
  for_teams("Kolloid::Particles::sense_phase", space, count,
            BounceLinks<Real>{lattice, mixture, spheres, motions, transfers, false});
}

template void Coupling<float>::sum_links(const Array<LinkSums>&) const;
template void Coupling<double>::sum_links(const Array<LinkSums>&) const;
template void Coupling<float>::bounce(const Array<Transfer>&) const;
template void Coupling<double>::bounce(const Array<Transfer>&) const;
template void Coupling<float>::sense_phase(const Array<Transfer>&) const;
template void Coupling<double>::sense_phase(const Array<Transfer>&) const;

}  // namespace kolloid::detail
