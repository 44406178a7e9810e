#pragma once

// Finds a sphere's links by geometry: each lattice line that crosses the sphere has one where it
// enters and one where it leaves.

#include "kolloid/core/lanes.hpp"
#include "kolloid/lattice/lattice.hpp"
#include "kolloid/particles/footprint.hpp"
#include "kolloid/particles/link_list.hpp"

namespace kolloid::detail {

/// The sites just outside a sphere on some lines, as links; a word is negative where there is no
/// such site on this rank. A CPU gathers many, so that each stage of the work is a tight loop.
struct Candidates {
  static constexpr int width = on_cpu ? 16 : 1;  ///< found at once
  static constexpr int room = on_cpu ? 256 : 1;

  int count;
  Link links[2][room];  ///< by side

  /// Appends the lines of a sheet from `p_low` on, of which `used` count.
  KOKKOS_FORCEINLINE_FUNCTION void append(const Grid& grid, const Int3& cell, const Lines& lines,
                                          const Footprint::Sheet& sheet, int q, int p_low,
                                          int used) {
    const Int3 base = cell + q * lines.outer;
    const Int3 last = grid.size - Int3{1, 1, 1};
    const std::int64_t at_base = Link::zero + q * Link::per_q + grid.index(base) * Link::per_site;
    const std::int64_t per_p = Link::per_p + grid.step(lines.inner) * Link::per_site;
    const std::int64_t per_t = grid.step(lines.c) * Link::per_site;
    const int start = count;
    for (int n = 0; n < width; ++n) {
      const int p = p_low + n;
      const Chord chord = sheet.chord(p);
      unroll<2>([&](auto side) {
        const int t = side.value == 0 ? chord.first - 1 : chord.last + 1;
        const Int3 site = base + p * lines.inner + t * lines.c;
        const Int3 beyond = last - site;
        // Negative if the chord is empty, or the site is not this rank's.
        const int margin =
            (chord.last - chord.first) | site.x | site.y | site.z | beyond.x | beyond.y | beyond.z;
        links[side.value][start + n].word = (at_base + p * per_p + t * per_t) | (margin >> 31);
      });
    }
    count += used;
  }
};

template <class Real>
struct LinkSearch {
  const Team& team;
  const Lattice<Real>& lattice;
  const Sphere& sphere;
  const LinkList& list;

  /// Lists the links of the team's sphere, and on a CPU fetches their populations.
  KOKKOS_FORCEINLINE_FUNCTION void run() const {
    const int n = team.league_rank();
    for (int i = team.team_rank(); i < direction_count; i += team_size) {
      list.entries(n).count[i] = 0;
    }
    team.team_barrier();
    const Footprint footprint(lattice.grid, sphere.position, sphere.radius);
    if (footprint.bounds(1).clipped_to(lattice.grid.interior()).empty()) return;
    for (int k = 0; k < pair_count; ++k) search(footprint, Lines(k));
    team.team_barrier();
  }

  KOKKOS_FORCEINLINE_FUNCTION void search(const Footprint& footprint, const Lines& lines) const {
    // No line further along this axis meets the sphere.
    const auto reach = [&](const Int3& axis) {
      const double radius = sphere.radius;
      return static_cast<int>(dot(axis, lines.c) != 0 ? 1.4143 * radius + 1.001 : radius + 0.501);
    };
    const auto sheet_at = [&](int q) {
      return footprint.sheet(q * lines.outer, lines.inner, lines.c);
    };
    const Grid grid = lattice.grid;
    const int q_reach = reach(lines.outer);
    Candidates found;
    found.count = 0;
    if (on_cpu) {
      const Real* const entering = lattice.reflected_field(lines.direction(0));
      const Real* const leaving = lattice.reflected_field(lines.direction(1));
      for (int q = -q_reach; q <= q_reach; ++q) {
        const Footprint::Sheet sheet = sheet_at(q);
        const Chord hit = sheet.lines_hit();
        for (int p = hit.first; p <= hit.last; p += Candidates::width) {
          if (found.count + Candidates::width > Candidates::room) keep_open(lines, found);
          const int used = lesser(hit.last + 1 - p, int{Candidates::width});
          found.append(grid, footprint.cell, lines, sheet, q, p, used);
          // A few at a time, so that they arrive while the next lines are worked out.
          for (int m = found.count - used; m < found.count; ++m) {
            prefetch(entering + found.links[0][m].at());
            prefetch(leaving + found.links[1][m].at());
          }
        }
      }
      keep_open(lines, found);
    } else {
      const int p_reach = reach(lines.inner);
      for_rectangle(team, -p_reach, p_reach + 1, -q_reach, q_reach + 1, [&](int p, int q) {
        found.append(grid, footprint.cell, lines, sheet_at(q), q, p, 1);
        keep_open(lines, found);
      });
    }
  }

  /// Moves to the list those candidates that lead from fluid into the sphere.
  KOKKOS_FORCEINLINE_FUNCTION void keep_open(const Lines& lines, Candidates& found) const {
    const int n = team.league_rank();
    const int own = 2 * sphere.id;
    const LinkRoom room(sphere.radius);
    const int total = found.count;
    const auto owner = Span<const int>(lattice.owner.data(), lattice.owner.size());
    for (int side = 0; side < 2; ++side) {
      const std::int64_t step = (1 - 2 * side) * lattice.grid.step(lines.c);
      Link* const kept = list.start(n, room, lines.direction(side));
      int& listed = list.entries(n).count[lines.direction(side)];
      std::int64_t count = on_cpu ? listed : 0;
      for (int m = 0; m < total; ++m) {
        const Link link = found.links[side][m];
        if (link.word < 0) continue;
        const bool open =
            ((owner(link.at()) ^ Owner::fluid) | (owner(link.at() + step) ^ own)) == 0;
        if (on_cpu) {
          kept[count] = link;
          count += open ? 1 : 0;
        } else if (open) {
          kept[Kokkos::atomic_fetch_add(&listed, 1)] = link;
        }
      }
      if (on_cpu) listed = static_cast<int>(count);
    }
    found.count = 0;
  }
};

}  // namespace kolloid::detail
