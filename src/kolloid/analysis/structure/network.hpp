#pragma once

#include <functional>
#include <vector>

#include "kolloid/analysis/structure/site_box.hpp"

namespace kolloid::detail {

/// Conductors between neighbouring sites, and from each site to the ground.
struct Network {
  SiteBox box;
  std::array<std::vector<float>, 3> ahead;  ///< to the next site along each axis; 0 at a face
  std::vector<float> ground;

  /// Without any.
  explicit Network(const SiteBox& sites);
};

/// The potentials at which `sources` flow into the network, by conjugate gradients with a
/// multigrid cycle, whose work grows in step with the sites. It stops once two steps in a row
/// satisfy done(what the step has added to sources . potentials, that product).
std::vector<float> solve_network(Network network, std::vector<float> sources,
                                 const std::function<bool(double, double)>& done);

}  // namespace kolloid::detail
