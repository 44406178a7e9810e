#pragma once

// Finds a sphere's links without a stored list or a search: each lattice line that crosses the
// sphere has one where it enters and one where it leaves.

#include "kolloid/core/lanes.hpp"
#include "kolloid/lattice/lattice.hpp"
#include "kolloid/particles/footprint.hpp"

namespace kolloid::detail {

/// The lattice lines along pair k are numbered by where they cross a coordinate plane through the
/// sphere's cell: at p * inner + q * outer. Lines of neighbouring p are neighbours in memory.
struct Lines {
  int k;
  Int3 c, inner, outer;

  KOKKOS_FORCEINLINE_FUNCTION explicit Lines(int pair)
      : k(pair),
        c(pair_velocity(pair)),
        inner(unit_step(pair == 0 ? 1 : 0)),
        outer(unit_step(c.z != 0 ? 1 : 2)) {}

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Int3 base(int p, int q) const {
    return p * inner + q * outer;
  }

  /// No line beyond this, in p for `inner` or in q for `outer`, meets a sphere.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION int reach(const Int3& axis, double radius) const {
    return static_cast<int>(dot(axis, c) != 0 ? 1.4143 * radius + 1.001 : radius + 0.501);
  }
};

/// A GPU thread takes one link at a time. A CPU takes a batch, so that each stage of the work is a
/// short loop that vectorises, or that has many cache misses under way at once.
inline constexpr int link_batch = on_cpu ? 256 : 1;

/// Links of one direction, from fluid sites of this rank into sites that the sphere owns.
struct Links {
  int direction;
  int sign;  ///< of the direction, relative to the lines' c
  int count;
  int p[link_batch], q[link_batch];
  std::int64_t at[link_batch];  ///< the fluid sites
};

/// Lines, with their chords; a few of those may be empty.
struct Crossings {
  static constexpr int width = on_cpu ? 16 : 1;  ///< found at once
  int count;
  int p[link_batch], q[link_batch], first[link_batch], last[link_batch];

  /// Appends the lines from (p_low, row) on, of which `used` count.
  KOKKOS_FORCEINLINE_FUNCTION void append(const Footprint& footprint, const Lines& lines, int p_low,
                                          int row, int used) {
    const int start = count;
    for (int n = 0; n < width; ++n) {
      const Chord chord = footprint.chord(lines.base(p_low + n, row), lines.c);
      p[start + n] = p_low + n;
      q[start + n] = row;
      first[start + n] = chord.first;
      last[start + n] = chord.last;
    }
    count += used;
  }
};

/// The links at one end of the crossings: where they enter (sign 1) or leave (sign -1).
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void select_links(const Lattice<Real>& lattice,
                                              const Footprint& footprint, const Lines& lines,
                                              int id, const Crossings& crossings, int sign,
                                              Links& links) {
  const Grid grid = lattice.grid;
  const Int3 cell = footprint.cell;
  const std::int64_t step = sign * grid.step(lines.c);
  const int total = crossings.count;
  std::int64_t sites[link_batch];
  for (int n = 0; n < total; ++n) {
    const int first = crossings.first[n];
    const int last = crossings.last[n];
    const Int3 site = cell + lines.base(crossings.p[n], crossings.q[n]) +
                      (sign > 0 ? first - 1 : last + 1) * lines.c;
    // Negative if the chord is empty, or the site is not this rank's.
    const Int3 room = grid.size - Int3{1, 1, 1} - site;
    const int margin = (last - first) | site.x | site.y | site.z | room.x | room.y | room.z;
    const std::int64_t at = grid.index(site);
    sites[n] = margin < 0 ? -1 : at;
  }
  const int direction = 2 * lines.k + (sign > 0 ? 1 : 2);
  const Real* const populations = &lattice.reflected(direction, grid.index({})) - grid.index({});
  int count = 0;
  for (int n = 0; n < total; ++n) {
    const std::int64_t at = sites[n];
    if (at < 0) continue;
    prefetch(populations + at);
    links.p[count] = crossings.p[n];
    links.q[count] = crossings.q[n];
    links.at[count] = at;
    count += static_cast<int>(lattice.owner(at) == Owner::fluid) &
             static_cast<int>(lattice.owner(at + step) == 2 * id);
  }
  links.direction = direction;
  links.sign = sign;
  links.count = count;
}

/// Shares a sphere's links along some lines among a team, and calls visit(links) for each batch.
template <class Real, class Visit>
KOKKOS_FORCEINLINE_FUNCTION void for_links(const Team& team, const Lattice<Real>& lattice,
                                           const Footprint& footprint, const Sphere& sphere,
                                           const Lines& lines, const Visit& visit) {
  Crossings crossings;
  crossings.count = 0;
  const auto flush = [&] {
    Links links;
    for (int sign = 1; sign >= -1; sign -= 2) {
      select_links(lattice, footprint, lines, sphere.id, crossings, sign, links);
      visit(links);
    }
    crossings.count = 0;
  };
  const int q_reach = lines.reach(lines.outer, sphere.radius);
  if (on_cpu) {
    for (int q = -q_reach; q <= q_reach; ++q) {
      const Chord row = footprint.lines_hit(lines.base(0, q), lines.inner, lines.c);
      for (int p = row.first; p <= row.last; p += Crossings::width) {
        if (crossings.count + Crossings::width > link_batch) flush();
        crossings.append(footprint, lines, p, q, lesser(row.last + 1 - p, int{Crossings::width}));
      }
    }
    flush();
  } else {
    const int p_reach = lines.reach(lines.inner, sphere.radius);
    for_rectangle(team, -p_reach, p_reach + 1, -q_reach, q_reach + 1, [&](int p, int q) {
      crossings.append(footprint, lines, p, q, 1);
      flush();
    });
  }
}

}  // namespace kolloid::detail
