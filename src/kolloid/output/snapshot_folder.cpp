#include "kolloid/output/snapshot_folder.hpp"

#include <fmt/format.h>

#include <limits>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/output/case_record.hpp"
#include "kolloid/output/earlier_run.hpp"
#include "kolloid/output/snapshot_writer.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

/// As a run that has ended here and writes nothing by itself, which --resume would never replace.
Case as_recorded(Case settings, const fs::path& directory, std::int64_t step) {
  settings.run = {step, std::nullopt};
  Output& output = settings.output;
  output.directory = directory.string();
  output.snapshot_every = output.stats_every = output.checkpoint_every = output.particles_every = 0;
  return settings;
}

}  // namespace

bool SnapshotFolder::is_as_left() const {
  std::error_code missing;
  return series_ && !series_->frames().empty() &&
         fs::last_write_time(directory_ / case_name, missing) == left_at_ &&
         fs::exists(directory_ / series_->frames().back().file_name());
}

void SnapshotFolder::take_over(const OutputFolder& folder, std::int64_t step, const Case& settings,
                               const CaseKeys& checksums) {
  Series found(directory_, settings);
  found.find_frames(std::numeric_limits<std::int64_t>::max());
  const std::optional<EarlierRun> earlier = try_earlier_run(directory_);
  const bool is_foreign =
      earlier ? earlier->snapshot_every + earlier->particles_every + earlier->stats_every > 0
              : folder.has_results();
  const auto refuse = [&](const std::string& what) {
    throw InputError(fmt::format("{} already holds {}. Choose another folder, or use --overwrite.",
                                 directory_.string(), what));
  };
  if (is_foreign || fs::exists(directory_ / checkpoint_name)) refuse("the results of a run");
  if (!found.frames().empty()) {
    if (const std::int64_t last = found.frames().back().step; last >= step)
      refuse(fmt::format("a snapshot of step {}, and this is step {}", last, step));
    try {
      require_same_state(settings, compared_keys(settings, checksums),
                         recorded_keys(directory_, checksums), "");
    } catch (const InputError& error) {
      if (error.key().empty()) throw;
      refuse("snapshots with another " + error.key());
    }
  }
  series_ = std::move(found);
  series_->rewrite();
}

void SnapshotFolder::add(const Engine& engine, const Case& settings, const CaseKeys& checksums,
                         bool overwrite) {
  MPI_Comm communicator = engine.communicator();
  const std::int64_t step = engine.statistics().step;  // which throws if the state has blown up
  std::optional<OutputFolder> folder;
  on_root(communicator, [&] {
    folder.emplace(directory_, overwrite ? StartMode::overwrite : StartMode::resume,
                   inputs_of(settings));
    if (overwrite) {
      folder->clear("");
      series_.emplace(directory_, settings);
    } else if (!is_as_left()) {
      take_over(*folder, step, settings, checksums);
    }
    write_case_record(directory_, as_recorded(settings, directory_, step), checksums);
    left_at_ = fs::last_write_time(directory_ / case_name);
  });
  const SeriesFrame frame = write_snapshot(engine, settings, directory_, true);
  on_root(communicator, [&] {
    if (series_) series_->add(frame);
  });
}

}  // namespace kolloid::detail
