#include "kolloid/output/start.hpp"

#include <fmt/format.h>

#include <map>

#include "kolloid/case/writer.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/output/case_record.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/output/earlier_run.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/output/steadiness.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

bool same_rule(const std::optional<UntilSteady>& a, const std::optional<UntilSteady>& b) {
  return a && b ? a->column == b->column && a->tolerance == b->tolerance && a->over == b->over
                : !a && !b;
}

bool asks_the_same(const EarlierRun& earlier, const Case& settings) {
  return earlier.steps == settings.run.steps &&
         same_rule(earlier.until_steady, settings.run.until_steady) &&
         earlier.snapshot_every == settings.output.snapshot_every &&
         earlier.particles_every == settings.output.particles_every &&
         earlier.stats_every == settings.output.stats_every;
}

std::string origin_text(const fs::path& file, std::int64_t step, const CaseKeys& before,
                        const CaseKeys& now) {
  std::map<std::string, std::array<std::string, 2>> values;
  for (const auto& [key, value] : before) values[key] = {value, "null"};
  for (const auto& [key, value] : now)
    values.try_emplace(key, std::array<std::string, 2>{"null"}).first->second[1] = value;
  std::string changes;
  for (const auto& [key, pair] : values) {
    if (pair[0] != pair[1])
      changes += fmt::format("\n  {}: {{was: {}, is: {}}}", key, pair[0], pair[1]);
  }
  return fmt::format("{}.\nsource: {}\nstep: {}\nchanges:{}\n", origin_mark,
                     yaml_string(fs::canonical(file).string()), step,
                     changes.empty() ? " {}" : changes);
}

}  // namespace

Start::Start(const Case& settings, const fs::path& case_file, StartMode mode, fs::path source,
             MPI_Comm communicator)
    : settings_(settings),
      directory_(settings.output.directory),
      source_(std::move(source)),
      mode_(mode),
      communicator_(communicator) {
  on_root(communicator_, [&] {
    require_steady_columns(settings_);
    if (!source_.empty() && mode_ == StartMode::restart) {
      throw InputError(
          "--restart goes on from the folder's own checkpoint, and --from from "
          "another's. Give one of them, or --from with --resume.");
    }
    if (std::error_code missing; fs::equivalent(source_, directory_, missing) ||
                                 fs::equivalent(source_, directory_ / checkpoint_name, missing)) {
      throw InputError(
          fmt::format("{} is the run to go on from, so the new run needs a folder of "
                      "its own. Choose one with --output.",
                      directory_.string()));
    }
    std::vector<fs::path> inputs = inputs_of(settings_);
    inputs.insert(inputs.end(), {case_file, source_});
    folder_.emplace(directory_, mode_, std::move(inputs));
    checksums_ = input_checksums(settings_);
    keys_ = compared_keys(settings_, checksums_);
    if (mode_ != StartMode::resume) return;
    mode_ = choose_mode();
    folder_->check(mode_);
  });
  const auto share = [&](auto& value) {
    check_mpi(MPI_Bcast(&value, sizeof value, MPI_BYTE, 0, communicator_), "MPI_Bcast");
  };
  share(mode_);
  share(finished_step_);
  share(finished_steady_);
}

StartMode Start::choose_mode() {
  const bool unfinished = fs::exists(directory_ / unfinished_name);
  const std::optional<EarlierRun> earlier = find_earlier_run(directory_);
  if (!unfinished && earlier && earlier->finished) {
    finished_step_ = earlier->last_step;
    finished_steady_ = earlier->steady;
    if (asks_the_same(*earlier, settings_)) {
      require_same_case(settings_, keys_, recorded_keys(directory_, checksums_),
                        (directory_ / case_name).string());
      return StartMode::finished;
    }
  }
  if (fs::exists(fs::symlink_status(directory_ / checkpoint_name))) return StartMode::restart;
  if (!unfinished && !earlier) return StartMode::fresh;
  if (!unfinished && earlier->reached_end) {
    throw InputError(fmt::format(
        "{} holds a run that ended at step {}, and no checkpoint. Use --output for another folder, "
        "or --overwrite to replace it.",
        directory_.string(), earlier->last_step));
  }
  if (source_.empty() && opens_with(directory_ / origin_name, origin_mark)) {
    throw InputError(fmt::format(
        "{} holds a run that went on from another, and has no checkpoint of its own yet. Give the "
        "--from that its {} names, or --overwrite to start at step 0.",
        directory_.string(), origin_name));
  }
  return StartMode::overwrite;
}

std::optional<SavedState> Start::load_state() {
  const bool own = mode_ == StartMode::restart;
  if (!own && source_.empty()) return std::nullopt;
  fs::path file;
  all_or_none(communicator_,
              [&] { file = own ? directory_ / checkpoint_name : find_checkpoint(source_); });
  const Checkpoint checkpoint(file, communicator_);
  const std::int64_t step = checkpoint.step();
  on_root(communicator_, [&] {
    if (own) {
      require_same_case(settings_, keys_, read_checkpoint_keys(file), file.string());
    } else {
      accept_source(file, step);
    }
    if (step > settings_.run.steps) {
      throw InputError("run.steps",
                       fmt::format("is {}, but the checkpoint is already at step {}. Give the step "
                                   "to end at, counted from the start of the first run.",
                                   settings_.run.steps, step));
    }
    if (step >= finished_step_) return;
    throw InputError(fmt::format(
        "{} holds a run that ended at step {}, and its checkpoint is of step {}. Use --restart to "
        "replace what came after that, or --output for another folder.",
        directory_.string(), finished_step_, step));
  });
  return checkpoint.state(settings_);
}

void Start::accept_source(const fs::path& file, std::int64_t step) {
  const fs::path record = directory_ / origin_name;
  if (fs::exists(record) && !opens_with(record, origin_mark)) {
    throw InputError(
        fmt::format("{} was not written by a run, and this one would replace it. "
                    "Rename it, or choose another folder with --output.",
                    record.string()));
  }
  const CaseKeys before = read_checkpoint_keys(file);
  require_same_state(settings_, keys_, before, file.string());
  origin_ = origin_text(file, step, before, keys_);
  if (step == settings_.run.steps) {
    warnings_.push_back(
        fmt::format("run.steps: {} is the step of the checkpoint, so no step will "
                    "be taken; steps go on counting from there",
                    step));
  }
  if (!fs::is_directory(source_)) return;
  const std::optional<EarlierRun> earlier = try_earlier_run(source_);
  if (!earlier || earlier->last_step == step) return;
  warnings_.push_back(
      fmt::format("the checkpoint in {} is of step {}, and not of that run's last step, {}",
                  source_.string(), step, earlier->last_step));
}

}  // namespace kolloid::detail
