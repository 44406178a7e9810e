// Random insertion, then relaxation of the overlaps that it leaves.

#include "kolloid/placement/pack.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "kolloid/placement/cells.hpp"
#include "kolloid/placement/relax.hpp"

namespace kolloid::detail::placement {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

class Packer {
 public:
  Packer(const Space& space, const std::vector<Habitat>& habitats, std::vector<Body>& bodies,
         double gap, std::uint64_t seed)
      : space_(space),
        habitats_(habitats),
        bodies_(bodies),
        gap_(gap),
        draw_(seed, RandomStream::position) {}

  Packing run() {
    std::vector<int> loose;
    for (int i = 0; i < static_cast<int>(bodies_.size()); ++i) {
      if (!bodies_[i].listed) loose.push_back(i);
    }
    const auto is_patchy = [](const Habitat& habitat) { return habitat.is_patchy(); };
    const bool obstacles =
        std::any_of(habitats_.begin(), habitats_.end(), is_patchy) || loose.size() < bodies_.size();
    if (!insert(loose)) return failure_;

    double lowest = infinity;
    int retries = 0;
    while (!clear_) {
      const Relaxed relaxed = relax(space_, habitats_, bodies_, gap_);
      if (relaxed.crowded.empty()) break;
      retries = relaxed.energy < 0.8 * lowest ? 0 : retries + 1;
      lowest = std::min(lowest, relaxed.energy);
      // Obstacles trap bodies in pores that are too full while others have room, and a handful of
      // bodies can jam by bad luck. When most of many are crowded, moving some does not help.
      const bool few = relaxed.crowded.size() < 50;
      const bool trapped = obstacles && 2 * relaxed.crowded.size() < loose.size();
      if ((few || trapped) && retries < (few ? 8 : 2)) {
        if (!insert(some_of(relaxed.crowded))) return failure_;
      } else if (gap_ <= least_gap) {
        return {Packing::Outcome::jammed, bodies_[relaxed.crowded.front()].group, 0};
      } else {
        // Bodies that overlap by more than the gap will hardly be freed by a slightly smaller one.
        gap_ = std::max(
            {least_gap, relaxed.least_gap, (relaxed.least_gap < -gap_ ? 0.2 : 0.7) * gap_});
        lowest = infinity;
      }
    }
    return {Packing::Outcome::packed, 0, gap_};
  }

 private:
  /// About a quarter of them, and at least one.
  std::vector<int> some_of(const std::vector<int>& all) {
    const auto sure = static_cast<std::size_t>(draw_() * static_cast<double>(all.size()));
    std::vector<int> some;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (i == sure || draw_() < 0.25) some.push_back(all[i]);
    }
    return some;
  }

  /// Draws new centres for `which`, the largest first. Returns false if one finds no place at all.
  bool insert(std::vector<int> which) {
    std::stable_sort(which.begin(), which.end(),
                     [&](int a, int b) { return bodies_[a].radius() > bodies_[b].radius(); });
    std::vector<bool> waiting(bodies_.size());
    for (const int i : which) waiting[i] = true;
    Cells cells(space_, bodies_, gap_);
    clear_ = true;
    for (int i = 0; i < static_cast<int>(bodies_.size()); ++i) {
      if (waiting[i]) continue;
      cells.add(i);
      clear_ = clear_ && bodies_[i].listed;
    }
    // Insertion saturates near a fraction of 0.38; as it does, leave the work to the relaxation.
    constexpr int most_tries = 256;
    int tries = most_tries;
    for (const int i : which) {
      const std::optional<double> gap = find_place(cells, bodies_[i], tries);
      if (!gap) return false;
      cells.add(i);
      clear_ = clear_ && *gap >= gap_;
      tries = *gap >= gap_ ? std::min(most_tries, tries + 1) : std::max(2, tries / 2);
    }
    return true;
  }

  /// Moves the body to the roomiest of up to `tries` usable places, and returns its gap there.
  std::optional<double> find_place(const Cells& cells, Body& body, int tries) {
    // Finds a pore that holds one centre in 10^5 of the box with a chance of 99 %.
    constexpr int most_draws = 500000;
    std::optional<double> best;
    Body probe = body;
    heaped_ = false;
    for (int draws = 0; tries > 0 && draws < (best ? most_draws / 100 : most_draws); ++draws) {
      if (!habitats_[body.group].draw(probe, gap_, draw_)) continue;
      const std::optional<double> gap = gap_at(cells, probe, best.value_or(-infinity));
      if (!gap) continue;
      --tries;
      if (best && *gap <= *best) continue;
      best = gap;
      body = probe;
      if (*gap >= gap_) break;
    }
    if (!best) {
      failure_ = {heaped_ ? Packing::Outcome::jammed : Packing::Outcome::no_pore, body.group, 0};
    }
    return best;
  }

  /// The least gap, up to the one wanted and exact only above `to_beat`. Absent where relaxation
  /// could not be expected to free the body.
  std::optional<double> gap_at(const Cells& cells, const Body& probe, double to_beat) {
    constexpr int heap = 24;  // five times the mean number of overlaps of points at the densest
    const double slack = probe.radius() / 8;
    const double reach = probe.radius() + gap_;
    const double solid =
        habitats_[probe.group].space().solid_distance(probe.centre, reach, probe.radius() - slack);
    if (solid <= probe.radius() - slack) return std::nullopt;
    double least = solid < reach ? solid - probe.radius() : gap_;
    bool usable = true;
    int overlaps = 0;
    cells.visit_near(probe, [&](int j, const Index&, const Vector& d) {
      const Body& other = bodies_[j];
      const double gap = gap_between(probe, other, d, gap_);
      least = std::min(least, gap);
      if (gap < 0 && other.radius() >= probe.radius() && ++overlaps == heap) heaped_ = true;
      const bool blocks = other.listed && other.radius() >= probe.radius() / 2;
      usable = overlaps < heap && gap > (blocks ? -slack : -2 * probe.radius());
      return usable && least > to_beat;
    });
    return usable ? std::optional(least) : std::nullopt;
  }

  const Space& space_;
  const std::vector<Habitat>& habitats_;
  std::vector<Body>& bodies_;
  double gap_;
  Draws draw_;
  bool clear_ = false;   ///< insertion alone gave every body the gap
  bool heaped_ = false;  ///< a pore was found, but overfull
  Packing failure_;
};

}  // namespace

Packing pack(const Space& space, const std::vector<Habitat>& habitats, std::vector<Body>& bodies,
             double gap, std::uint64_t seed) {
  return Packer(space, habitats, bodies, gap, seed).run();
}

}  // namespace kolloid::detail::placement
