#include "kolloid/particles/forces/pairs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kolloid::detail {
namespace {

KOKKOS_INLINE_FUNCTION Int3 bin_of(const PairList::Bins& bins, const Body& body) {
  Int3 bin{};
  for (int axis = 0; axis < 3; ++axis) {
    const int from_origin = body.position.cell[axis] - bins.origin[axis];
    bin[axis] = from_origin < 0 ? 0 : lesser(from_origin / bins.width + 1, bins.count[axis] - 1);
  }
  return bin;
}

KOKKOS_INLINE_FUNCTION int bin_index(const PairList::Bins& bins, const Int3& bin) {
  return bin.x + bins.count.x * (bin.y + bins.count.y * bin.z);
}

/// Calls visit(other, separation, radii) for each body in range. A body's own periodic images
/// are left out: they move with it, and their pushes cancel.
template <class Visit>
KOKKOS_INLINE_FUNCTION void for_partners(const PairList::Bins& bins, const Array<Body>& bodies,
                                         const Body& body, const Visit& visit) {
  const Int3 home = bin_of(bins, body);
  for (int n = 0; n < 27; ++n) {
    const Int3 bin = home + Int3{n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1};
    for (int m = bins.first(bin_index(bins, bin)); m >= 0; m = bins.next(m)) {
      const Body& other = bodies(m);
      const Vec3 separation = body.position.from(other.position);
      const double radii = body.shape.longest() + other.shape.longest();
      const double longest = radii + bins.range;
      if (other.id != body.id && dot(separation, separation) < longest * longest) {
        visit(m, separation, radii);
      }
    }
  }
}

/// By id, and two images of one body by direction.
KOKKOS_INLINE_FUNCTION bool precedes(const Array<Body>& bodies, const Pair& a, const Pair& b) {
  const Body& first = bodies(a.other);
  const Body& second = bodies(b.other);
  if (first.id != second.id) return first.id < second.id;
  const Int3 apart = second.position.cell - first.position.cell;
  return apart.x != 0 ? apart.x > 0 : apart.y != 0 ? apart.y > 0 : apart.z > 0;
}

/// Lists the pairs of a few bodies, in a stretch that it takes from `used`, if that fits.
struct ListPairs {
  /// On a CPU, enough to keep threads out of each other's cache lines.
  static constexpr int bodies_each = on_cpu ? 16 : 1;

  PairList::Bins bins;
  Array<Body> bodies;
  int owned;
  Pairs pairs;
  Array<int> used;

  KOKKOS_FUNCTION void operator()(std::int64_t thread) const {
    const int first = static_cast<int>(thread) * bodies_each;
    const int last = lesser(first + bodies_each, owned);
    int total = 0;
    for (int n = first; n < last; ++n) {
      int count = 0;
      for_partners(bins, bodies, bodies(n), [&](int, const Vec3&, double) { ++count; });
      pairs.places(n) = {0, count};
      total += count;
    }
    if (total == 0) return;
    int place = Kokkos::atomic_fetch_add(&used(0), total);
    if (place + total > static_cast<int>(pairs.all.size())) return;
    for (int n = first; n < last; ++n) {
      pairs.places(n).first = place;
      place += pairs.places(n).count;
      if (pairs.places(n).count > 0) fill(n);
    }
  }

  KOKKOS_INLINE_FUNCTION void fill(int n) const {
    Pair* const first = pairs.of(n).first;
    Pair* end = first;
    for_partners(bins, bodies, bodies(n), [&](int m, const Vec3& separation, double radii) {
      const double distance = norm(separation);
      const int mover = bodies(m).original < 0 ? m : bodies(m).original;
      const Pair pair{m, mover, (1 / greater(distance, 1e-9)) * separation, distance - radii, 0,
                      0, 0};
      Pair* place = end++;
      for (; place > first && precedes(bodies, pair, place[-1]); --place) *place = place[-1];
      *place = pair;
    });
  }
};

/// Replaces the gaps and normals of the spheres around the bodies with the bodies' own.
struct FindTouches {
  Array<Body> bodies;
  Pairs pairs;
  double range;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    const Body& own = bodies(n);
    for (Pair& pair : pairs.of(n)) {
      const Body& other = bodies(pair.other);
      Touch& found = pairs.touches(pairs.index(pair));
      if (own.shape.round() && other.shape.round()) {
        found = touch_of_spheres(pair, own, other);
        continue;
      }
      // Both sides solve the same problem.
      const Body& first = own.id < other.id ? own : other;
      const Body& second = own.id < other.id ? other : own;
      found = touch(first.shape, second.shape, first.position.from(second.position), range);
      if (own.id > other.id) found = found.reversed();
      pair.normal = found.normal;
      pair.gap = found.gap;
    }
  }
};

}  // namespace

PairList::PairList(Space space, const Grid& grid, const Reach& reach)
    : space_(std::move(space)),
      bins_{grid.origin, {}, 0, reach.range, {}, {}},
      ellipsoids_(reach.ellipsoids),
      counter_(space_, "Kolloid::Pairs::count") {
  // Narrower bins would cost more to clear than they save.
  bins_.width = std::max(6, static_cast<int>(std::ceil(reach.longest())));
  for (int axis = 0; axis < 3; ++axis) bins_.count[axis] = (grid.size[axis] - 1) / bins_.width + 3;
  bins_.first = allocate<int>("Kolloid::Pairs::bins", Block{{}, bins_.count}.volume());
}

void PairList::build(const BodyStore& store) {
  const std::size_t room = store.capacity();
  reserve(bins_.next, "Kolloid::Pairs::next", room);
  reserve(pairs_.places, "Kolloid::Pairs::places", room);
  size_ = 0;
  if (store.owned() == 0) return;

  const auto bins = bins_;
  const auto bodies = store.bodies();
  for_each(
      "Kolloid::Pairs::clear", space_, bins.first.size(),
      KOKKOS_LAMBDA(std::int64_t n) { bins.first(n) = -1; });
  for_each(
      "Kolloid::Pairs::bin", space_, store.total(), KOKKOS_LAMBDA(std::int64_t n) {
        int& first = bins.first(bin_index(bins, bin_of(bins, bodies(n))));
        bins.next(n) = Kokkos::atomic_exchange(&first, static_cast<int>(n));
      });
  do {
    reserve(pairs_.all, "Kolloid::Pairs::pairs", std::max<std::size_t>(size_, 3 * room));
    for_each("Kolloid::Pairs::list", space_, (store.owned() - 1) / ListPairs::bodies_each + 1,
             ListPairs{bins, bodies, store.owned(), pairs_, counter_.from_zero()});
    size_ = counter_.read()[0];
  } while (size_ > static_cast<int>(pairs_.all.size()));
  if (!ellipsoids_) return;
  reserve(pairs_.touches, "Kolloid::Pairs::touches", pairs_.all.size());
  for_each("Kolloid::Pairs::touch", space_, store.owned(),
           FindTouches{bodies, pairs_, bins_.range});
}

}  // namespace kolloid::detail
