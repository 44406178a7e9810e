#pragma once

#include <cstdint>
#include <vector>

#include "kolloid/boundary/faces.hpp"
#include "kolloid/halo/distributor.hpp"
#include "kolloid/particles/bodies/reach.hpp"
#include "kolloid/particles/bodies/sphere.hpp"
#include "kolloid/particles/bodies/sums.hpp"

namespace kolloid::detail {

/// A rank's box, for the spheres in it.
struct Home {
  Int3 origin, size;
  Int3 period;  ///< the domain's size on the axes where the rank is its own neighbour, or else 0

  /// Brings a sphere back across such an edge. Returns its cell, relative to the box.
  KOKKOS_INLINE_FUNCTION Int3 wrap(Sphere& sphere) const {
    for (int axis = 0; axis < 3; ++axis) {
      int& cell = sphere.position.cell[axis];
      if (period[axis] == 0 || (cell >= 0 && cell < period[axis])) continue;
      const int crossing = cell < 0 ? -1 : 1;
      cell -= crossing * period[axis];
      sphere.image[axis] += crossing;
    }
    return sphere.position.cell - origin;
  }
};

/// A rank's spheres: first those whose centres lie in its box, then copies of the others that reach
/// it, periodic images included. Their order has no effect on any result.
class SphereStore {
 public:
  /// Collective among neighbours, like every function here that is not const.
  SphereStore(const Space& space, const Decomposition& decomposition, const Faces& faces,
              const Reach& reach, const std::vector<ParticleRecord>& own);

  [[nodiscard]] int owned() const { return owned_; }
  [[nodiscard]] int total() const { return total_; }
  /// Room for spheres and copies. It changes only in redistribute(), and rarely.
  [[nodiscard]] int capacity() const { return static_cast<int>(spheres_.size()); }
  [[nodiscard]] const Array<Sphere>& spheres() const { return spheres_; }
  /// How many have left the domain from this rank.
  [[nodiscard]] std::int64_t removed() const { return removed_; }

  /// Hands over the spheres that have left the box, and makes the copies anew.
  void redistribute();

  /// Gives the copies their owners' values.
  void broadcast(const Array<Motion>& motions);

  /// Adds the copies' values to their owners'.
  void collect(const Array<LinkSums>& sums);
  void collect(const Array<Transfer>& transfers);

 private:
  void hand_over();
  void copy_to_neighbours();
  /// Carries out the distributor's plan for the spheres themselves.
  void receive_after_owned();

  Space space_;
  Home home_;
  Int3 size_;  ///< of the domain
  Reach reach_;
  Distributor distributor_;
  std::uint32_t open_routes_ = 0;  ///< bit r: route r leads to a subdomain
  bool may_leave_;                 ///< for another rank, or through a face
  Array<Sphere> spheres_;
  int owned_;
  int total_ = 0;
  std::int64_t removed_ = 0;
};

}  // namespace kolloid::detail
