#include "kolloid/output/recorder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kolloid/case/case_file.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/output/checkpoint_writer.hpp"
#include "kolloid/output/earlier_run.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/output/preview.hpp"
#include "kolloid/output/snapshot_writer.hpp"
#include "kolloid/output/stats_file.hpp"
#include "kolloid/simulation/snapshot_contents.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> inputs_of(const Case& settings, const fs::path& case_file) {
  std::vector<fs::path> inputs{case_file, settings.fluid.initial.file};
  if (settings.domain.geometry) inputs.emplace_back(settings.domain.geometry->file);
  for (const ParticleGroup& group : settings.particles) inputs.emplace_back(group.file);
  for (const PairPotential& pair : settings.interactions.pairs) inputs.emplace_back(pair.file);
  return inputs;
}

std::vector<SeriesFrame> frames_up_to(const fs::path& directory, std::int64_t last) {
  std::vector<SeriesFrame> frames;
  for (const auto& [step, file] : particle_files(directory)) {
    if (step > last) break;
    try {
      const SnapshotReader snapshot(file);
      SeriesFrame frame{step, snapshot.particle_count(), {}, file.filename() == frame_name(step)};
      frame.contacts = snapshot.contact_count();
      const auto look_for = [&](const std::string& dataset) {
        if (!snapshot.has(dataset.c_str())) frame.lacks.insert(dataset);
      };
      for_each_snapshot_column([&](const auto& column) { look_for(column.dataset()); });
      for (const Output::Field field : snapshot_fields) look_for(dataset_of(field));
      frames.push_back(std::move(frame));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} To restart without it, move it away.", error.what()));
    }
  }
  return frames;
}

bool same_rule(const std::optional<UntilSteady>& a, const std::optional<UntilSteady>& b) {
  return a && b ? a->column == b->column && a->tolerance == b->tolerance && a->over == b->over
                : !a && !b;
}

}  // namespace

Recorder::Recorder(const Case& settings, const fs::path& case_file, StartMode mode,
                   MPI_Comm communicator)
    : settings_(settings),
      directory_(settings.output.directory),
      mode_(mode),
      communicator_(communicator) {
  on_root(communicator_, [&] {
    require_steady_columns(settings_);
    if (settings_.run.until_steady) steadiness_.emplace(*settings_.run.until_steady);
    folder_.emplace(directory_, mode_, inputs_of(settings_, case_file));
    keys_ = compared_keys(settings_);
    if (mode_ != StartMode::resume) return;
    mode_ = choose_mode();
    folder_->check(mode_);
  });
  check_mpi(MPI_Bcast(&mode_, sizeof mode_, MPI_BYTE, 0, communicator_), "MPI_Bcast");
}

StartMode Recorder::choose_mode() {
  const std::optional<EarlierRun> earlier = find_earlier_run(directory_);
  if (earlier && earlier->finished) {
    finished_step_ = earlier->last_step;
    if (earlier->steps == settings_.run.steps &&
        same_rule(earlier->until_steady, settings_.run.until_steady) &&
        earlier->snapshot_every == settings_.output.snapshot_every &&
        earlier->particles_every == settings_.output.particles_every &&
        earlier->stats_every == settings_.output.stats_every) {
      const fs::path file = directory_ / case_name;
      require_same_case(settings_, keys_, compared_keys(read_case(file)), file.string());
      return StartMode::finished;
    }
  }
  if (fs::exists(fs::symlink_status(directory_ / checkpoint_name))) return StartMode::restart;
  if (!earlier) return StartMode::fresh;
  if (!earlier->reached_end) return StartMode::overwrite;
  throw InputError(fmt::format(
      "{} holds a run that ended at step {}, and no checkpoint. Use --output for another folder, "
      "or --overwrite to replace it.",
      directory_.string(), earlier->last_step));
}

SavedState Recorder::load_checkpoint() {
  SavedState saved = open_checkpoint(directory_ / checkpoint_name, settings_, keys_, communicator_);
  if (saved.step > settings_.run.steps) {
    throw InputError("run.steps",
                     fmt::format("is {}, but the checkpoint is already at step {}. Give the step "
                                 "to end at, counted from the start of the first run.",
                                 settings_.run.steps, saved.step));
  }
  on_root(communicator_, [&] {
    if (saved.step >= finished_step_) return;
    throw InputError(fmt::format(
        "{} holds a run that ended at step {}, and its checkpoint is of step {}. Use --restart to "
        "replace what came after that, or --output for another folder.",
        directory_.string(), finished_step_, saved.step));
  });
  checkpoint_step_ = saved.step;
  return saved;
}

void Recorder::begin(const Engine& engine) {
  const Statistics statistics = engine.statistics();
  on_root(communicator_, [&] {
    if (mode_ == StartMode::restart) {
      rewind(statistics);
    } else {
      folder_->clear();
    }
    trajectory_.emplace(directory_ / trajectory_name, statistics.step);
    folder_->write_case(case_to_yaml(settings_));
  });
  write(engine, statistics, 0);
}

