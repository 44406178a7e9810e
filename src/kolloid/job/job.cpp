#include "kolloid/job/job.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "kolloid/case/check/description.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/halo/message_route.hpp"
#include "kolloid/job/job_log.hpp"
#include "kolloid/job/same_case.hpp"
#include "kolloid/job/time_loop.hpp"
#include "kolloid/simulation/plan.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace kolloid {

using namespace detail;

namespace {

StartMode mode_of(JobOptions::Start start) {
  using Wish = JobOptions::Start;
  return start == Wish::restart     ? StartMode::restart
         : start == Wish::overwrite ? StartMode::overwrite
         : start == Wish::resume    ? StartMode::resume
                                    : StartMode::fresh;
}

}  // namespace

/// They outlive an exception, since taking them down may need ranks that have not seen it.
class Job::Parts {
 public:
  Parts(Case settings, MPI_Comm communicator, JobOptions options)
      : settings_(std::move(settings)), communicator_(communicator), options_(std::move(options)) {}

  JobResult run() {
    if (std::exchange(has_run_, true)) throw std::logic_error("a Job runs once; make another");
    require_runtime();
    const Stopwatch since_launch(options_.seconds_spent);
    claim_folder();
    if (start_->mode() == StartMode::finished) {
      log([&] { return fmt::format("The run in {} has finished.\n", settings_.output.directory); });
      return {start_->finished_step(), start_->finished_steady()};
    }
    set_up();
    const double set_up_seconds = since_launch.seconds();
    const Outcome outcome = time_loop(*engine_, *recorder_, settings_, options_, since_launch,
                                      [this](const std::string& text) { warn(text); });
    JobResult ended{engine_->current_step(), recorder_->is_steady(), outcome.stopped_by};
    log([&] {
      return time_table(engine_->timings(), set_up_seconds, outcome, since_launch.seconds()) +
             closing_lines(settings_, options_, outcome, ended);
    });
    if (settings_.run.until_steady && !ended.steady && ended.stopped_by.empty()) {
      on_root(communicator_,
              [&] { warn("run.until_steady: the run is not steady yet; raise run.steps"); });
    }
    ended.warnings = warnings_;
    return ended;
  }

  void add_particle_force(ParticleForce force) { forces_.push_back(std::move(force)); }

  [[nodiscard]] std::optional<std::int64_t> checkpoint_step() const {
    return recorder_ ? recorder_->checkpoint_step() : last_checkpoint_step_;
  }

  /// Once all ranks have ended the run together, its memory and its folder can go.
  void release() {
    last_checkpoint_step_ = checkpoint_step();
    recorder_.reset();
    engine_.reset();
    start_.reset();
  }

 private:
  void claim_folder() {
    Index grid{};
    all_or_none(communicator_, [&] {
      validate(settings_);
      grid = plan_ranks(settings_, size_of(communicator_));
      route_ = message_route();
    });
    require_same_on_all_ranks(settings_, communicator_);
    require_memory(settings_, grid, communicator_);
    start_.emplace(settings_, options_.case_file, mode_of(options_.start), options_.from,
                   communicator_);
  }

  void set_up() {
    const std::optional<SavedState> saved = start_->load_state();
    log([&] {
      std::string lines = opening_lines(settings_, size_of(communicator_), route_);
      if (!saved) return lines;
      return lines + (start_->mode() == StartMode::restart
                          ? fmt::format("Restarting from step {}.\n", saved->step)
                          : fmt::format("Going on from step {} of {}.\n", saved->step,
                                        options_.from.string()));
    });
    engine_ = make_engine(settings_, communicator_, saved ? &*saved : nullptr);
    for (const ParticleForce& force : forces_) engine_->add_particle_force(force);
    recorder_.emplace(*engine_, settings_, *start_);
    on_root(communicator_, [&] {
      if (!options_.log) {
        for (const std::string& text : case_warnings(settings_)) warn(text);
      }
      for (const std::string& text : start_->warnings()) warn(text);
      for (const std::string& text : engine_->warnings()) warn(text);
    });
  }

  void log(const std::function<std::string()>& lines) const {
    on_root(communicator_, [&] {
      if (options_.log) options_.log(lines());
    });
  }

  /// On rank 0.
  void warn(const std::string& text) {
    warnings_.push_back(text);
    if (options_.warn) options_.warn(text);
  }

  Case settings_;
  MPI_Comm communicator_;
  JobOptions options_;
  std::vector<ParticleForce> forces_;
  bool has_run_ = false;
  MessageRoute route_{};
  std::optional<Start> start_;
  std::unique_ptr<Engine> engine_;
  std::optional<Recorder> recorder_;
  std::optional<std::int64_t> last_checkpoint_step_;
  std::vector<std::string> warnings_;
};

Job::Job(Case settings, MPI_Comm communicator, JobOptions options)
    : parts_(std::make_unique<Parts>(std::move(settings), communicator, std::move(options))) {}

Job::Job(Job&&) noexcept = default;
Job& Job::operator=(Job&&) noexcept = default;
Job::~Job() = default;

void Job::add_particle_force(ParticleForce force) { parts_->add_particle_force(std::move(force)); }

JobResult Job::run() {
  JobResult result = parts_->run();
  parts_->release();
  return result;
}

std::optional<std::int64_t> Job::checkpoint_step() const { return parts_->checkpoint_step(); }

}  // namespace kolloid
