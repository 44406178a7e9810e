#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// What the analysis needs of a folder's case.yaml. It is not read as a case, which would need the
/// input files: results get copied without them. Without that file, the box is periodic.
struct RunRecord {
  /// A wave in the speed of a face.
  struct Wave {
    double start, period;
  };

  std::string text, name;
  std::optional<Index> size;
  std::array<bool, 3> periodic{true, true, true};
  std::array<bool, 3> sliding{};  ///< such an axis is periodic too
  bool two_fluids = false, geometry = false;
  PerColour density{1, 1};
  std::optional<Wave> wave;  ///< if all such waves have one period

  explicit RunRecord(const std::filesystem::path& directory);

  /// Whether a snapshot goes on across this axis's faces as it is, with no offset.
  [[nodiscard]] bool wraps(int axis) const { return periodic[axis] && !sliding[axis]; }
};

}  // namespace kolloid::detail
