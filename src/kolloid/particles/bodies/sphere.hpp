#pragma once

// bodies/: a sphere's state, and which ranks hold it and its copies.

#include <cmath>
#include <cstdint>
#include <vector>

#include "kolloid/core/settings.hpp"
#include "kolloid/core/vec3.hpp"
#include "kolloid/particles/bodies/particle_record.hpp"

namespace kolloid::detail {

/// A point as a global site and an offset in [0, 1) from that site's low corner. Shifting it by a
/// box length is exact, so a sphere and its periodic image cover the same sites.
struct Position {
  Int3 cell;
  Vec3 offset;

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Position moved(const Vec3& by) const {
    Position next{cell, offset + by};
    for (int axis = 0; axis < 3; ++axis) {
      double whole = ::floor(next.offset[axis]);
      next.offset[axis] -= whole;
      if (next.offset[axis] >= 1) {  // a tiny negative offset rounds to this
        next.offset[axis] = 0;
        whole += 1;
      }
      next.cell[axis] += static_cast<int>(whole);
    }
    return next;
  }

  /// From `other` to here; swapping the two changes just the sign.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Vec3 from(const Position& other) const {
    return to_vec(cell - other.cell) + (offset - other.offset);
  }

  /// From here to the centre of a global site.
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Vec3 to_site(const Int3& site) const {
    return to_vec(site - cell) + (Vec3{0.5, 0.5, 0.5} - offset);
  }
};

/// A unit quaternion.
struct Rotation {
  double scalar;
  Vec3 vector;

  /// Where it takes the x axis.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION Vec3 body_x() const {
    const Vec3& v = vector;
    return {1 - 2 * (v.y * v.y + v.z * v.z), 2 * (v.x * v.y + scalar * v.z),
            2 * (v.x * v.z - scalar * v.y)};
  }

  /// Where it takes a vector of the body.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION Vec3 of(const Vec3& v) const {
    const Vec3 twice = 2.0 * cross(vector, v);
    return v + scalar * twice + cross(vector, twice);
  }

  /// Followed by a turn through |angle| about the laboratory vector `angle`.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION Rotation turned(const Vec3& angle) const {
    const double size = norm(angle);
    if (size == 0) return *this;
    const double c = ::cos(0.5 * size);
    const Vec3 s = (::sin(0.5 * size) / size) * angle;
    return Rotation{c * scalar - dot(s, vector), c * vector + scalar * s + cross(s, vector)}
        .normalised();
  }

  [[nodiscard]] KOKKOS_INLINE_FUNCTION Rotation normalised() const {
    const double scale = 1 / ::sqrt(scalar * scalar + dot(vector, vector));
    return {scale * scalar, scale * vector};
  }
};

struct Twist {
  Vec3 velocity, spin;
};

/// Why a sphere has been stopped where it is, until the next check reports it.
enum class Fault { none, too_fast, through_wall };

/// A ParticleRecord on the device. Values are in the user's units.
struct Sphere {
  int id;
  int original = -1;  ///< for a periodic image of one of this rank's own spheres, its index
  Position position;
  double radius, mass;
  Vec3 velocity, spin;
  Twist last_gain, earlier_gain;  ///< from forces, in the last two steps
  double surface_phase;
  double cap_edge, cap_wetting, rest_wetting;
  Rotation orientation;
  Int3 image;
  int group;
  bool translates, rotates;
  Fault fault;
  Vec3 force, torque;

  double owed_red, owed_blue;

  [[nodiscard]] KOKKOS_INLINE_FUNCTION double inertia() const {
    return 0.4 * mass * radius * radius;
  }
};

/// What an owner works out in a step and sends to the sphere's copies.
struct Motion {
  Vec3 velocity, spin;
  double mobility;       ///< an upper bound, times the number of its lubricated pairs
  float slide_mobility;  ///< likewise, for tangential lubrication
  bool overlaps;         ///< it may share sites with another sphere
};

Sphere to_sphere(const ParticleRecord& record);
ParticleRecord to_record(const Sphere& sphere);

/// A sphere of a group at step 0, wrapped into the domain.
ParticleRecord initial_record(std::int64_t id, const ParticleGroup& group,
                              const ListedParticle& listed, const Domain& domain);

}  // namespace kolloid::detail
