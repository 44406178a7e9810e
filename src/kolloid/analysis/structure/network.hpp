#pragma once

#include <functional>
#include <optional>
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

struct NetworkSolution {
  std::vector<float> potentials;
  double power;  ///< their product with the sources
};

/// The potentials at which `sources` flow into the network, by conjugate gradients with a
/// multigrid cycle, whose work grows in step with the sites. The power rises with each round. It
/// has converged once the last quarter of the rounds has added less than tolerance(power); a narrow
/// neck can stall it for a few. Absent if that has not happened within `most_rounds`.
std::optional<NetworkSolution> solve_network(Network network, std::vector<float> sources,
                                             const std::function<double(double)>& tolerance,
                                             int most_rounds);

}  // namespace kolloid::detail
