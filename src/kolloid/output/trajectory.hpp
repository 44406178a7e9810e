#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "kolloid/formats/files.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// The particles' frames in one file of extended XYZ, for OVITO, which reads no XDMF.
class Trajectory {
 public:
  /// Drops the frames after `step`, and one that is cut short, if there is such a file.
  Trajectory(std::filesystem::path file, std::int64_t step);

  [[nodiscard]] bool has(std::int64_t step) const { return last_step_ >= step; }
  /// From the snapshot or frame of that step.
  void add(const Case& settings, std::int64_t step, const std::filesystem::path& snapshot);
  void sync();

 private:
  std::filesystem::path path_;
  std::optional<WritableFile> file_;
  std::int64_t last_step_ = -1;
};

}  // namespace kolloid::detail
