#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/analysis/rheology.hpp"
#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// What the analysis needs of a folder's case.yaml. It is not read as a case, which would need the
/// input files: results get copied without them. Without that file, the box is periodic.
struct RunRecord {
  std::string text, name;
  std::optional<Index> size;
  std::array<bool, 3> periodic{true, true, true};
  std::array<bool, 3> sliding{};  ///< such an axis is periodic too
  unsigned open_faces = 0;        ///< bit 2 axis + side is set for an inlet or an outlet
  bool two_fluids = false, geometry = false, bgk = false;
  PerColour density{1, 1};
  std::vector<ShearWave> waves;

  explicit RunRecord(const std::filesystem::path& directory);

  /// Whether a snapshot goes on across this axis's faces as it is, with no offset.
  [[nodiscard]] bool wraps(int axis) const { return periodic[axis] && !sliding[axis]; }
};

}  // namespace kolloid::detail
