#include "kolloid/particles/forces/dynamics.hpp"

#include "kolloid/particles/forces/response.hpp"

namespace kolloid::detail {
namespace {

/// A sphere that moves further in a step could leave the ranks that hold its copies.
constexpr double top_speed = 0.5;

/// Hertz's force for the nearest voxel, along the mean normal of the near ones.
KOKKOS_INLINE_FUNCTION Vec3 geometry_push(const LinkSums& sums, const NearContact& laws) {
  if (sums[LinkSums::push_weight] == 0) return {};
  const Vec3 normal{from_fixed(sums[LinkSums::push]), from_fixed(sums[LinkSums::push + 1]),
                    from_fixed(sums[LinkSums::push + 2])};
  return (laws.hertz(from_fixed(sums[LinkSums::depth])) / from_fixed(sums[LinkSums::push_weight])) *
         normal;
}

KOKKOS_INLINE_FUNCTION Slide& slide_of(const Pair& pair, const Pairs& pairs,
                                       const Lubrication& lubrication) {
  return lubrication.slides(&pair - pairs.all.data());
}

/// On an owned sphere, from its pairs.
KOKKOS_INLINE_FUNCTION Wrench lubrication_load(const Pairs& pairs, const Lubrication& lubrication,
                                               std::int64_t n) {
  Wrench sum{};
  for (const Pair& pair : pairs.of(n)) {
    sum.force += pair.force * pair.normal;
    if (lubrication.slides.size() == 0) continue;
    const Wrench load = slide_of(pair, pairs, lubrication).load();
    sum = {sum.force + load.force, sum.torque + load.torque};
  }
  return sum;
}

KOKKOS_INLINE_FUNCTION Vec3 fixed_vector(const Transfer& transfer, int first) {
  return {from_fixed(transfer[first]), from_fixed(transfer[first + 1]),
          from_fixed(transfer[first + 2])};
}

KOKKOS_INLINE_FUNCTION void set_surface_phase(Sphere& sphere, const Transfer& sums) {
  if (sums[Transfer::weight] == 0) return;
  sphere.surface_phase =
      clamped(from_fixed(sums[Transfer::phase]) / from_fixed(sums[Transfer::weight]), -1.0, 1.0);
}

template <bool Tangential>
struct Solve {
  ForceLaws laws;
  Array<Sphere> spheres;
  Pairs pairs;
  Array<LinkSums> sums;
  Array<Wrench> extra;
  Lubrication lubrication;
  Array<Motion> motions;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    const Sphere& sphere = spheres(n);
    const Mixture& mixture = laws.mixture;
    LinearLoad fluid(sums(n), sphere, mixture.reference);
    const double volume = 4 * pi / 3 * sphere.radius * sphere.radius * sphere.radius;
    for (int axis = 0; axis < 3; ++axis) fluid.load[axis] += volume * mixture.buoyancy[axis];
    Wrench applied = from_afar(n);
    applied.force += geometry_push(sums(n), laws.near);
    for (int face = 0; face < Faces::count; ++face) {
      const auto near = laws.near.with_face(laws.faces, face, mixture, sphere);
      applied.force += near.push * Faces::inward(face);
      fluid.drag[face / 2][face / 2] += near.friction;
      if constexpr (Tangential) {
        add_wall(Slide::along(laws.faces, face, mixture, sphere), laws.faces.velocity[face], fluid);
      }
    }
    int lubricated = 0;
    int sliding = 0;
    bool overlaps = false;
    for (Pair& pair : pairs.of(n)) {
      const Sphere& other = spheres(pair.other);
      double push = laws.near.push(pair.gap, sphere.mass * other.mass / (sphere.mass + other.mass),
                                   dot(sphere.velocity - other.velocity, pair.normal));
      if (laws.potentials.any()) push += laws.potentials.push(sphere, other, pair.gap);
      applied.force += push * pair.normal;
      const double viscosity = 0.5 * (mixture.dynamic_viscosity(sphere.surface_phase) +
                                      mixture.dynamic_viscosity(other.surface_phase));
      pair.friction = laws.near.friction(
          viscosity, sphere.radius * other.radius / (sphere.radius + other.radius), pair.gap);
      if (pair.friction > 0) ++lubricated;
      overlaps = overlaps || pair.gap < 0.01;  // footprints are rounded
      if constexpr (Tangential) {
        const Slide& slide = slide_of(pair, pairs, lubrication) =
            Slide::between(sphere, other, pair, viscosity);
        if (slide.friction > 0) sliding += 2;  // it slides and it rolls
      }
    }
    TorqueResponse* const turning = Tangential ? &lubrication.torque_responses(n) : nullptr;
    const Response& response = lubrication.responses(n) = respond(sphere, fluid, applied, turning);
    double slide_mobility = 0;
    if constexpr (Tangential) {
      slide_mobility = sliding * surface_mobility(response, *turning, sphere.radius + 0.5);
    }
    motions(n) = {evaluate(response.velocity, 0, {}), evaluate(response.velocity, 3, {}),
                  lubricated * largest_mobility(response), static_cast<float>(slide_mobility),
                  overlaps};
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Wrench from_afar(std::int64_t n) const {
    const Sphere& sphere = spheres(n);
    const GroupTraits& traits = laws.traits(sphere.group);
    const Wrench load{
        traits.force + sphere.mass * laws.mixture.gravity,
        traits.torque + cross(sphere.orientation.of(traits.dipole), laws.magnetic_field)};
    if (extra.size() == 0) return load;
    return {load.force + extra(n).force, load.torque + extra(n).torque};
  }
};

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
        slide_of(pair, pairs, lubrication)
            .relax({motion.velocity, motion.spin}, {other.velocity, other.spin},
                   motion.slide_mobility + other.slide_mobility);
      }
      if (pair.friction == 0) continue;
      const double parting = dot(motion.velocity - other.velocity, pair.normal);
      pair.force -= (pair.force + pair.friction * parting) /
                    (1 + pair.friction * (motion.mobility + other.mobility));
    }
    if (motion.mobility == 0 && motion.slide_mobility == 0) return;
    const Wrench load = lubrication_load(pairs, lubrication, n);
    motion.velocity = evaluate(lubrication.responses(n).velocity, 0, load.force);
    motion.spin = evaluate(lubrication.responses(n).velocity, 3, load.force);
    if (!tangential) return;
    motion.velocity += evaluate(lubrication.torque_responses(n).velocity, 0, load.torque);
    motion.spin += evaluate(lubrication.torque_responses(n).velocity, 3, load.torque);
  }
};

