#pragma once

#include <cmath>

#include "kolloid/core/lanes.hpp"
#include "kolloid/fluid/mixture.hpp"

namespace kolloid::detail {

/// Exactly 0 at 90 degrees, which selects the cheap neutral form.
inline double wetting_cosine(double degrees) { return std::sin((90 - degrees) * pi / 180); }

/// Which state of its neighbours a ghost phase follows: the one that the last collision saw, which
/// needs no further halo exchange, or the present one.
enum class Follow { last_collision, present };

/// The ghost phase that gives a solid site the contact angle with this cosine; NaN if it has no
/// fluid neighbour. `normal` points into the fluid; if it is zero, the neighbours give it.
///
/// atanh(phase) / kappa is the distance to the interface, which is linear in space. So its mean
/// over the fluid neighbours is carried back to the site along a slope of cos(angle).
template <Follow When, class Real>
KOKKOS_INLINE_FUNCTION Real ghost_phase(const Lattice<Real>& lattice, const Mixture& mixture,
                                        const Int3& site, double cosine, const Vec3& normal) {
  constexpr double limit = 1 - 1e-7;  // keeps the products of 24 factors within a double's range
  const Block known = lattice.grid.with_ghosts();
  const bool inner = lattice.grid.interior().contains(site);
  const std::int64_t at = lattice.grid.index(site);
  int total = 0;
  Int3 centroid{};
  double sum = 0;
  double red = 1;
  double blue = 1;
  unroll<direction_count - 1>([&](auto n) {
    constexpr int i = decltype(n)::value + 1;
    if (!inner && !known.contains(site + velocity(i))) return;
    const std::int64_t next = at + lattice.grid.step(velocity(i));
    if (!is_number(lattice.share(next))) return;
    const double share = When == Follow::present ? lattice.phase(next) : lattice.share(next);
    total += whole_weight(i);
    centroid += whole_weight(i) * velocity(i);
    sum += whole_weight(i) * share;
    const double bounded = clamped(share, -limit, limit);
    for (int repeat = 0; repeat < whole_weight(i); ++repeat) {
      red *= 1 + bounded;
      blue *= 1 - bounded;
    }
  });
  if (total == 0) return lattice.none();
  const bool by_mass = When == Follow::last_collision && mixture.unequal;
  if (cosine == 0 && !by_mass) return static_cast<Real>(sum / total);
  const Vec3 toward = to_vec(centroid);
  const double distance = dot(normal, normal) > 0 ? dot(toward, normal) : norm(toward);
  const double odds = ::exp((::log(red / blue) + 2 * mixture.kappa * cosine * distance) / total) *
                      (by_mass ? mixture.blue / mixture.red : 1);
  return static_cast<Real>((odds - 1) / (odds + 1));
}

}  // namespace kolloid::detail
