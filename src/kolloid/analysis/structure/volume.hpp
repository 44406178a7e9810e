#pragma once

#include <functional>
#include <vector>

#include "kolloid/analysis/structure/site_box.hpp"
#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// The two fluids of a snapshot, as if they went on through the particles.
struct Volume {
  SiteBox box;
  /// artanh of the phase, which near an interface is in step with the depth in the red fluid. In
  /// particles it solves Laplace's equation. In geometry it means nothing.
  std::vector<float> level;
  /// Empty unless the phase is too sharp for differences. Then it stands in for the level there.
  std::vector<float> blurred;
  std::vector<std::uint8_t> solid;  ///< as in Fields
  double purity = 0;                ///< the mean of |phase| over the fluid

  /// `read` gives the phase and solid fields of a few planes at a time.
  Volume(const SiteBox& sites, const std::function<Fields(const Box&)>& read);

  /// 1 for red, -1 for blue, and 0 in geometry.
  [[nodiscard]] int colour(std::int64_t at) const {
    return solid[at] == 1 ? 0 : level[at] > 0 ? 1 : -1;
  }
};

}  // namespace kolloid::detail
