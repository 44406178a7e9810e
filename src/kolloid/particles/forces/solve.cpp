// All that acts on a body in a step, and its new velocities but for the lubrication of its pairs.

#include "kolloid/particles/forces/kicks.hpp"
#include "kolloid/particles/forces/response.hpp"

namespace kolloid::detail {
namespace {

/// Hertz's force for the nearest voxel, along the mean normal of the near ones.
KOKKOS_INLINE_FUNCTION Wrench geometry_push(const LinkSums& sums, const NearContact& laws) {
  if (sums[LinkSums::push_weight] == 0) return {};
  const double scale =
      laws.hertz(from_fixed(sums[LinkSums::depth])) / from_fixed(sums[LinkSums::push_weight]);
  return {scale * sums.vector(LinkSums::push), scale * sums.vector(LinkSums::push_moment)};
}

/// With `Turns`, lubrication may exert torques, and have noise.
template <bool Turns>
struct Solve {
  ForceLaws laws;
  Array<Body> bodies;
  Pairs pairs;
  Array<LinkSums> sums;
  Array<Wrench> extra;
  Lubrication lubrication;
  Array<Motion> motions;
  Threefry generator;

  /// What a body's pairs come to.
  struct Partners {
    int lubricated = 0, sliding = 0;
    bool overlaps = false;
  };

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    const Body& body = bodies(n);
    LinearLoad in_registers;
    LinearLoad& fluid = Turns ? lubrication.loads(n) : in_registers;
    Wrench applied = from_afar(n);
    applied += geometry_push(sums(n), laws.near);
    const Partners partners = meet_partners(n, applied);

    read_links(sums(n), body, laws.mixture.reference, fluid);
    const double volume = 4 * pi / 3 * body.radius * body.radius * body.radius;
    for (int axis = 0; axis < 3; ++axis) fluid.load[axis] += volume * laws.mixture.buoyancy[axis];
    for (int face = 0; face < Faces::count; ++face) meet_face(body, face, applied, fluid);
    if (noisy()) halve_drag(body, fluid);

    TorqueResponse* const turning = Turns ? &lubrication.torque_responses(n) : nullptr;
    Response& response = lubrication.responses(n);
    respond(body, fluid, applied, response, turning);
    Motion motion{evaluate(response.velocity, 0, {}), evaluate(response.velocity, 3, {}),
                  partners.lubricated * largest_mobility(response), 0, partners.overlaps};
    if constexpr (Turns) {
      const double arm = body.shape.longest() + 0.5;
      motion.slide_mobility =
          static_cast<float>(partners.sliding * surface_mobility(response, *turning, arm));
      if (!body.shape.round()) motion.mobility = partners.lubricated * mobility_at_pairs(n);
    }
    motions(n) = motion;
  }

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool noisy() const {
    return Turns && laws.mixture.temperature > 0;
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Wrench from_afar(std::int64_t n) const {
    const Body& body = bodies(n);
    const GroupTraits& traits = laws.traits(body.group);
    Wrench load{
        traits.force + body.mass * laws.mixture.gravity,
        traits.torque + cross(body.shape.orientation.of(traits.dipole), laws.magnetic_field)};
    if (extra.size() > 0) load += extra(n);
    return load;
  }

  KOKKOS_INLINE_FUNCTION void meet_face(const Body& body, int face, Wrench& applied,
                                        LinearLoad& fluid) const {
    if (!laws.faces.holds_particles(face)) return;
    const auto near = laws.near.with_face(laws.faces, face, laws.mixture, body);
    const Vec3& normal = near.touch.normal;
    const Vec3 moment = lever(body, near.touch.arm, normal);
    applied += {near.push * normal, near.push * moment};
    add_friction(near.friction, normal, moment, fluid);
    if (!Turns || laws.faces.type[face] != Face::Type::wall) return;
    Kicks kicks{};
    if (noisy() && body.translates) {
      kicks = Kicks::draw(generator, laws.mixture.temperature, {body.id, face, 0}, Drawer::face);
      const double force = ::sqrt(near.friction) * kicks.squeeze;
      add_load({force * normal, force * moment}, fluid);
    }
    if (!laws.near.tangential) return;
    Slide slide = Slide::along_wall(near.touch, laws.mixture.dynamic_viscosity(body.surface_phase));
    kicks.add_to(slide);
    add_wall(slide, laws.faces.velocity[face], fluid);
  }

  /// Adds the pairs' pushes, and sets their frictions.
  KOKKOS_INLINE_FUNCTION Partners meet_partners(std::int64_t n, Wrench& applied) const {
    const Body& body = bodies(n);
    Partners partners;
    for (Pair& pair : pairs.of(n)) {
      const Body& other = bodies(pair.other);
      const Touch touch =
          Turns ? pairs.touch(pair, body, other) : touch_of_spheres(pair, body, other);
      const double push = laws.push(body, other, touch);
      applied += {push * pair.normal, push * lever(body, touch.arm, pair.normal)};
      const double viscosity = viscosity_between(laws.mixture, body, other);
      pair.friction = laws.near.friction(viscosity, touch.squeezed_radius, pair.gap);
      if (pair.friction > 0) ++partners.lubricated;
      partners.overlaps = partners.overlaps || pair.gap < 0.01;  // footprints are rounded
      if (Turns && laws.near.tangential) {
        const Slide& slide = lubrication.slides(pairs.index(pair)) =
            Slide::between(touch, viscosity);
        if (slide.friction > 0) partners.sliding += 2;  // it slides and it rolls
      }
      if (noisy() && pair.gap < greater(laws.near.cutoff, double{Slide::cutoff}))
        heat(pair, touch, body, other);
    }
    return partners;
  }

  /// Gives a pair's frictions their random forces, and centres them in time.
  KOKKOS_INLINE_FUNCTION void heat(Pair& pair, const Touch& touch, const Body& body,
                                   const Body& other) const {
    const Kicks kicks =
        Kicks::of_pair(generator, laws.mixture.temperature, body.id, other.id, pair.normal);
    pair.bias = ::sqrt(pair.friction) * kicks.squeeze -
                0.5 * pair.friction * parting_speed(touch, body.twist(), other.twist());
    pair.friction *= 0.5;
    if (!laws.near.tangential) return;
    Slide& slide = lubrication.slides(pairs.index(pair));
    kicks.add_to(slide);
    slide.halve(body.twist(), other.twist());
  }

  /// The largest among an ellipsoid's lubricated pairs.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double mobility_at_pairs(std::int64_t n) const {
    double largest = 0;
    for (const Pair& pair : pairs.of(n)) {
      if (pair.friction == 0) continue;
      const Vec3 moment = cross(pairs.touches(pairs.index(pair)).arm, pair.normal);
      largest = greater(largest, mobility_at(lubrication.responses(n),
                                             lubrication.torque_responses(n), pair.normal, moment));
    }
    return largest;
  }
};

}  // namespace

void Dynamics::solve(const Array<LinkSums>& sums, const Array<Wrench>& extra,
                     const Threefry& generator) const {
  const auto run = [&](auto turns) {
    for_each("Kolloid::Particles::solve", space, store.owned(),
             Solve<decltype(turns)::value>{laws, store.bodies(), pair_list.pairs(), sums, extra,
                                           lubrication, motions, generator});
  };
  lubrication.turns() ? run(std::true_type{}) : run(std::false_type{});
}

}  // namespace kolloid::detail
