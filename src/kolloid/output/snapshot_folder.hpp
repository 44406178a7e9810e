#pragma once

#include <filesystem>
#include <optional>

#include "kolloid/case/restart.hpp"
#include "kolloid/output/folder.hpp"
#include "kolloid/output/series.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// A results folder to which a program adds snapshots when it likes. It is locked only meanwhile.
class SnapshotFolder {
 public:
  explicit SnapshotFolder(std::filesystem::path directory) : directory_(std::move(directory)) {}

  /// Collective. Adds the present step, and makes `settings` the folder's case. Only rank 0's
  /// `checksums` are used. Without `overwrite`, it throws an InputError unless the folder is new,
  /// or holds just such snapshots, of earlier steps of the same system.
  void add(const Engine& engine, const Case& settings, const CaseKeys& checksums, bool overwrite);

 private:
  [[nodiscard]] bool is_as_left() const;
  void take_over(const OutputFolder& folder, std::int64_t step, const Case& settings,
                 const CaseKeys& checksums);

  std::filesystem::path directory_;
  // On rank 0 alone.
  std::optional<Series> series_;
  std::filesystem::file_time_type left_at_;  ///< when it last wrote case.yaml
};

}  // namespace kolloid::detail
