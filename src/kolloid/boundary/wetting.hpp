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

/// The ghost phase that gives a solid site the contact angle with this cosine; NaN if it has no
/// fluid neighbour. `normal` points into the fluid; if it is zero, the neighbours give it.
///
/// atanh(phase) / kappa is the distance to the interface. The neighbours' mean phase is carried
/// back to the site along a slope of cos(angle) in that distance.
template <Follow When, class Real>
KOKKOS_INLINE_FUNCTION Real ghost_phase(const Lattice<Real>& lattice, const Mixture& mixture,
                                        const Int3& site, double cosine, const Vec3& normal) {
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
  if (total == 0) return lattice.none();
  const double mean = sum / total;
  if (cosine == 0) return static_cast<Real>(mean);
  const Vec3 toward = to_vec(centroid);
  const double distance = (dot(normal, normal) > 0 ? dot(toward, normal) : norm(toward)) / total;
  const double odds = ::exp(2 * mixture.kappa * cosine * distance);
  const double red = odds * (1 + mean);
  return static_cast<Real>((red - (1 - mean)) / (red + (1 - mean)));
}

}  // namespace kolloid::detail
