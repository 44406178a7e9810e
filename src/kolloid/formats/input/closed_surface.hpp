#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kolloid/core/types.hpp"
#include "kolloid/formats/input/stl.hpp"

namespace kolloid::detail {

/// Tells which voxels lie inside a closed surface of triangles, by counting its crossings along
/// each row. Bodies may overlap, if all their triangles face outward.
class ClosedSurface {
 public:
  /// A point p of the triangles lies at scale p + shift. Throws an InputError that starts with
  /// `name` if the surface has a hole.
  ClosedSurface(std::vector<Triangle> triangles, double scale, const Vector& shift,
                const std::string& name);

  /// 1 for each voxel of the box whose centre is inside, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> inside(const Box& box) const;

  /// The corners of the box around it.
  [[nodiscard]] const Vec3& low() const { return low_; }
  [[nodiscard]] const Vec3& high() const { return high_; }

 private:
  std::vector<Triangle> triangles_;
  bool oriented_;  ///< neighbouring triangles agree on which side is out
  Vec3 low_, high_;
};

}  // namespace kolloid::detail
