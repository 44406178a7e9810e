// Heavy-ball descent on the sum of squared overlaps, with Verlet lists. It does not turn
// ellipsoids, which stay as far from geometry as the spheres around them would.

#include "kolloid/placement/relax.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "kolloid/placement/cells.hpp"

namespace kolloid::detail::placement {
namespace {

// Bodies repel as if this much larger, so that they pass the gap and do not just approach it.
constexpr double overshoot = 0.005;
constexpr double skin = 0.25;  // of the radius: the move that calls for new lists
constexpr double inertia = 0.9;
// Jammed: the energy has not fallen to `progress` of itself in `patience` iterations.
constexpr double progress = 0.85;
constexpr int patience = 40;

class Descent {
 public:
  Descent(const Space& space, const std::vector<Habitat>& habitats, std::vector<Body> bodies,
          double gap)
      : space_(space),
        habitats_(habitats),
        bodies_(std::move(bodies)),
        gap_(gap),
        states_(bodies_.size()) {}

  void run() {
    double mark = std::numeric_limits<double>::infinity();
    int idle = 0;
    for (bool stale = true;; stale = move()) {
      if (stale) make_lists();
      find_forces();
      if (least_gap_ >= gap_ || ++idle > patience) return;
      if (energy_ < progress * mark) {
        mark = energy_;
        idle = 0;
      }
    }
  }

  [[nodiscard]] const Body& body(int i) const { return bodies_[i]; }
  [[nodiscard]] bool crowded(int i) const { return states_[i].crowded; }
  [[nodiscard]] double energy() const { return energy_; }
  [[nodiscard]] double least_gap() const { return least_gap_; }

 private:
  struct Pair {
    int first, second;
    std::array<std::int16_t, 3> image;
  };
  struct State {
    Vector force{}, velocity{}, moved{};
    double room = 0;  ///< how far the body can go before the geometry needs another look
    int contacts = 0;
    bool crowded = false;
  };

  void make_lists() {
    pairs_.clear();
    const double swell = 1 + overshoot + skin;
    for (int i = 0; i < static_cast<int>(bodies_.size()); ++i) {
      bodies_[i].centre = space_.wrap(bodies_[i].centre);
      states_[i].moved = {};
    }
    const auto narrow = [](int n) { return static_cast<std::int16_t>(n); };
    Cells(space_, bodies_, gap_, swell)
        .visit_pairs([&](int i, int j, const Index& n, const Vector&) {
          if (bodies_[i].listed && bodies_[j].listed) return;
          pairs_.push_back({i, j, {narrow(n[0]), narrow(n[1]), narrow(n[2])}});
        });
  }

  /// Repels body i along d from what lies -d away and would touch it at a distance `touching`,
  /// and body j, if there is one, the other way.
  void repel(int i, int j, const Vector& d, double touching, double reach) {
    if (dot(d, d) >= reach * reach) return;
    const double distance = std::sqrt(dot(d, d));
    const double depth = reach - distance;
    energy_ += depth * depth;
    least_gap_ = std::min(least_gap_, distance - touching);
    const Vector along = distance > 0 ? d : Vector{1, 0, 0};
    const double scale = distance > 0 ? depth / distance : depth;
    const auto push = [&](State& state, double strength) {
      for (int a = 0; a < 3; ++a) state.force[a] += strength * along[a];
      ++state.contacts;
      state.crowded = state.crowded || distance - touching < gap_;
    };
    push(states_[i], scale);
    if (j >= 0) push(states_[j], -scale);
  }

