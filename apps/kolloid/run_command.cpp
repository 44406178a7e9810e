#include <fmt/format.h>

#include <cstdio>
#include <memory>

#include "commands.hpp"
#include "failure.hpp"
#include "kolloid/case/case_file.hpp"
#include "kolloid/case/check/description.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/halo/message_route.hpp"
#include "kolloid/simulation/plan.hpp"
#include "kolloid/simulation/runtime.hpp"
#include "kolloid/version.hpp"
#include "mpi_session.hpp"
#include "progress.hpp"
#include "stop_poll.hpp"
#include "time_loop.hpp"

namespace kolloid::driver {
namespace {

using namespace detail;

/// One `kolloid run`. Its parts outlive an exception, since taking them down may need the other
/// ranks, which only report_once() can tell are there.
class Job {
 public:
  Job(const RunOptions& options, Stopwatch since_launch)
      : options_(options), since_launch_(since_launch) {}

  void run() {
    all_or_none(world_, [&] { read(); });
    choose_shared_file_pointer(settings_.output.directory);
    runtime_.emplace();
    try {
      set_up();
    } catch (const InputError& error) {
      throw InputError(locate_error(error, options_.source.file, options_.source.overrides));
    }
    if (!engine_) return;
    const double set_up_seconds = since_launch_.seconds();
    const Stopwatch first_output;
    recorder_->begin(*engine_);
    const double first_output_seconds = first_output.seconds();
    Outcome outcome = time_loop(*engine_, *recorder_, settings_, since_launch_);
    outcome.output_seconds += first_output_seconds;
    if (!root_) return;
    say(time_table(outcome, set_up_seconds) + closing_line(outcome));
    if (!settings_.run.until_steady || recorder_->is_steady() || outcome.stopped_by) return;
    std::fputs("kolloid: warning: run.until_steady: the run is not steady yet; raise run.steps\n",
               stderr);
  }

  /// For the end of an error message.
  [[nodiscard]] std::string what_is_saved() const {
    const auto step = engine_ ? recorder_->checkpoint_step() : std::nullopt;
    return step ? fmt::format("\nThe checkpoint of step {} is intact.", *step) : "";
  }

 private:
  void read() {
    settings_ = read_case(options_.source.file, options_.source.overrides);
    if (!options_.output) return;
    if (options_.output->empty()) throw InputError("--output is empty. Name a folder.");
    settings_.output.directory = *options_.output;
  }

  /// Makes no engine if there is nothing to do.
  void set_up() {
    const int ranks = size_of(world_);
    Index grid{};
    MessageRoute route{};
    all_or_none(world_, [&] {
      grid = plan_ranks(settings_, ranks);
      route = message_route();
    });
    require_memory(settings_, grid, world_);
    const StartMode mode = options_.restart     ? StartMode::restart
                           : options_.overwrite ? StartMode::overwrite
                           : options_.resume    ? StartMode::resume
                                                : StartMode::fresh;
    recorder_.emplace(settings_, options_.source.file, mode, world_);
    if (recorder_->mode() == StartMode::finished) {
      if (root_) say(fmt::format("The run in {} has finished.\n", settings_.output.directory));
      return;
    }
    std::optional<SavedState> saved;
    if (recorder_->mode() == StartMode::restart) saved = recorder_->load_checkpoint();

    on_root(world_, [&] {
      const std::string description = describe_case(settings_, ranks);
      say(fmt::format("Kolloid {} on {}: {} rank{} of {} thread{}\n\n{}\n", KOLLOID_VERSION,
                      kokkos_description(), ranks, ranks == 1 ? "" : "s", concurrency(),
                      concurrency() == 1 ? "" : "s", description));
      if (ranks > 1 && !route.reason.empty()) {
        say(fmt::format("Messages go {}.\n", route.text()));
      }
      if (saved) say(fmt::format("Restarting from step {}.\n", saved->step));
    });
    engine_ = make_engine(settings_, world_, saved ? &*saved : nullptr);
    if (!root_) return;
    for (const std::string& warning : engine_->warnings()) {
      std::fprintf(stderr, "kolloid: warning: %s\n", warning.c_str());
    }
  }

  [[nodiscard]] std::string time_table(const Outcome& outcome, double set_up_seconds) const {
    auto phases = engine_->timings();
    phases.insert(phases.begin(), {"set-up", set_up_seconds});
    phases.emplace_back("statistics and output", outcome.output_seconds);
    const double total = since_launch_.seconds();
    phases.emplace_back("total", total);
    std::string table =
        fmt::format("\n{:<28}{:>10}{:>8}\n", "Time by phase (rank 0)", "seconds", "%");
    for (const auto& [name, seconds] : phases) {
      table += fmt::format("  {:<26}{:>10.3f}{:>8.1f}\n", name, seconds, 100 * seconds / total);
    }
    return table + '\n';
  }

  [[nodiscard]] std::string closing_line(const Outcome& outcome) const {
    const std::string work =
        fmt::format("{} steps in {}, at {:.1f} MLUPS", outcome.pace.steps,
                    duration_text(outcome.pace.seconds), outcome.pace.mlups(settings_.domain.size));
    const std::string& directory = settings_.output.directory;
    const std::string steady =
        recorder_->is_steady() ? fmt::format("Steady at step {}.\n", recorder_->last_step()) : "";
    if (!outcome.stopped_by)
      return fmt::format("{}Done: {}. Results are in {}\n", steady, work, directory);
    return fmt::format("Stopped by {} at step {}: {}.\nThe checkpoint is in {}; {} to go on.\n",
                       *outcome.stopped_by, engine_->current_step(), work, directory,
                       options_.resume ? "run it again" : "add --restart");
  }

  const RunOptions& options_;
  Stopwatch since_launch_;
  MPI_Comm world_ = MPI_COMM_WORLD;
  bool root_ = rank_in(MPI_COMM_WORLD) == 0;
  std::optional<Runtime> runtime_;
  Case settings_;
  std::optional<Recorder> recorder_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

int run_command(const RunOptions& options) {
  const Stopwatch since_launch;
  catch_signals();
  const MpiSession mpi;
  const Communicator failures = Communicator::duplicate(MPI_COMM_WORLD);
  Job job(options, since_launch);
  try {
    job.run();
    return exit_done;
  } catch (...) {
    Failure failure = current_failure();
    if (failure.status == exit_failed) failure.message += job.what_is_saved();
    return report_once(failure, failures.get());
  }
}

}  // namespace kolloid::driver
