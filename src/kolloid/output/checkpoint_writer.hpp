#pragma once

#include <filesystem>
#include <vector>

#include "kolloid/case/restart.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Writes the checkpoints of one engine, which hold its case and the inputs too. Both must outlive
/// it. Its functions are collective.
class CheckpointWriter {
 public:
  /// Reads the geometry now, since its file may be gone by the time of a checkpoint. Only rank 0's
  /// `keys` are used.
  CheckpointWriter(const Engine& engine, const Case& settings, CaseKeys keys);

  /// Replaces `file` only once the new checkpoint is on disk and has been read back. Throws an
  /// InstabilityError if the state has blown up.
  void write(const std::filesystem::path& file) const;

 private:
  const Engine& engine_;
  const Case& settings_;
  CaseKeys keys_;
  std::vector<std::vector<std::uint8_t>> materials_;  ///< of each of the engine's pieces, deflated
};

}  // namespace kolloid::detail
