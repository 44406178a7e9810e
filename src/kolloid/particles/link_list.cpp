// Finds a sphere's links without a search: each lattice line that crosses the sphere has one where
// it enters and one where it leaves.

#include "kolloid/particles/link_list.hpp"

#include "kolloid/core/lanes.hpp"
#include "kolloid/particles/footprint.hpp"

namespace kolloid::detail {
namespace {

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
struct FindLinks {
  Lattice<Real> lattice;
  Array<Sphere> spheres;
  LinkList list;

  KOLLOID_FLATTEN KOKKOS_FUNCTION void operator()(const Team& team) const {
    const int n = team.league_rank();
    for (int i = team.team_rank(); i < direction_count; i += team_size)
      list.entries(n).count[i] = 0;
    team.team_barrier();
    const Footprint footprint(lattice.grid, spheres(n).position, spheres(n).radius);
    if (footprint.bounds(1).clipped_to(lattice.grid.interior()).empty()) return;
    for (int k = 0; k < pair_count; ++k) search(team, footprint, Lines(k));
  }

  KOKKOS_FORCEINLINE_FUNCTION void search(const Team& team, const Footprint& footprint,
                                          const Lines& lines) const {
    const int n = team.league_rank();
    // No line further along this axis meets the sphere.
    const auto reach = [&](const Int3& axis) {
      const double radius = spheres(n).radius;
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
      for (int q = -q_reach; q <= q_reach; ++q) {
        const Footprint::Sheet sheet = sheet_at(q);
        const Chord hit = sheet.lines_hit();
        for (int p = hit.first; p <= hit.last; p += Candidates::width) {
          if (found.count + Candidates::width > Candidates::room) keep_open(n, lines, found);
          found.append(grid, footprint.cell, lines, sheet, q, p,
                       lesser(hit.last + 1 - p, int{Candidates::width}));
        }
      }
      keep_open(n, lines, found);
    } else {
      const int p_reach = reach(lines.inner);
      for_rectangle(team, -p_reach, p_reach + 1, -q_reach, q_reach + 1, [&](int p, int q) {
        found.append(grid, footprint.cell, lines, sheet_at(q), q, p, 1);
        keep_open(n, lines, found);
      });
    }
  }

  /// Moves to the list those candidates that lead from fluid into sphere n.
  KOKKOS_FORCEINLINE_FUNCTION void keep_open(int n, const Lines& lines, Candidates& found) const {
    const int own = 2 * spheres(n).id;
    const LinkRoom room(spheres(n).radius);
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

}  // namespace

void LinkList::lay_out(const Space& space, const Array<Sphere>& spheres, int count) {
  reserve(entries, "Kolloid::Links::entries", spheres.size());
  const auto places = entries;
  const auto total = scan<std::int64_t>(
      "Kolloid::Links::lay_out", space, count,
      KOKKOS_LAMBDA(std::int64_t n, std::int64_t & position, bool final) {
        if (final) places(n).first = position;
        position += LinkRoom(spheres(n).radius).total();
      });
  reserve(links, "Kolloid::Links::links", total);
}

template <class Real>
void LinkList::find(const Space& space, const Lattice<Real>& lattice, const Array<Sphere>& spheres,
                    int count) const {
  for_teams("Kolloid::Links::find", space, count, FindLinks<Real>{lattice, spheres, *this});
}

template void LinkList::find(const Space&, const Lattice<float>&, const Array<Sphere>&, int) const;
template void LinkList::find(const Space&, const Lattice<double>&, const Array<Sphere>&, int) const;

}  // namespace kolloid::detail
