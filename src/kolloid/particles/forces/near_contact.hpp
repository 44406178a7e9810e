#pragma once

#include <cmath>

#include "kolloid/boundary/faces.hpp"
#include "kolloid/core/touch.hpp"
#include "kolloid/fluid/mixture.hpp"
#include "kolloid/particles/bodies/body.hpp"

namespace kolloid::detail {

KOKKOS_INLINE_FUNCTION Touch touch_face(const Faces& faces, int face, const Body& body) {
  const Position on_face{face % 2 == 0 ? Int3{} : faces.size, {}};
  return touch_plane(body.shape, Faces::inward(face),
                     dot(body.position.from(on_face), Faces::inward(face)));
}

/// The moment of a unit force along the normal at the end of an arm. A sphere has none.
KOKKOS_FORCEINLINE_FUNCTION Vec3 lever(const Body& body, const Vec3& arm, const Vec3& normal) {
  return body.shape.round() ? Vec3{} : cross(arm, normal);
}

KOKKOS_INLINE_FUNCTION double viscosity_between(const Mixture& mixture, const Body& a,
                                                const Body& b) {
  return 0.5 *
         (mixture.dynamic_viscosity(a.surface_phase) + mixture.dynamic_viscosity(b.surface_phase));
}

/// How fast two surfaces move apart, with the same bits from either side.
KOKKOS_INLINE_FUNCTION double parting_speed(const Touch& touch, const Twist& own,
                                            const Twist& other) {
  return dot(own.at(touch.arm) - other.at(touch.other_arm), touch.normal);
}

/// The laws of contact and lubrication.
struct NearContact {
  /// Lubrication stops growing below this gap, in overlaps too.
  static constexpr double smallest_gap = 0.01;

  double stiffness, gap;
  double solid_gap;  ///< toward walls and geometry, which a body is never meant to enter
  double cutoff;     ///< 0 without lubrication
  bool tangential;

  explicit NearContact(const Interactions& interactions)
      : stiffness(interactions.contact.stiffness),
        gap(interactions.contact.gap),
        solid_gap(greater(gap, 0.0)),
        cutoff(interactions.lubrication ? interactions.lubrication->cutoff : 0),
        tangential(interactions.lubrication && interactions.lubrication->tangential) {}

  /// The force from U = stiffness depth^2.5.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double hertz(double depth) const {
    return depth > 0 ? 2.5 * stiffness * depth * ::sqrt(depth) : 0;
  }

  /// The push between two bodies that move apart at `parting`. Where they overlap, it is bounded
  /// so that they part no faster than the lattice can follow: a file's overlaps then relax.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double push(double surface_gap, double reduced_mass,
                                                   double parting) const {
    constexpr double top_speed = 0.05;
    const double force = hertz(gap - surface_gap);
    if (surface_gap >= 0) return force;
    return lesser(force, greater(top_speed * reduced_mass, hertz(gap)) *
                             clamped(2 - 2 * parting / top_speed, 0.0, 1.0));
  }

  /// The squeezing friction that the lattice misses. For spheres, `radius` is a1 a2 / (a1 + a2).
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double friction(double viscosity, double radius,
                                                       double surface_gap) const {
    const double h = greater(surface_gap, double{smallest_gap});
    return h < cutoff ? 6 * pi * viscosity * radius * radius * (1 / h - 1 / cutoff) : 0;
  }

  struct WithFace {
    double push, friction;  ///< along the face's normal
    Touch touch;
  };

  [[nodiscard]] KOKKOS_INLINE_FUNCTION WithFace with_face(const Faces& faces, int face,
                                                          const Mixture& mixture,
                                                          const Body& body) const {
    if (!faces.holds_particles(face)) return {};
    const Touch touch = touch_face(faces, face, body);
    const double viscosity = mixture.dynamic_viscosity(body.surface_phase);
    return {hertz(solid_gap - touch.gap),
            faces.type[face] == Face::Type::wall
                ? friction(viscosity, touch.squeezed_radius, touch.gap)
                : 0,
            touch};
  }
};

}  // namespace kolloid::detail
