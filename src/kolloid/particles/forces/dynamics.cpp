#include "kolloid/particles/forces/dynamics.hpp"

#include "kolloid/particles/forces/response.hpp"

namespace kolloid::detail {
namespace {

/// A body that moves further in a step could leave the ranks that hold its copies.
constexpr double top_speed = 0.5;

/// On an owned body, from its pairs.
KOKKOS_INLINE_FUNCTION Wrench lubrication_load(const Pairs& pairs, const Lubrication& lubrication,
                                               std::int64_t n) {
  Wrench sum{};
  for (const Pair& pair : pairs.of(n)) {
    sum.force += pair.force * pair.normal;
    if (pairs.touches.size() > 0)
      sum.torque += pair.force * cross(pairs.touches(pairs.index(pair)).arm, pair.normal);
    if (lubrication.slides.size() > 0) sum += lubrication.slides(pairs.index(pair)).load();
  }
  return sum;
}

KOKKOS_INLINE_FUNCTION void set_surface_phase(Body& body, const Transfer& sums) {
  if (sums[Transfer::weight] == 0) return;
  body.surface_phase =
      clamped(from_fixed(sums[Transfer::phase]) / from_fixed(sums[Transfer::weight]), -1.0, 1.0);
}

struct Lubricate {
  Pairs pairs;
  Lubrication lubrication;
  Array<Motion> motions;
  Array<Motion> next;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Motion& motion = next(n) = motions(n);
    const bool tangential = lubrication.slides.size() > 0;
    for (Pair& pair : pairs.of(n)) {
      const Motion& other = motions(pair.mover);
      if (tangential) {
        lubrication.slides(pairs.index(pair))
            .relax(motion.twist(), other.twist(), motion.slide_mobility + other.slide_mobility);
      }
      if (pair.friction == 0) continue;
      const double parting =
          pairs.touches.size() > 0
              ? parting_speed(pairs.touches(pairs.index(pair)), motion.twist(), other.twist())
              : dot(motion.velocity - other.velocity, pair.normal);
      pair.force -= (pair.force - pair.bias + pair.friction * parting) /
                    (1 + pair.friction * (motion.mobility + other.mobility));
    }
    if (motion.mobility == 0 && motion.slide_mobility == 0) return;
    const Wrench load = lubrication_load(pairs, lubrication, n);
    motion.velocity = evaluate(lubrication.responses(n).velocity, 0, load.force);
    motion.spin = evaluate(lubrication.responses(n).velocity, 3, load.force);
    if (!lubrication.turns()) return;
    motion.velocity += evaluate(lubrication.torque_responses(n).velocity, 0, load.torque);
    motion.spin += evaluate(lubrication.torque_responses(n).velocity, 3, load.torque);
  }
};

struct Accept {
  Faces faces;
  bool sliding_planes;
  Array<Body> bodies;
  Pairs pairs;
  Lubrication lubrication;
  Array<Motion> motions;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Body& body = bodies(n);
    Motion& motion = motions(n);
    const Wrench load = lubrication_load(pairs, lubrication, n);
    body.force = evaluate(lubrication.responses(n).load, 0, load.force) + load.force;
    body.torque = evaluate(lubrication.responses(n).load, 3, load.force);
    if (lubrication.turns()) {
      body.force += evaluate(lubrication.torque_responses(n).load, 0, load.torque);
      body.torque += evaluate(lubrication.torque_responses(n).load, 3, load.torque) + load.torque;
    }
    if (sliding_planes) motion.velocity.x = summable(motion.velocity.x);
    const bool slow = norm(motion.velocity) < top_speed &&
                      norm(motion.spin) * body.shape.longest() < 2 * top_speed;
    if (body.fault == Fault::none && !slow) body.fault = Fault::too_fast;
    for (int axis = 0; axis < 3 && body.fault == Fault::none; ++axis) {
      const int face = faces.beyond(body.position.moved(motion.velocity).cell, axis);
      if (face >= 0 && faces.type[face] == Face::Type::wall) body.fault = Fault::through_wall;
    }
    if (body.fault != Fault::none) motion.velocity = motion.spin = Vec3{};
  }
};

struct Advance {
  Mixture mixture;
  Array<Body> bodies;
  Array<Motion> motions;
  Array<Transfer> transfers;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Body& body = bodies(n);
    const Motion& motion = motions(n);
    const Transfer& taken = transfers(n);
    const double reference = mixture.reference;
    const Vec3 impulse = reference * taken.vector(Transfer::momentum);
    const Vec3 twist = reference * taken.vector(Transfer::angular_momentum);
    body.position = body.position.moved(motion.velocity);
    // It keeps its angular momentum as it turns.
    const Vec3 angular_momentum = body.inertia() * motion.spin + twist;
    body.shape.orientation = body.shape.orientation.turned(motion.spin);
    body.gains[1] = body.gains[0];
    body.gains[0] = {motion.velocity - body.velocity, motion.spin - body.spin};
    if (body.translates) body.velocity = motion.velocity + (1 / body.mass) * impulse;
    if (body.rotates) body.spin = body.spin_with(angular_momentum);
    body.force += impulse;
    body.torque += twist;
    const double volume = from_fixed(taken[Transfer::volume]) / 6;
    // Red's volume less blue's.
    const double colour =
        mixture.two_fluids
            ? (2 * from_fixed(taken[Transfer::colour]) - (mixture.red - mixture.blue) * volume) /
                  (mixture.red + mixture.blue)
            : -volume;
    body.owed_red +=
        reference * (from_fixed(taken[Transfer::red]) - 0.5 * mixture.red * (volume + colour));
    body.owed_blue +=
        reference * (from_fixed(taken[Transfer::blue]) - 0.5 * mixture.blue * (volume - colour));
    set_surface_phase(body, taken);
  }
};

}  // namespace

void Dynamics::lubricate(const Array<Motion>& next) const {
  for_each("Kolloid::Particles::lubricate", space, store.owned(),
           Lubricate{pair_list.pairs(), lubrication, motions, next});
}

void Dynamics::accept() const {
  for_each("Kolloid::Particles::accept", space, store.owned(),
           Accept{laws.faces, store.shear().on(), store.bodies(), pair_list.pairs(), lubrication,
                  motions});
}

void Dynamics::advance(const Array<Transfer>& transfers) const {
  for_each("Kolloid::Particles::advance", space, store.owned(),
           Advance{laws.mixture, store.bodies(), motions, transfers});
}

void Dynamics::record_surface_phase(const Array<Transfer>& transfers) const {
  const auto bodies = store.bodies();
  for_each(
      "Kolloid::Particles::surface_phase", space, store.owned(),
      KOKKOS_LAMBDA(std::int64_t n) { set_surface_phase(bodies(n), transfers(n)); });
}

}  // namespace kolloid::detail
