#pragma once

#include <cmath>

#include "kolloid/boundary/faces.hpp"
#include "kolloid/fluid/mixture.hpp"
#include "kolloid/particles/bodies/sphere.hpp"

namespace kolloid::detail {

KOKKOS_INLINE_FUNCTION double gap_to(const Faces& faces, int face, const Sphere& sphere) {
  const Position on_face{face % 2 == 0 ? Int3{} : faces.size, {}};
  return dot(sphere.position.from(on_face), Faces::inward(face)) - sphere.radius;
}

/// The laws of contact and lubrication.
struct NearContact {
  /// Lubrication stops growing below this gap, in overlaps too.
  static constexpr double smallest_gap = 0.01;

  double stiffness, gap;
  double solid_gap;  ///< toward walls and geometry, which a sphere is never meant to enter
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

  /// The push between two spheres that move apart at `parting`. Where they overlap, it is bounded
  /// so that they part no faster than the lattice can follow: a file's overlaps then relax.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double push(double surface_gap, double reduced_mass,
                                                   double parting) const {
    constexpr double top_speed = 0.05;
    const double force = hertz(gap - surface_gap);
    if (surface_gap >= 0) return force;
    return lesser(force, greater(top_speed * reduced_mass, hertz(gap)) *
                             clamped(2 - 2 * parting / top_speed, 0.0, 1.0));
  }

  /// The squeezing friction that the lattice misses. `radius` is a1 a2 / (a1 + a2).
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double friction(double viscosity, double radius,
                                                       double surface_gap) const {
    const double h = greater(surface_gap, double{smallest_gap});
    return h < cutoff ? 6 * pi * viscosity * radius * radius * (1 / h - 1 / cutoff) : 0;
  }

  struct WithFace {
    double push, friction;  ///< along the face's normal
  };

  [[nodiscard]] KOKKOS_INLINE_FUNCTION WithFace with_face(const Faces& faces, int face,
                                                          const Mixture& mixture,
                                                          const Sphere& sphere) const {
    if (!faces.holds_particles(face)) return {0, 0};
    const double h = gap_to(faces, face, sphere);
    const double viscosity = mixture.dynamic_viscosity(sphere.surface_phase);
    return {hertz(solid_gap - h),
            faces.type[face] == Face::Type::wall ? friction(viscosity, sphere.radius, h) : 0};
  }
};

}  // namespace kolloid::detail
