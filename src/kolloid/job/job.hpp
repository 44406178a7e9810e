#pragma once

// job/: the two ways to run a case. A Job runs it to its end and writes its results, as `kolloid
// run` does. A Simulation takes steps when its caller says so.

#include <mpi.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/particles/particle.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid {

struct JobProgress {
  std::int64_t first_step = 0;  ///< of this call
  std::int64_t step = 0;
  std::int64_t last_step = 0;
  double mlups = 0;    ///< million site updates a second so far, without output
  double seconds = 0;  ///< since the first step, with output
  bool final = false;  ///< no further step follows
};

struct JobOptions {
  /// What to do about results that are in the folder: refuse it, or as the driver's flags say.
  enum class Start { fresh, overwrite, restart, resume };

  Start start = Start::fresh;
  /// A checkpoint, or a folder with one, whose whole state the run goes on from. With `resume`, a
  /// checkpoint in its own folder comes first.
  std::filesystem::path from{};
  /// What the case was read from, if anything. The job will not remove it.
  std::filesystem::path case_file{};
  /// Seconds that went by before the job, and count toward `run.max_wall_time`.
  double seconds_spent = 0;

  /// On rank 0: the case's summary, and at the end the time by phase. Without it, the warnings
  /// that end the summary join the others.
  std::function<void(const std::string& lines)> log{};
  /// On rank 0, as each one arises.
  std::function<void(const std::string& warning)> warn{};
  /// On rank 0, about ten times a second.
  std::function<void(const JobProgress&)> progress{};
  /// On every rank, as often. Any text but the empty one is a reason to stop: all ranks then write
  /// a checkpoint of the same step.
  std::function<std::string()> stop{};
};

struct JobResult {
  std::int64_t step = 0;
  bool steady = false;                  ///< `run.until_steady` has ended it
  std::string stopped_by{};             ///< empty if it has reached its end
  std::vector<std::string> warnings{};  ///< on rank 0
};

/// A case that runs to `run.steps`, and writes what `output` asks for. It needs a Runtime.
class Job {
 public:
  /// Does no work yet.
  Job(Case settings, MPI_Comm communicator, JobOptions options = {});
  Job(Job&&) noexcept;
  Job& operator=(Job&&) noexcept;
  ~Job();

  /// As Simulation's. A checkpoint does not hold it, so add it again for a restart.
  void add_particle_force(ParticleForce force);

  /// Collective; call it once. An InputError comes before anything in the folder has changed.
  JobResult run();

  /// The step of this run's checkpoint in the folder, also after run() has thrown.
  [[nodiscard]] std::optional<std::int64_t> checkpoint_step() const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace kolloid