struct Accept {
  Faces faces;
  Array<Sphere> spheres;
  Pairs pairs;
  Lubrication lubrication;
  Array<Motion> motions;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Sphere& sphere = spheres(n);
    Motion& motion = motions(n);
    const Wrench load = lubrication_load(pairs, lubrication, n);
    sphere.force = evaluate(lubrication.responses(n).load, 0, load.force) + load.force;
    sphere.torque = evaluate(lubrication.responses(n).load, 3, load.force);
    if (lubrication.torque_responses.size() > 0) {
      sphere.force += evaluate(lubrication.torque_responses(n).load, 0, load.torque);
      sphere.torque += evaluate(lubrication.torque_responses(n).load, 3, load.torque) + load.torque;
    }
    const bool slow =
        norm(motion.velocity) < top_speed && norm(motion.spin) * sphere.radius < 2 * top_speed;
    if (sphere.fault == Fault::none && !slow) sphere.fault = Fault::too_fast;
    for (int axis = 0; axis < 3 && sphere.fault == Fault::none; ++axis) {
      const int face = faces.beyond(sphere.position.moved(motion.velocity).cell, axis);
      if (face >= 0 && faces.type[face] == Face::Type::wall) sphere.fault = Fault::through_wall;
    }
    if (sphere.fault != Fault::none) motion.velocity = motion.spin = Vec3{};
  }
};

struct Advance {
  Mixture mixture;
  Array<Sphere> spheres;
  Array<Motion> motions;
  Array<Transfer> transfers;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Sphere& sphere = spheres(n);
    const Motion& motion = motions(n);
    const Transfer& taken = transfers(n);
    const double reference = mixture.reference;
    const Vec3 impulse = reference * fixed_vector(taken, Transfer::momentum);
    const Vec3 twist = reference * fixed_vector(taken, Transfer::angular_momentum);
    sphere.position = sphere.position.moved(motion.velocity);
    sphere.orientation = sphere.orientation.turned(motion.spin);
    sphere.earlier_gain = sphere.last_gain;
    sphere.last_gain = {motion.velocity - sphere.velocity, motion.spin - sphere.spin};
    if (sphere.translates) sphere.velocity = motion.velocity + (1 / sphere.mass) * impulse;
    if (sphere.rotates) sphere.spin = motion.spin + (1 / sphere.inertia()) * twist;
    sphere.force += impulse;
    sphere.torque += twist;
    const double volume = from_fixed(taken[Transfer::volume]) / 6;
    const double colour = mixture.two_fluids ? from_fixed(taken[Transfer::colour]) : -volume;
    sphere.owed_red +=
        reference * (from_fixed(taken[Transfer::red]) - 0.5 * mixture.red * (volume + colour));
    sphere.owed_blue +=
        reference * (from_fixed(taken[Transfer::blue]) - 0.5 * mixture.blue * (volume - colour));
    set_surface_phase(sphere, taken);
  }
};

}  // namespace

void Dynamics::solve(const Array<LinkSums>& sums, const Array<Wrench>& extra) const {
  const auto run = [&](auto tangential) {
    for_each("Kolloid::Particles::solve", space, store.owned(),
             Solve<decltype(tangential)::value>{laws, store.spheres(), pair_list.pairs(), sums,
                                                extra, lubrication, motions});
  };
  laws.near.tangential ? run(std::true_type{}) : run(std::false_type{});
}

void Dynamics::lubricate(const Array<Motion>& next) const {
  for_each("Kolloid::Particles::lubricate", space, store.owned(),
           Lubricate{pair_list.pairs(), lubrication, motions, next});
}

void Dynamics::accept() const {
  for_each("Kolloid::Particles::accept", space, store.owned(),
           Accept{laws.faces, store.spheres(), pair_list.pairs(), lubrication, motions});
}

void Dynamics::advance(const Array<Transfer>& transfers) const {
  for_each("Kolloid::Particles::advance", space, store.owned(),
           Advance{laws.mixture, store.spheres(), motions, transfers});
}

void Dynamics::record_surface_phase(const Array<Transfer>& transfers) const {
  const auto spheres = store.spheres();
  for_each(
      "Kolloid::Particles::surface_phase", space, store.owned(),
      KOKKOS_LAMBDA(std::int64_t n) { set_surface_phase(spheres(n), transfers(n)); });
}

}  // namespace kolloid::detail
