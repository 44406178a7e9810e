#pragma once

// output/: what a run writes (snapshots, checkpoints, stats.csv and previews), and how it restarts
// from them.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/formats/files.hpp"
#include "kolloid/output/checkpoint_writer.hpp"
#include "kolloid/output/series.hpp"
#include "kolloid/output/start.hpp"
#include "kolloid/output/steadiness.hpp"
#include "kolloid/output/trajectory.hpp"

namespace kolloid::detail {

/// Decides what a run writes at each step, and in which order, so that a checkpoint on disk always
/// has all the results up to its step beside it. Functions that write are collective.
class Recorder {
 public:
  /// Collective. The three must outlive it.
  Recorder(const Engine& engine, const Case& settings, const Start& start);

  /// Makes the folder agree with the engine's first step, and writes what that step lacks. On rank
  /// 0 it gives warnings of what the folder has lost.
  std::vector<std::string> begin();

  /// Whether record() has work to do. The last step is always looked at.
  [[nodiscard]] bool is_due(std::int64_t step) const;

  /// Writes what is due, and a checkpoint if `stopping`. Writes nothing of a state that blew up.
  Statistics record(double mlups, bool stopping);

  /// run.steps, or the step at which the run has become steady.
  [[nodiscard]] std::int64_t last_step() const {
    return steady_step_.value_or(settings_.run.steps);
  }
  [[nodiscard]] bool is_steady() const { return steady_step_.has_value(); }

  /// The step of the checkpoint in the folder, if it is this run's.
  [[nodiscard]] std::optional<std::int64_t> checkpoint_step() const { return checkpoint_step_; }

 private:
  [[nodiscard]] bool falls_on(std::int64_t step, std::int64_t every) const;
  void rewind(const Statistics& statistics, std::vector<std::string>& warnings);
  void mend_trajectory(std::int64_t step, std::vector<std::string>& warnings);
  void write(const Statistics& statistics, double mlups);
  void add_row(const Statistics& statistics, double mlups);
  void write_frame(bool with_fields);
  void add_to_trajectory(const SeriesFrame& frame);
  void sync();

  const Engine& engine_;
  const Case& settings_;
  const Start& start_;
  std::filesystem::path directory_;
  MPI_Comm communicator_;
  CheckpointWriter checkpoints_;
  std::optional<std::int64_t> checkpoint_step_, steady_step_;
  std::optional<std::int64_t> first_step_;  ///< of the folder, unless this is a restart

  // On rank 0 alone.
  Series series_;
  std::optional<Trajectory> trajectory_;
  std::optional<WritableFile> stats_;
  std::optional<std::int64_t> last_row_;
  std::optional<Steadiness> steadiness_;
};

}  // namespace kolloid::detail