  void find_forces() {
    energy_ = 0;
    least_gap_ = std::numeric_limits<double>::infinity();
    for (State& state : states_) {
      state.force = {};
      state.contacts = 0;
      state.crowded = false;
    }
    for (const Pair& pair : pairs_) {
      const Body& first = bodies_[pair.first];
      const Body& second = bodies_[pair.second];
      const Vector shift = space_.shift({pair.image[0], pair.image[1], pair.image[2]});
      Vector d;
      for (int a = 0; a < 3; ++a) d[a] = first.centre[a] - second.centre[a] - shift[a];
      const double touching = first.radius() + second.radius();
      const double extra = 2 * overshoot * std::min(first.radius(), second.radius());
      const double reach = touching + gap_ + extra;
      if (dot(d, d) >= reach * reach) continue;
      repel(pair.first, pair.second, as_spheres(first, second, d, gap_ + extra), touching, reach);
    }
    for (int i = 0; i < static_cast<int>(bodies_.size()); ++i) {
      double& room = states_[i].room;
      const Space& solids = habitats_[bodies_[i].group].space();
      if (bodies_[i].listed || room > 0 || !solids.has_geometry()) continue;
      const double radius = bodies_[i].radius();
      const double reach = (1 + overshoot) * radius + gap_;
      room = skin * radius / 2;
      for (const Vector& d : solids.solid_contacts(bodies_[i].centre, reach + room)) {
        repel(i, -1, d, radius, reach);
        room = std::min(room, std::sqrt(dot(d, d)) - reach);
      }
    }
  }

  /// Returns whether the lists are out of date.
  bool move() {
    bool stale = false;
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      Body& body = bodies_[i];
      State& state = states_[i];
      if (body.listed) continue;
      // Each contact adds at most 2 to the stiffness, so this step is stable for any mix of radii.
      const double step = 1.0 / std::max(state.contacts, 2);
      const double kept = state.contacts > 0 ? inertia : inertia / 2;
      Vector& v = state.velocity;
      for (int a = 0; a < 3; ++a) v[a] = kept * v[a] + step * state.force[a];
      const double limit = skin * body.radius();
      const double speed2 = dot(v, v);
      const double brake = speed2 > limit * limit ? limit / std::sqrt(speed2) : 1;
      const Vector before = body.centre;
      for (int a = 0; a < 3; ++a) body.centre[a] += brake * v[a];
      habitats_[body.group].confine(body, gap_);
      for (int a = 0; a < 3; ++a) {
        v[a] = body.centre[a] - before[a];
        state.moved[a] += v[a];
      }
      state.room -= std::sqrt(dot(v, v));
      stale = stale || dot(state.moved, state.moved) > limit * limit;
    }
    return stale;
  }

  const Space& space_;
  const std::vector<Habitat>& habitats_;
  std::vector<Body> bodies_;
  double gap_;
  std::vector<State> states_;
  std::vector<Pair> pairs_;
  double energy_ = 0;
  double least_gap_ = 0;
};

/// Indices in an order that keeps neighbours close in memory.
std::vector<int> spatial_order(const std::vector<Body>& bodies) {
  double side = std::numeric_limits<double>::infinity();
  for (const Body& body : bodies) side = std::min(side, 4 * body.radius());
  std::vector<std::tuple<float, float, float, int>> keys;
  keys.reserve(bodies.size());
  for (const Body& body : bodies) {
    keys.emplace_back(std::floor(body.centre[2] / side), std::floor(body.centre[1] / side),
                      body.centre[0], keys.size());
  }
  std::sort(keys.begin(), keys.end());
  std::vector<int> order;
  order.reserve(keys.size());
  for (const auto& key : keys) order.push_back(std::get<3>(key));
  return order;
}

}  // namespace

Relaxed relax(const Space& space, const std::vector<Habitat>& habitats, std::vector<Body>& bodies,
              double gap) {
  const std::vector<int> order = spatial_order(bodies);
  std::vector<Body> sorted;
  sorted.reserve(bodies.size());
  for (const int i : order) sorted.push_back(bodies[i]);

  Descent descent(space, habitats, std::move(sorted), gap);
  descent.run();

  Relaxed result{descent.energy(), descent.least_gap(), {}};
  for (int i = 0; i < static_cast<int>(order.size()); ++i) {
    if (descent.body(i).listed) continue;
    bodies[order[i]].shape = descent.body(i).shape;
    bodies[order[i]].centre = space.wrap(descent.body(i).centre);
    if (descent.crowded(i)) result.crowded.push_back(order[i]);
  }
  return result;
}

}  // namespace kolloid::detail::placement
