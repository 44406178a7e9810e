#pragma once

// output/: what a run writes (snapshots, checkpoints, stats.csv and previews), and how it restarts
// from them.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "kolloid/case/restart.hpp"
#include "kolloid/formats/files.hpp"
#include "kolloid/output/folder.hpp"
#include "kolloid/output/steadiness.hpp"
#include "kolloid/output/trajectory.hpp"
#include "kolloid/output/xdmf.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

/// Decides what a run writes at each step, and in which order, so that a checkpoint on disk always
/// has all the results up to its step beside it. Functions that write are collective.
class Recorder {
 public:
  /// Claims the folder and changes nothing in it. `case_file` is what `settings` was read from.
  Recorder(const Case& settings, const std::filesystem::path& case_file, StartMode mode,
           MPI_Comm communicator);

  /// Never `resume`.
  [[nodiscard]] StartMode mode() const { return mode_; }

  /// The checkpoint's state, once it is known to be whole and to belong to this case.
  [[nodiscard]] SavedState load_checkpoint();

  /// Makes the folder agree with the engine's first step, and writes what that step lacks.
  void begin(const Engine& engine);

  /// Whether record() has work to do. The last step is always looked at.
  [[nodiscard]] bool is_due(std::int64_t step) const;

  /// Writes what is due, and a checkpoint if `stopping`. Writes nothing of a state that blew up.
  Statistics record(const Engine& engine, double mlups, bool stopping);

  /// run.steps, or the step at which the run has become steady.
  [[nodiscard]] std::int64_t last_step() const {
    return steady_step_.value_or(settings_.run.steps);
  }
  [[nodiscard]] bool is_steady() const { return steady_step_.has_value(); }

  /// The step of the checkpoint in the folder, if it is this run's.
  [[nodiscard]] std::optional<std::int64_t> checkpoint_step() const { return checkpoint_step_; }

 private:
  [[nodiscard]] bool falls_on(std::int64_t step, std::int64_t every) const;
  [[nodiscard]] StartMode choose_mode();
  void rewind(const Statistics& statistics);
  void write(const Engine& engine, const Statistics& statistics, double mlups);
  void add_row(const Statistics& statistics, double mlups);
  void write_frame(const Engine& engine, bool with_fields);
  void write_series();

  const Case& settings_;
  std::filesystem::path directory_;
  StartMode mode_;
  MPI_Comm communicator_;
  std::optional<std::int64_t> checkpoint_step_, steady_step_;

  // On rank 0 alone.
  std::optional<OutputFolder> folder_;
  CaseKeys keys_;
  std::int64_t finished_step_ = 0;  ///< of a run that --resume must not go back on
  std::vector<SeriesFrame> frames_;
  std::size_t frames_in_series_ = 0;
  std::optional<Trajectory> trajectory_;
  std::optional<WritableFile> stats_;
  std::optional<std::int64_t> last_row_;
  std::optional<Steadiness> steadiness_;
};

}  // namespace kolloid::detail
