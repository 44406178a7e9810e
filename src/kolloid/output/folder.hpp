#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

class WritableFile;

/// What a run does about results that are already in its folder. `resume` becomes one of the
/// others once the folder has been looked at.
enum class StartMode { fresh, overwrite, restart, resume, finished };

/// The files that a case names.
std::vector<std::filesystem::path> inputs_of(const Case& settings);

/// An output folder, locked against other runs. Only rank 0 has one.
class OutputFolder {
 public:
  /// Makes and locks the folder, and changes nothing in it. Throws an InputError if another run has
  /// it, if it does not suit `mode`, or if the run would replace one of `inputs`.
  OutputFolder(std::filesystem::path directory, StartMode mode,
               std::vector<std::filesystem::path> inputs);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  /// Removes the folders that it made if they are still empty.
  ~OutputFolder();

  /// The constructor's checks.
  void check(StartMode mode) const;

  [[nodiscard]] bool has_results() const { return !results().empty(); }

  /// Until mark_finished(), --resume takes the run for unfinished, whichever files it finds.
  void mark_unfinished() const;
  void mark_finished() const;

  /// Removes every result of an earlier run. An `origin` that is not empty becomes origin.yaml.
  void clear(const std::string& origin) const;

  /// Removes the snapshots, frames and previews that are later than `step`, and half-written files.
  void discard_after(std::int64_t step) const;

 private:
  void make();
  void lock();
  void release() noexcept;
  void refuse_if_input(const std::filesystem::path& file) const;
  void remove_all(const std::vector<std::filesystem::path>& files) const;
  [[nodiscard]] std::vector<std::filesystem::path> own_files() const;
  /// Those that are whole.
  [[nodiscard]] std::vector<std::filesystem::path> results() const;

  std::filesystem::path directory_;
  std::vector<std::filesystem::path> inputs_;
  std::vector<std::filesystem::path> made_;  ///< deepest first
  std::unique_ptr<WritableFile> lock_;
};

}  // namespace kolloid::detail