void Recorder::rewind(const Statistics& statistics) {
  const fs::path stats_file = directory_ / stats_name;
  const StatsPrefix kept = find_stats_prefix(stats_file, statistics);
  frames_ = frames_up_to(directory_, statistics.step);
  // The series lets go of later snapshots before they are removed.
  write_series();
  folder_->discard_after(statistics.step);
  if (fs::exists(stats_file)) {
    if (kept.widened) replace_file(stats_file, *kept.widened);
    stats_.emplace(stats_file);
    if (!kept.widened) fs::resize_file(stats_file, kept.bytes);
    if (kept.bytes == 0) stats_->append(stats_header(statistics));
    last_row_ = kept.last_step;
    if (steadiness_) steadiness_->replay(stats_file);
  }
}

bool Recorder::falls_on(std::int64_t step, std::int64_t every) const {
  return every > 0 && (step % every == 0 || step == last_step());
}

bool Recorder::is_due(std::int64_t step) const {
  const Output& output = settings_.output;
  return step == last_step() || falls_on(step, output.stats_every) ||
         falls_on(step, output.snapshot_every) || falls_on(step, output.checkpoint_every) ||
         falls_on(step, output.particles_every);
}

Statistics Recorder::record(const Engine& engine, double mlups, bool stopping) {
  const Statistics statistics = engine.statistics();
  write(engine, statistics, mlups);
  const bool wanted = stopping || falls_on(statistics.step, settings_.output.checkpoint_every);
  if (!wanted || checkpoint_step_ == statistics.step) return statistics;
  on_root(communicator_, [&] {
    if (stats_) stats_->sync();
    if (trajectory_) trajectory_->sync();
    if (frames_in_series_ != frames_.size()) write_series();
  });
  write_checkpoint(engine, settings_, keys_, statistics, directory_ / checkpoint_name);
  checkpoint_step_ = statistics.step;
  return statistics;
}

void Recorder::write(const Engine& engine, const Statistics& statistics, double mlups) {
  const std::int64_t step = statistics.step;
  if (falls_on(step, settings_.output.stats_every)) {
    on_root(communicator_, [&] { add_row(statistics, mlups); });
    if (settings_.run.until_steady) {
      int steady = steadiness_ && steadiness_->reached() ? 1 : 0;
      check_mpi(MPI_Bcast(&steady, 1, MPI_INT, 0, communicator_), "MPI_Bcast");
      if (steady != 0) steady_step_ = step;
    }
  }
  const bool snapshot = falls_on(step, settings_.output.snapshot_every);
  const bool particles = falls_on(step, settings_.output.particles_every);
  if (snapshot || particles) write_frame(engine, snapshot);
  if (!particles) return;
  on_root(communicator_, [&] {
    if (!trajectory_ || trajectory_->has(step)) return;
    const SnapshotReader frame(
        directory_ / (frames_.back().particles_only ? frame_name(step) : snapshot_name(step)));
    trajectory_->add(settings_, step, frame.particles());
  });
}

void Recorder::write_frame(const Engine& engine, bool with_fields) {
  const std::int64_t step = engine.current_step();
  const bool same_step = !frames_.empty() && frames_.back().step == step;
  int exists = same_step && !(with_fields && frames_.back().particles_only) ? 1 : 0;
  check_mpi(MPI_Bcast(&exists, 1, MPI_INT, 0, communicator_), "MPI_Bcast");
  if (exists != 0) return;
  const fs::path file = directory_ / (with_fields ? snapshot_name(step) : frame_name(step));
  const SeriesFrame frame = write_snapshot(engine, settings_, file, with_fields);
  on_root(communicator_, [&] {
    if (same_step) frames_.pop_back();
    frames_.push_back(frame);
    // A series is written whole, so a long one may lag by a twentieth.
    if (with_fields || step == last_step() || 20 * frames_.size() >= 21 * frames_in_series_)
      write_series();
  });
  if (with_fields) write_preview(engine, settings_, directory_ / preview_name(step));
}

void Recorder::add_row(const Statistics& statistics, double mlups) {
  if (last_row_ == statistics.step) return;
  if (!stats_) stats_.emplace(directory_ / stats_name).append(stats_header(statistics));
  stats_->append(stats_row(statistics, mlups));
  last_row_ = statistics.step;
  if (steadiness_) steadiness_->add(statistics);
}

void Recorder::write_series() {
  // ParaView cannot open a series of nothing.
  const auto with_fields = [](const SeriesFrame& frame) { return !frame.particles_only; };
  if (std::any_of(frames_.begin(), frames_.end(), with_fields)) {
    replace_file(directory_ / fluid_series_name, fluid_xdmf(settings_, frames_));
  } else {
    fs::remove(directory_ / fluid_series_name);
  }
  if (!frames_.empty() && !settings_.particles.empty()) {
    replace_file(directory_ / particle_series_name, particle_xdmf(frames_));
  } else {
    fs::remove(directory_ / particle_series_name);
  }
  const auto with_contacts = [](const SeriesFrame& frame) { return frame.contacts.has_value(); };
  if (std::any_of(frames_.begin(), frames_.end(), with_contacts)) {
    replace_file(directory_ / contact_series_name, contact_xdmf(frames_));
  } else {
    fs::remove(directory_ / contact_series_name);
  }
  frames_in_series_ = frames_.size();
}

}  // namespace kolloid::detail
