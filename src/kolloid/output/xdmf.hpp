#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "kolloid/output/names.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// One snapshot of a time series.
struct SeriesFrame {
  std::int64_t step = 0;
  std::int64_t particles = 0;
  std::set<std::string> lacks;  ///< datasets
  bool particles_only = false;
  std::optional<std::int64_t> contacts{};  ///< the rows of their table, if it has one

  [[nodiscard]] std::string file_name() const {
    return particles_only ? frame_name(step) : snapshot_name(step);
  }
};

// A series is its head, a grid for each frame, and the tail.

std::string series_head(const char* name);
inline constexpr std::string_view series_tail = "    </Grid>\n  </Domain>\n</Xdmf>\n";

/// Values sit on the nodes of the mesh, which are the sites' centres.
std::string fluid_grid(const Case& settings, const SeriesFrame& frame);
std::string particle_grid(const SeriesFrame& frame);
/// A line from centre to centre for each pair that touches.
std::string contact_grid(const SeriesFrame& frame);

}  // namespace kolloid::detail
