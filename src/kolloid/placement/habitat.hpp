#pragma once

#include <optional>
#include <vector>

#include "kolloid/placement/depths.hpp"
#include "kolloid/placement/draws.hpp"

namespace kolloid::detail::placement {

/// Where the random bodies of one group may lie. It keeps references to its arguments.
class Habitat {
 public:
  /// Anywhere in the space.
  explicit Habitat(const Space& space);
  /// By the group's `place` and `region`. Only the first needs `depths`.
  Habitat(const Space& space, const ParticleGroup& group, const std::optional<Depths>& depths);

  /// With the solids that a body must keep clear of, which may be the other fluid too.
  [[nodiscard]] const Space& space() const { return in_one_fluid_ ? *in_one_fluid_ : *space_; }
  /// Whether it may have parts between which no body can slide.
  [[nodiscard]] bool is_patchy() const { return space().has_geometry() || depths_ != nullptr; }
  /// What a volume fraction and a coverage refer to.
  [[nodiscard]] double volume() const { return volume_; }
  [[nodiscard]] double area() const { return crossings_.empty() ? 0 : crossings_.back().area; }

  /// Moves a body to a random place, `gap` away from the box's faces. False if that has failed.
  bool draw(Body& body, double gap, Draws& random) const;
  /// Brings a body back that has left it. On an interface that also turns it.
  void confine(Body& body, double gap) const;

 private:
  /// Where the interface crosses the edge between two sites.
  struct Crossing {
    Triple<float> point;
    double area;  ///< with that of all those before it
  };

  void find_crossings(const Block& sites);
  /// Of the body's centre along an axis.
  [[nodiscard]] std::pair<double, double> limits(const Body& body, int axis, double gap) const;
  void settle_on_interface(Body& body) const;
  [[nodiscard]] double wanted_depth(const Body& body) const;

  const Space* space_;
  std::optional<Space> in_one_fluid_;
  Region region_;  ///< within the box
  double volume_;
  // On an interface.
  const ParticleGroup* group_ = nullptr;
  const Depths* depths_ = nullptr;
  std::vector<Crossing> crossings_;
};

}  // namespace kolloid::detail::placement
