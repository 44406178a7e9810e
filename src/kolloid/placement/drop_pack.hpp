#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/placement/cells.hpp"

namespace kolloid::detail::placement {

/// A random pack of drops, with films between them.
///
/// Soft balls relax as far as they can. Each then has a cell, bounded by the planes in which it
/// cuts or would cut its neighbours. A drop is a sphere, less what comes within half a film of its
/// cell's walls. The spheres swell, and then the films thin, until the drops have the wanted
/// volume.
class DropPack {
 public:
  /// For the shape with this index in fluid.initial.shapes. Throws an InputError if they do not
  /// fit.
  DropPack(const Domain& domain, const Fluid& fluid, std::size_t index, std::uint64_t seed);
  DropPack(const DropPack&) = delete;
  DropPack& operator=(const DropPack&) = delete;

  /// How deep a point lies in the nearest drop; negative outside.
  [[nodiscard]] double depth_at(const Vec3& point) const { return depth(seat_of(point)); }

  [[nodiscard]] std::size_t count() const { return balls_.size(); }
  /// The least thickness of the films.
  [[nodiscard]] double film() const { return film_; }
  /// 3 for spheres. Along a side that is thinner than a drop, they go right through the box.
  [[nodiscard]] int dimensions() const { return 3 - thin_[0] - thin_[1] - thin_[2]; }

 private:
  /// Where a point lies in its cell.
  struct Seat {
    double radius = 0;  ///< of the cell's drop, before it swells
    double from_centre = HUGE_VAL, from_wall = HUGE_VAL;
  };

  void place_balls(const Shape& shape, const std::string& key, std::uint64_t seed);
  void fill_to(double volume_fraction, const std::string& key);
  [[nodiscard]] Seat seat_of(Vec3 point) const;
  [[nodiscard]] double depth(const Seat& seat) const;

  std::array<bool, 3> thin_;
  Space space_;  ///< with walls on the thin axes, midway between which all centres lie
  double kappa_;
  double film_;
  double swell_ = 1;
  std::vector<Body> balls_;
  std::vector<double> radii_;
  std::optional<Cells> cells_;
};

}  // namespace kolloid::detail::placement
