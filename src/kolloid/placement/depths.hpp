#pragma once

#include <vector>

#include "kolloid/placement/initial_fields.hpp"
#include "kolloid/placement/space.hpp"

namespace kolloid::detail::placement {

/// How deep each site lies in the red fluid at step 0, as far as its phase tells: artanh(phase) /
/// kappa. That is good for a few sites on either side of an interface.
class Depths {
 public:
  /// Keeps a reference to `space`.
  Depths(const Space& space, const InitialFields& fields, double kappa);

  /// Beyond a face that is not periodic, the last site stands in.
  [[nodiscard]] double at(Int3 site) const;
  [[nodiscard]] double red_share(const Int3& site) const;
  /// As far as a depth can be trusted.
  [[nodiscard]] double reach() const { return 3 / kappa_; }

  struct Local {
    double depth;
    Vec3 gradient;
  };
  /// By linear interpolation.
  [[nodiscard]] Local near(const Vector& point) const;

 private:
  const Space& space_;
  double kappa_;
  std::vector<float> values_;
};

}  // namespace kolloid::detail::placement
