#pragma once

#include <cmath>

#include "kolloid/core/lanes.hpp"
#include "kolloid/fluid/mixture.hpp"

namespace kolloid::detail {

/// Exactly 0 at 90 degrees, so that a neutral surface is known as such.
inline double wetting_cosine(double degrees) { return std::sin((90 - degrees) * pi / 180); }

/// Which state of its neighbours a ghost phase follows: the one that the last collision saw, which
/// needs no further halo exchange, or the present one.
enum class Follow { last_collision, present };

/// Weighted means over a solid site's fluid neighbours.
struct Surroundings {
  double phase;     ///< NaN if there are none
  double distance;  ///< along the normal, in interface widths 1 / kappa

  /// The ghost phase that gives the site the contact angle with this cosine. atanh(phase) is the
  /// distance to the interface, and it is carried back to the site along a slope of that cosine.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double ghost_phase(double cosine) const {
    if (cosine == 0) return phase;
    const double red = ::exp(2 * cosine * distance) * (1 + phase);
    return (red - (1 - phase)) / (red + (1 - phase));
  }
};

/// `normal` points into the fluid; if it is zero, the neighbours give it.
template <Follow When, class Real>
KOKKOS_INLINE_FUNCTION Surroundings surroundings(const Lattice<Real>& lattice,
                                                 const Mixture& mixture, const Int3& site,
                                                 const Vec3& normal) {
  const Block known = lattice.grid.with_ghosts();
  const bool inner = lattice.grid.interior().contains(site);
  const std::int64_t at = lattice.grid.index(site);
  int total = 0;
  Int3 centroid{};
  double sum = 0;
  unroll<direction_count - 1>([&](auto n) {
    constexpr int i = decltype(n)::value + 1;
    if (!inner && !known.contains(site + velocity(i))) return;
    const std::int64_t next = at + lattice.grid.step(velocity(i));
    const Real share = lattice.share(next);
    const int w = is_number(share) ? whole_weight(i) : 0;
    const double phase = When == Follow::present ? lattice.phase(next) : mixture.by_volume(share);
    total += w;
    centroid += w * velocity(i);
    sum += w * (w > 0 ? phase : 0);
  });
  if (total == 0) return {lattice.none(), 0};
  const Vec3 toward = to_vec(centroid);
  const double distance = (dot(normal, normal) > 0 ? dot(toward, normal) : norm(toward)) / total;
  return {sum / total, mixture.kappa * distance};
}

}  // namespace kolloid::detail
