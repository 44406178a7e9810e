#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// One snapshot of a time series.
struct SeriesFrame {
  std::int64_t step = 0;
  std::int64_t particles = 0;
  std::set<std::string> lacks;  ///< datasets
  bool particles_only = false;
  std::optional<std::int64_t> contacts{};  ///< the rows of their table, if it has one
};

/// The text of fluid.xmf. Values sit on the nodes of the mesh, which are the sites' centres.
std::string fluid_xdmf(const Case& settings, const std::vector<SeriesFrame>& frames);

/// The text of particles.xmf.
std::string particle_xdmf(const std::vector<SeriesFrame>& frames);

/// The text of contacts.xmf: a line from centre to centre for each pair that touches.
std::string contact_xdmf(const std::vector<SeriesFrame>& frames);

}  // namespace kolloid::detail
