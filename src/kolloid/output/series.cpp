#include "kolloid/output/series.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kolloid/case/writer.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/files.hpp"
#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/simulation/snapshot_contents.hpp"

namespace kolloid::detail {

Series::Series(std::filesystem::path directory, const Case& settings)
    : directory_(std::move(directory)), settings_(without_lists(settings)) {}

void Series::find_frames(std::int64_t last_step) {
  frames_.clear();
  for (const auto& [step, file] : particle_files(directory_)) {
    if (step > last_step) break;
    try {
      const SnapshotReader snapshot(file);
      SeriesFrame frame{step, snapshot.particle_count(), {}, file.filename() == frame_name(step)};
      frame.contacts = snapshot.contact_count();
      const auto look_for = [&](const std::string& dataset) {
        if (!snapshot.has(dataset.c_str())) frame.lacks.insert(dataset);
      };
      for_each_snapshot_column([&](const auto& column) { look_for(column.dataset()); });
      for (const Output::Field field : snapshot_fields) look_for(dataset_of(field));
      frames_.push_back(std::move(frame));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} To restart without it, move it away.", error.what()));
    }
  }
}

bool Series::calls_for(Kind kind, const SeriesFrame& frame) const {
  if (kind == fluid) return !frame.particles_only;
  return kind == particles ? !settings_.particles.empty() : frame.contacts.has_value();
}

std::string Series::grid(Kind kind, const SeriesFrame& frame) const {
  if (kind == fluid) return frame.particles_only ? "" : fluid_grid(settings_, frame);
  return kind == particles ? particle_grid(frame) : contact_grid(frame);
}

std::filesystem::path Series::file(Kind kind) const {
  return directory_ /
         std::array{fluid_series_name, particle_series_name, contact_series_name}[kind];
}

void Series::rewrite(Kind kind) {
  bytes_[kind] = 0;
  const auto counts = [&](const SeriesFrame& frame) { return calls_for(kind, frame); };
  if (std::none_of(frames_.begin(), frames_.end(), counts)) {
    std::filesystem::remove(file(kind));
    return;
  }
  std::string text = series_head(file(kind).stem().c_str());
  for (const SeriesFrame& frame : frames_) text += grid(kind, frame);
  replace_file(file(kind), text.append(series_tail));
  bytes_[kind] = text.size();
}

void Series::rewrite() {
  for (const Kind kind : {fluid, particles, contacts}) rewrite(kind);
}

void Series::add(const SeriesFrame& frame) {
  if (!frames_.empty() && frames_.back().step == frame.step) {
    frames_.back() = frame;
    return rewrite();
  }
  frames_.push_back(frame);
  for (const Kind kind : {fluid, particles, contacts}) {
    if (bytes_[kind] == 0 && !calls_for(kind, frame)) continue;
    const std::string added = grid(kind, frame);
    if (added.empty()) continue;
    // The file may be new, or someone else may have changed it.
    if (std::error_code missing;
        std::filesystem::file_size(file(kind), missing) != bytes_[kind] || bytes_[kind] == 0) {
      rewrite(kind);
      continue;
    }
    WritableFile(file(kind)).replace_end(series_tail.size(), added + std::string(series_tail));
    bytes_[kind] += added.size();
  }
}

void Series::sync() const {
  for (const Kind kind : {fluid, particles, contacts}) {
    if (std::filesystem::exists(file(kind))) WritableFile(file(kind)).sync();
  }
}

}  // namespace kolloid::detail
