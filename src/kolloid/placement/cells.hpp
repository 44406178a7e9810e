#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "kolloid/placement/space.hpp"

namespace kolloid::detail::placement {

/// Cell lists with one level for each octave of radii, so that small bodies among large ones do
/// not share large cells. Cells are hashed, so memory follows the bodies and not the box.
class Cells {
 public:
  /// Starts empty, with room for all of `bodies`, which must outlive it. A body claims the room
  /// of its radius times `swell`; two are near if their claims come within `range`.
  Cells(const Space& space, const std::vector<Body>& bodies, double range, double swell = 1);

  /// The centre must be wrapped, and must not change afterwards.
  void add(int index);

  /// Calls `visit(index, image, d)` for every periodic image of an added body that is near
  /// `probe`, until it returns false. `d` is the vector from that image to the probe.
  template <class Visit>
  void visit_near(const Body& probe, Visit visit) const {
    for (const Level& level : levels_) {
      if (!visit_level(level, probe, visit)) return;
    }
  }

  /// The same for each near pair of distinct bodies, once: `visit(first, second, image, d)`.
  /// Adds all bodies, so the lists must be empty.
  template <class Visit>
  void visit_pairs(Visit visit) {
    // Searching from the smaller body of a pair keeps each search to a few cells.
    for (const Level& level : levels_) {
      for (int i = 0; i < static_cast<int>(bodies_.size()); ++i) {
        if (&levels_[entries_[i].level] != &level) continue;
        visit_near(bodies_[i], [&](int j, const Index& image, const Vector& d) {
          visit(i, j, image, d);
          return true;
        });
        add(i);
      }
    }
  }

 private:
  struct Level {
    double radius = 0;  ///< the largest
    std::int64_t members = 0;
    bool empty = true;
    Index cells{};
    Vector cells_per_length{};
    std::vector<int> heads;

    [[nodiscard]] std::int64_t key(int x, int y, int z) const {
      return (std::int64_t{z} * cells[1] + y) * cells[0] + x;
    }
    [[nodiscard]] std::int64_t bucket(std::int64_t cell_key) const {
      const auto size = static_cast<std::int64_t>(heads.size());
      return cell_key < size ? cell_key : cell_key % size;
    }
  };
  struct Entry {
    std::int64_t key = 0;
    int next = -1;
    int level = 0;
  };
  /// Walks along an axis through the cells of the box and of its images.
  struct Cursor {
    int cell, image, left, cells;
    void advance() {
      --left;
      if (++cell < cells) return;
      cell = 0;
      ++image;
    }
  };

  [[nodiscard]] Cursor span(const Level& level, int axis, double centre, double reach) const;

  template <class Visit>
  bool visit_level(const Level& level, const Body& probe, Visit& visit) const {
    if (level.empty) return true;
    const double reach = swell_ * (probe.radius() + level.radius) + range_;
    const Cursor first_y = span(level, 1, probe.centre[1], reach);
    for (Cursor z = span(level, 2, probe.centre[2], reach); z.left > 0; z.advance()) {
      for (Cursor y = first_y; y.left > 0; y.advance()) {
        const double along = probe.centre[0] - space_.shift({0, y.image, z.image})[0];
        for (Cursor x = span(level, 0, along, reach); x.left > 0; x.advance()) {
          const std::int64_t key = level.key(x.cell, y.cell, z.cell);
          const Index image{x.image, y.image, z.image};
          const Vector shift = space_.shift(image);
          for (int j = level.heads[level.bucket(key)]; j >= 0; j = entries_[j].next) {
            if (entries_[j].key != key) continue;
            Vector d;
            for (int a = 0; a < 3; ++a) {
              d[a] = probe.centre[a] - bodies_[j].centre[a] - shift[a];
            }
            const double near = swell_ * (probe.radius() + bodies_[j].radius()) + range_;
            if (dot(d, d) < near * near && !visit(j, image, d)) return false;
          }
        }
      }
    }
    return true;
  }

  const Space& space_;
  const std::vector<Body>& bodies_;
  double range_;
  double swell_;
  std::vector<Level> levels_;  ///< largest bodies first
  std::vector<Entry> entries_;
};

}  // namespace kolloid::detail::placement
