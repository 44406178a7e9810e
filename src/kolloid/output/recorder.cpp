#include "kolloid/output/recorder.hpp"

#include <fmt/format.h>

#include "kolloid/formats/on_root.hpp"
#include "kolloid/output/case_record.hpp"
#include "kolloid/output/earlier_run.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/output/snapshot_writer.hpp"
#include "kolloid/output/stats_file.hpp"
#include "kolloid/simulation/schedule.hpp"

namespace kolloid::detail {

namespace fs = std::filesystem;

Recorder::Recorder(const Engine& engine, const Case& settings, const Start& start)
    : engine_(engine),
      settings_(settings),
      start_(start),
      directory_(settings.output.directory),
      communicator_(engine.communicator()),
      checkpoints_(engine, settings, compared_keys(settings, start.checksums())),
      series_(directory_, settings) {
  (start.mode() == StartMode::restart ? checkpoint_step_ : first_step_) = engine.current_step();
  if (settings.run.until_steady)
    steadiness_.emplace(*settings.run.until_steady, last_scheduled_step(settings));
}

std::vector<std::string> Recorder::begin() {
  const Statistics statistics = engine_.statistics();
  std::vector<std::string> warnings;
  on_root(communicator_, [&] {
    if (start_.mode() == StartMode::restart) {
      rewind(statistics, warnings);
    } else {
      start_.folder().mark_unfinished();
      start_.folder().clear(start_.origin());
    }
    mend_trajectory(statistics.step, warnings);
    write_case_record(directory_, settings_, start_.checksums());
  });
  write(statistics, 0);
  return warnings;
}

void Recorder::rewind(const Statistics& statistics, std::vector<std::string>& warnings) {
  const std::int64_t step = statistics.step;
  const fs::path stats_file = directory_ / stats_name;
  const StatsPrefix kept = find_stats_prefix(stats_file, statistics);
  series_.find_frames(step);
  const std::optional<EarlierRun> earlier = try_earlier_run(directory_);
  if (const std::int64_t every = earlier ? earlier->stats_every : 0;
      every > 0 && step > 0 && kept.last_step.value_or(-1) < (step - 1) / every * every) {
    warnings.push_back(fmt::format(
        "{} has lost its rows {}before step {}, and will have a gap there", stats_file.string(),
        kept.last_step ? fmt::format("after step {} and ", *kept.last_step) : "", step));
  }

  start_.folder().mark_unfinished();
  // The series lets go of later snapshots before they are removed.
  series_.rewrite();
  start_.folder().discard_after(step);
  if (!fs::exists(stats_file)) return;
  if (kept.widened) replace_file(stats_file, *kept.widened);
  stats_.emplace(stats_file);
  if (!kept.widened) fs::resize_file(stats_file, kept.bytes);
  if (kept.bytes == 0) stats_->append(stats_header(statistics));
  last_row_ = kept.last_step;
  if (steadiness_) steadiness_->replay(stats_file);
}

void Recorder::mend_trajectory(std::int64_t step, std::vector<std::string>& warnings) {
  const fs::path file = directory_ / trajectory_name;
  const bool exists = fs::exists(file);
  trajectory_.emplace(file, step);
  const std::int64_t every = settings_.output.particles_every;
  if (!exists || every == 0) return;
  int lost = 0;
  for (const SeriesFrame& frame : series_.frames()) {
    if (frame.step == step || trajectory_->has(frame.step)) continue;
    if (!frame.particles_only && frame.step % every != 0) continue;
    add_to_trajectory(frame);
    ++lost;
  }
  if (lost == 0) return;
  warnings.push_back(fmt::format("{} lacked {} frame{}, which the HDF5 files have given again",
                                 file.string(), lost, lost == 1 ? "" : "s"));
}

bool Recorder::falls_on(std::int64_t step, std::int64_t every) const {
  return every > 0 && (step % every == 0 || step == last_step() || step == first_step_);
}

bool Recorder::is_due(std::int64_t step) const {
  const Output& output = settings_.output;
  return step == last_step() || falls_on(step, output.stats_every) ||
         falls_on(step, output.snapshot_every) || falls_on(step, output.checkpoint_every) ||
         falls_on(step, output.particles_every);
}

Statistics Recorder::record(double mlups, bool stopping) {
  const Statistics statistics = engine_.statistics();
  const std::int64_t step = statistics.step;
  write(statistics, mlups);
  const bool wanted = stopping || falls_on(step, settings_.output.checkpoint_every);
  if (wanted && checkpoint_step_ != step) {
    on_root(communicator_, [&] { sync(); });
    checkpoints_.write(directory_ / checkpoint_name);
    checkpoint_step_ = step;
  }
  if (step != last_step()) return statistics;
  on_root(communicator_, [&] {
    sync();
    start_.folder().mark_finished();
  });
  return statistics;
}

void Recorder::sync() {
  if (stats_) stats_->sync();
  if (trajectory_) trajectory_->sync();
  series_.sync();
}

void Recorder::write(const Statistics& statistics, double mlups) {
  const std::int64_t step = statistics.step;
  if (falls_on(step, settings_.output.stats_every)) {
    on_root(communicator_, [&] { add_row(statistics, mlups); });
    if (steadiness_) {
      int steady = steadiness_->reached() ? 1 : 0;
      check_mpi(MPI_Bcast(&steady, 1, MPI_INT, 0, communicator_), "MPI_Bcast");
      if (steady != 0) steady_step_ = step;
    }
  }
  const bool snapshot = falls_on(step, settings_.output.snapshot_every);
  const bool particles = falls_on(step, settings_.output.particles_every);
  if (snapshot || particles) write_frame(snapshot);
  if (particles) on_root(communicator_, [&] { add_to_trajectory(series_.frames().back()); });
}

void Recorder::add_to_trajectory(const SeriesFrame& frame) {
  if (!trajectory_ || trajectory_->has(frame.step)) return;
  trajectory_->add(settings_, frame.step, directory_ / frame.file_name());
}

void Recorder::write_frame(bool with_fields) {
  const std::vector<SeriesFrame>& frames = series_.frames();
  const bool same_step = !frames.empty() && frames.back().step == engine_.current_step();
  int exists = same_step && !(with_fields && frames.back().particles_only) ? 1 : 0;
  check_mpi(MPI_Bcast(&exists, 1, MPI_INT, 0, communicator_), "MPI_Bcast");
  if (exists != 0) return;
  const SeriesFrame frame = write_snapshot(engine_, settings_, directory_, with_fields);
  on_root(communicator_, [&] { series_.add(frame); });
}

void Recorder::add_row(const Statistics& statistics, double mlups) {
  if (last_row_ == statistics.step) return;
  if (!stats_) stats_.emplace(directory_ / stats_name).append(stats_header(statistics));
  stats_->append(stats_row(statistics, mlups));
  last_row_ = statistics.step;
  if (steadiness_) steadiness_->add(statistics);
}

}  // namespace kolloid::detail
