#pragma once

// Tangential lubrication. With u1 and u2 the velocities of two surfaces in the middle of their gap,
// they slide by s = u1 - u2, and roll by w: the mean of u1 and u2, less the velocity of the line of
// centres there. That dissipates mu R ln(cutoff / h) (2 pi s^2 + 24 pi w^2 / 5) in the tangent
// plane, which has all of Jeffrey and Onishi's logarithmic terms, and vanishes in a rigid motion.

#include "kolloid/particles/forces/near_contact.hpp"
#include "kolloid/particles/forces/pairs.hpp"

namespace kolloid::detail {

struct Wrench {
  Vec3 force, torque;
};

/// One side of a pair's tangential lubrication.
struct Slide {
  /// The lattice resolves wider gaps. Fitted to spheres of radius 4 and 7 beside a wall.
  static constexpr double cutoff = 0.38;
  static constexpr double roll_per_slide = 2.4;

  double friction;  ///< against s; 0 beyond the cutoff
  Vec3 normal;      ///< from the other surface to this one
  double arm, other_arm;
  double skew;                       ///< the weight of v1 - v2 in w
  Vec3 slide_force{}, roll_force{};  ///< conjugate to s and w

  /// `radius` is a1 a2 / (a1 + a2).
  KOKKOS_INLINE_FUNCTION static double friction_at(double viscosity, double radius, double gap) {
    const double h = greater(gap, double{NearContact::smallest_gap});
    return h < cutoff ? 2 * pi * viscosity * radius * ::log(cutoff / h) : 0;
  }

  KOKKOS_INLINE_FUNCTION static Slide between(const Sphere& own, const Sphere& other,
                                              const Pair& pair, double viscosity) {
    const double arm = greater(own.radius + 0.5 * pair.gap, 0.5);
    const double other_arm = greater(other.radius + 0.5 * pair.gap, 0.5);
    const double radius = own.radius * other.radius / (own.radius + other.radius);
    return {friction_at(viscosity, radius, pair.gap), pair.normal, arm, other_arm,
            0.5 * (arm - other_arm) / (arm + other_arm)};
  }

  KOKKOS_INLINE_FUNCTION static Slide along(const Faces& faces, int face, const Mixture& mixture,
                                            const Sphere& sphere) {
    const bool wall = faces.type[face] == Face::Type::wall;
    const double viscosity = mixture.dynamic_viscosity(sphere.surface_phase);
    return {wall ? friction_at(viscosity, sphere.radius, gap_to(faces, face, sphere)) : 0,
            Faces::inward(face), sphere.radius, 0, -0.5};
  }

  /// Moves the forces toward those that the motions ask for. `mobility` bounds how far they would
  /// change those motions, and is 0 to go the whole way.
  KOKKOS_INLINE_FUNCTION void relax(const Twist& own, const Twist& other, double mobility) {
    const Vec3 apart = own.velocity - other.velocity;
    const Vec3 turning = -arm * cross(own.spin, normal);
    const Vec3 other_turning = other_arm * cross(other.spin, normal);
    const auto approach = [&](Vec3& force, double factor, const Vec3& speed) {
      const Vec3 tangential = speed - dot(speed, normal) * normal;
      force = force - (1 / (1 + factor * mobility)) * (force + factor * tangential);
    };
    approach(slide_force, friction, apart + (turning - other_turning));
    approach(roll_force, roll_per_slide * friction, skew * apart + 0.5 * (turning + other_turning));
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Wrench load() const {
    return {slide_force + skew * roll_force, -arm * cross(normal, slide_force + 0.5 * roll_force)};
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Wrench load_at(const Twist& own, const Twist& other) const {
    Slide settled{friction, normal, arm, other_arm, skew};
    settled.relax(own, other, 0);
    return settled.load();
  }
};

}  // namespace kolloid::detail
