#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kolloid/analysis/structure_factor.hpp"
#include "kolloid/output/slice.hpp"
#include "kolloid/output/stats_reader.hpp"

namespace kolloid::detail {

/// What was found in an output folder. Any part may be empty.
struct Findings {
  struct Picture {
    std::int64_t step;
    SlicePlane plane;
    double greatest;  ///< the speed at the top of the colour scale, with one fluid
    std::string png;
  };
  struct Spectrum {
    std::int64_t step;
    StructureFactor factor;
  };

  std::string name;
  std::string case_text;
  bool two_fluids = false;
  std::size_t snapshots = 0;
  std::vector<Picture> series;  ///< one plane, through the run
  std::vector<Picture> last;    ///< each plane of the last snapshot
  std::vector<Spectrum> spectra;
  std::vector<StatsColumn> stats;
};

/// Up to `wanted` of the indices below `count`, evenly spaced from the first to the last.
std::vector<std::size_t> spread(std::size_t count, std::size_t wanted);

/// One HTML page that refers to no other file and runs no script.
std::string report_page(const Findings& findings);

}  // namespace kolloid::detail
