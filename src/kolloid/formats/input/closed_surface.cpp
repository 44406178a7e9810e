#include "kolloid/formats/input/closed_surface.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "kolloid/core/error.hpp"

namespace kolloid::detail {
namespace {

/// Corners are rounded to this part of a site. Within `furthest`, which side of an edge a row
/// passes is then found exactly in 64 bits, so no row slips between two triangles or meets both.
constexpr double grain = 1024;
constexpr double furthest = 1e6;

/// Returns whether each edge is run through as often one way as the other.
bool require_closed(const std::vector<Triangle>& triangles, double scale, const Vector& shift,
                    const std::string& name) {
  using Edge = std::pair<Vector, Vector>;
  std::vector<std::pair<Edge, int>> edges;
  edges.reserve(3 * triangles.size());
  for (const Triangle& corners : triangles) {
    for (int n = 0; n < 3; ++n) {
      const Vector from = to_array(corners[n]);
      const Vector to = to_array(corners[(n + 1) % 3]);
      if (from != to) edges.emplace_back(std::minmax(from, to), from < to ? 1 : -1);
    }
  }
  std::sort(edges.begin(), edges.end());
  bool oriented = true;
  for (auto first = edges.begin(), end = first; first != edges.end(); first = end) {
    int net = 0;
    for (; end != edges.end() && end->first == first->first; ++end) net += end->second;
    oriented = oriented && net == 0;
    if (net % 2 == 0) continue;
    const Vec3 at = (1 / scale) * (to_triple(first->first.first) - to_triple(shift));
    throw InputError(
        fmt::format("{} is not closed: it has a hole near ({:.5g}, {:.5g}, {:.5g}), so it has no "
                    "inside. Export it as a solid, or repair it in a mesh editor",
                    name, at.x, at.y, at.z));
  }
  return oriented;
}

/// Twice the area that an edge spans with the row (y, z), seen along x, and its sign. A row on the
/// edge counts as lying a little further along y, and less so along z.
std::pair<double, int> side_of(const Vec3& from, const Vec3& to, int y, int z) {
  const auto whole = [](double x) { return static_cast<std::int64_t>(x * grain); };
  const std::int64_t along_y = whole(to.y - from.y);
  const std::int64_t along_z = whole(to.z - from.z);
  const std::int64_t area = along_y * whole(z + 0.5 - from.z) - along_z * whole(y + 0.5 - from.y);
  const std::int64_t sign = area != 0 ? area : along_z != 0 ? -along_z : along_y;
  return {static_cast<double>(area), int{sign > 0} - int{sign < 0}};
}

}  // namespace

ClosedSurface::ClosedSurface(std::vector<Triangle> triangles, double scale, const Vector& shift,
                             const std::string& name)
    : triangles_(std::move(triangles)), low_{furthest, furthest, furthest}, high_(-1.0 * low_) {
  for (Triangle& corners : triangles_) {
    for (Vec3& corner : corners) {
      for (int axis = 0; axis < 3; ++axis) {
        corner[axis] = std::rint((scale * corner[axis] + shift[axis]) * grain) / grain;
        if (!(std::abs(corner[axis]) < furthest)) {
          throw InputError(
              name + " reaches over a million sites from the origin; check `scale` and `shift`");
        }
        low_[axis] = std::min(low_[axis], corner[axis]);
        high_[axis] = std::max(high_[axis], corner[axis]);
      }
    }
  }
  oriented_ = require_closed(triangles_, scale, shift, name);
}

std::vector<std::uint8_t> ClosedSurface::inside(const Box& box) const {
  // How the winding number changes before each voxel of a row. Only its last 8 bits are kept.
  std::vector<std::uint8_t> voxels(box.volume());
  for (const auto& [a, b, c] : triangles_) {
    const auto rows = [&box](int axis, std::pair<double, double> span) {
      return std::pair{std::max(box.low[axis], static_cast<int>(std::ceil(span.first - 0.5))),
                       std::min(box.high[axis], static_cast<int>(std::floor(span.second + 0.5)))};
    };
    const auto [first_y, end_y] = rows(1, std::minmax({a.y, b.y, c.y}));
    const auto [first_z, end_z] = rows(2, std::minmax({a.z, b.z, c.z}));
    for (int z = first_z; z < end_z; ++z) {
      for (int y = first_y; y < end_y; ++y) {
        const auto [to_a, sign] = side_of(b, c, y, z);
        const auto [to_b, second] = side_of(c, a, y, z);
        const auto [to_c, third] = side_of(a, b, y, z);
        if (sign == 0 || second != sign || third != sign) continue;
        const double x = a.x + (to_b * (b.x - a.x) + to_c * (c.x - a.x)) / (to_a + to_b + to_c);
        const int next = std::max(static_cast<int>(std::ceil(x - 0.5)), box.low[0]);
        if (next >= box.high[0]) continue;
        const std::int64_t row = std::int64_t{z - box.low[2]} * box.extent(1) + y - box.low[1];
        voxels[row * box.extent(0) + next - box.low[0]] += sign;
      }
    }
  }
  for (auto voxel = voxels.begin(); voxel != voxels.end();) {
    std::uint8_t winding = 0;
    for (int x = 0; x < box.extent(0); ++x, ++voxel) {
      winding += *voxel;
      *voxel = oriented_ ? winding != 0 : winding % 2;
    }
  }
  return voxels;
}

}  // namespace kolloid::detail
