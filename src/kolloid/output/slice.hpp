#pragma once

#include <array>
#include <vector>

#include "kolloid/core/settings.hpp"
#include "kolloid/particles/particle.hpp"

namespace kolloid::detail {

/// The middle plane of sites across one axis. Of the other two axes, the lower runs to the right in
/// a picture and the higher runs up.
struct SlicePlane {
  Index size{};
  std::array<bool, 3> periodic{};
  int normal = 1;
  /// Across sliding planes an image lies elsewhere, so only the sites that it covers show it.
  int sliding_axis = -1;

  /// Across the shortest axis, where one with faces counts double, so that walls show. Among
  /// equals, one that is periodic; then y.
  static SlicePlane widest(const Index& size, const std::array<bool, 3>& periodic);

  [[nodiscard]] bool repeats(int axis) const { return periodic[axis] && axis != sliding_axis; }
  [[nodiscard]] int right() const { return normal == 0 ? 1 : 0; }
  [[nodiscard]] int up() const { return normal == 2 ? 1 : 2; }
  [[nodiscard]] int position() const { return size[normal] / 2; }
  /// The sites of `box` that lie in the plane.
  [[nodiscard]] Box within(const Box& box) const;

  /// Sites from one sample to the next, which keeps the samples to 2048 a side.
  [[nodiscard]] int stride() const;
  [[nodiscard]] int samples_along(int axis) const { return (size[axis] - 1) / stride() + 1; }
};

/// What a plane shows, in a form that can be put together from the parts of many ranks.
struct Slice {
  struct Sample {
    int column, row;
    float value;  ///< the phase, or with one fluid the speed
    int solid;
  };
  /// Where the plane cuts a particle: xx dx^2 + 2 xy dx dy + yy dy^2 < radius^2, with
  /// xx yy - xy^2 = 1.
  struct Disc {
    double right, up, radius;
    double xx = 1, xy = 0, yy = 1;
  };

  SlicePlane plane;
  bool shows_phase = false;
  std::vector<Sample> samples{};
  std::vector<Disc> discs{};

  /// `part` lies in the plane.
  void add_sites(const Box& part, const Fields& fields);
  void add_particle(const Particle& particle);

  /// The greatest value in the fluid, or 0.
  [[nodiscard]] double greatest() const;
};

}  // namespace kolloid::detail
