#pragma once

#include <map>
#include <vector>

#include "kolloid/analysis/structure/site_box.hpp"
#include "kolloid/particles/particle.hpp"

namespace kolloid::detail {

/// Pairs of r and g(r), out to ten mean radii or half the shortest side. Empty without a pair.
std::vector<std::array<double, 2>> pair_distribution(const SiteBox& box,
                                                     const std::vector<Particle>& particles);

/// A particle on the interface.
struct Adsorbed {
  Vector centre;
  double radius;
  Vec3 normal;  ///< of the interface, toward red
};

/// The mean over particles of |<exp(6 i angle)>|, for the bonds to their six nearest neighbours in
/// the layer, within three diameters. NaN if none has so many.
double bond_order(const SiteBox& box, const std::vector<Adsorbed>& layer);

struct NematicOrder {
  double order;
  Vector director;
};

/// Of the axis of each body that differs most from its other two, or else of its x axis.
NematicOrder nematic_order(const std::vector<Particle>& particles);

/// Mean square displacements, from frames that are added in the order of their steps.
class Displacements {
 public:
  /// With very many frames it follows only every so many ids, to bound its memory.
  Displacements(const Index& size, std::int64_t frames, std::int64_t particles);

  void add(std::int64_t step, const std::vector<Particle>& particles);

  /// Along each axis, by lag: the mean over particles and starting frames. The lags are multiples
  /// of the commonest interval, some ten to a decade.
  [[nodiscard]] std::map<std::int64_t, Vector> by_lag() const;

 private:
  Index size_;
  std::int64_t stride_;
  std::map<std::int64_t, std::vector<std::pair<std::int64_t, Vector>>> frames_;  ///< ids and places
};

}  // namespace kolloid::detail
