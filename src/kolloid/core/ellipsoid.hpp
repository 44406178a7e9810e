#pragma once

#include "kolloid/core/rotation.hpp"

namespace kolloid::detail {

/// A symmetric 3 x 3 matrix.
struct Symmetric {
  Vec3 diagonal;
  Vec3 off;  ///< yz, xz and xy

  /// v v times `scale`.
  KOLLOID_PORTABLE_INLINED static Symmetric outer(double scale, const Vec3& v) {
    return {scale * Vec3{v.x * v.x, v.y * v.y, v.z * v.z},
            scale * Vec3{v.y * v.z, v.x * v.z, v.x * v.y}};
  }
  /// (a b + b a) / 2.
  KOLLOID_PORTABLE_INLINED static Symmetric product(const Vec3& a, const Vec3& b) {
    return {{a.x * b.x, a.y * b.y, a.z * b.z},
            0.5 * Vec3{a.y * b.z + a.z * b.y, a.x * b.z + a.z * b.x, a.x * b.y + a.y * b.x}};
  }
  /// The one with these values along a body's axes.
  KOLLOID_PORTABLE static Symmetric along(const Rotation& axes, const Vec3& values) {
    return Symmetric{{values.z, values.z, values.z}, {}} +
           outer(values.x - values.z, axes.body_x()) +
           outer(values.y - values.z, axes.of({0, 1, 0}));
  }

  KOLLOID_PORTABLE_INLINED Symmetric operator+(const Symmetric& b) const {
    return {diagonal + b.diagonal, off + b.off};
  }
  KOLLOID_PORTABLE_INLINED Vec3 operator*(const Vec3& v) const {
    return {diagonal.x * v.x + off.z * v.y + off.y * v.z,
            off.z * v.x + diagonal.y * v.y + off.x * v.z,
            off.y * v.x + off.x * v.y + diagonal.z * v.z};
  }
  KOLLOID_PORTABLE_INLINED double operator()(int row, int column) const {
    return row == column ? diagonal[row] : off[3 - row - column];
  }
  [[nodiscard]] KOLLOID_PORTABLE_INLINED Symmetric times(double scale) const {
    return {scale * diagonal, scale * off};
  }
  /// The inverse times the determinant.
  [[nodiscard]] KOLLOID_PORTABLE Symmetric adjugate() const {
    const Vec3& d = diagonal;
    return {
        {d.y * d.z - off.x * off.x, d.x * d.z - off.y * off.y, d.x * d.y - off.z * off.z},
        {off.y * off.z - d.x * off.x, off.x * off.z - d.y * off.y, off.x * off.y - d.z * off.z}};
  }
  [[nodiscard]] KOLLOID_PORTABLE Symmetric inverse() const {
    const Symmetric a = adjugate();
    return a.times(1 / (diagonal.x * a.diagonal.x + off.z * a.off.z + off.y * a.off.y));
  }
};

/// A body's shape, about its centre. A sphere has three equal semi-axes.
struct Ellipsoid {
  Vec3 semi_axes;
  Rotation orientation;

  [[nodiscard]] KOLLOID_PORTABLE_INLINED bool round() const {
    return semi_axes.x == semi_axes.y && semi_axes.y == semi_axes.z;
  }
  [[nodiscard]] KOLLOID_PORTABLE_INLINED double longest() const {
    return greater(semi_axes.x, greater(semi_axes.y, semi_axes.z));
  }
  [[nodiscard]] KOLLOID_PORTABLE_INLINED double shortest() const {
    return lesser(semi_axes.x, lesser(semi_axes.y, semi_axes.z));
  }
  [[nodiscard]] KOLLOID_PORTABLE_INLINED Vec3 squares() const {
    return {semi_axes.x * semi_axes.x, semi_axes.y * semi_axes.y, semi_axes.z * semi_axes.z};
  }

  /// A. The body reaches sqrt(n.A n) along a unit vector n.
  [[nodiscard]] KOLLOID_PORTABLE Symmetric matrix() const {
    return Symmetric::along(orientation, squares());
  }
  /// The inverse of A. A point r is inside if r.metric r < 1, and the normal is along metric r.
  [[nodiscard]] KOLLOID_PORTABLE Symmetric metric() const {
    const Vec3 s = squares();
    return Symmetric::along(orientation, {1 / s.x, 1 / s.y, 1 / s.z});
  }
  /// How far it reaches along x, y and z.
  [[nodiscard]] KOLLOID_PORTABLE Vec3 extents() const {
    if (round()) return semi_axes;
    const Vec3 square = matrix().diagonal;
    return {::sqrt(square.x), ::sqrt(square.y), ::sqrt(square.z)};
  }
  /// About its own axes, for a unit mass.
  [[nodiscard]] KOLLOID_PORTABLE Vec3 moments() const {
    const Vec3 s = squares();
    return 0.2 * Vec3{s.y + s.z, s.x + s.z, s.x + s.y};
  }

  /// With each semi-axis longer by `more`.
  [[nodiscard]] KOLLOID_PORTABLE_INLINED Ellipsoid grown(double more) const {
    return {semi_axes + Vec3{more, more, more}, orientation};
  }
  /// One that holds all points within `distance` of this one.
  [[nodiscard]] KOLLOID_PORTABLE_INLINED Ellipsoid around(double distance) const {
    return {(1 + distance / shortest()) * semi_axes, orientation};
  }
  /// One whose points are all at least `depth` below this one's surface.
  [[nodiscard]] KOLLOID_PORTABLE_INLINED Ellipsoid core(double depth) const {
    if (depth >= shortest()) return {{}, orientation};
    return round() ? grown(-depth) : Ellipsoid{(1 - depth / shortest()) * semi_axes, orientation};
  }
};

}  // namespace kolloid::detail
