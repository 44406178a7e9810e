#include "kolloid/report/analyse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/files.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/output/slice_picture.hpp"
#include "kolloid/report/cache.hpp"
#include "kolloid/report/measure.hpp"
#include "kolloid/report/page.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

Findings::Picture picture_of(const SnapshotReader& snapshot, std::int64_t step,
                             const SlicePlane& plane, int pixels) {
  Slice slice{plane, snapshot.has("/fluid/phase")};
  const Box part = plane.within({{}, plane.size});
  slice.add_sites(part, snapshot.fields(part));
  for (const Particle& particle : snapshot.particles()) slice.add_particle(particle);
  return {step, plane, slice.shows_phase, slice.greatest(), draw_slice(slice, pixels)};
}

void draw_snapshots(const fs::path& directory, const std::vector<std::int64_t>& steps,
                    const RunRecord& run, Findings& findings) {
  for (const std::size_t i : spread(steps.size(), 12)) {
    const SnapshotReader snapshot(directory / snapshot_name(steps[i]));
    findings.size = snapshot.size();
    findings.two_fluids = findings.two_fluids || snapshot.has("/fluid/phase");
    if (!snapshot.has("/fluid/phase") && !snapshot.has("/fluid/velocity")) continue;
    SlicePlane plane = SlicePlane::widest(snapshot.size(), run.periodic);
    if (const auto planes = snapshot.plane_offset()) plane.sliding_axis = planes->axis;
    findings.series.push_back(picture_of(snapshot, steps[i], plane, 384));
    if (i + 1 < steps.size()) continue;
    for (plane.normal = 0; plane.normal < 3; ++plane.normal)
      findings.last.push_back(picture_of(snapshot, steps[i], plane, 640));
  }
}

TableRows measure_snapshots(const fs::path& directory, const std::vector<std::int64_t>& steps,
                            const RunRecord& run, const AnalysisProgress& progress) {
  using Clock = std::chrono::steady_clock;
  std::string context = run.geometry ? "geometry " : "";
  context += std::to_string(run.open_faces);
  for (int axis = 0; axis < 3; ++axis) context += run.wraps(axis) ? 'p' : 'f';
  AnalysisCache cache(directory, context);
  const auto is_new = [&](std::int64_t step) {
    return cache.find(directory / snapshot_name(step)) == nullptr;
  };
  const auto wanted = static_cast<std::size_t>(std::count_if(steps.begin(), steps.end(), is_new));
  std::size_t done = 0;
  progress(done, wanted);
  Clock::time_point saved = Clock::now();
  TableRows all;
  for (const std::int64_t step : steps) {
    const fs::path file = directory / snapshot_name(step);
    const TableRows* rows = cache.find(file);
    if (rows == nullptr) {
      rows = &cache.add(file, measure_snapshot(file, step, run));
      if (++done >= wanted || Clock::now() - saved > std::chrono::seconds(5)) {
        cache.save();
        saved = Clock::now();
      }
      progress(done, wanted);
    }
    for (int table = 0; table < table_count; ++table) all[table] += (*rows)[table];
  }
  return all;
}

/// As in the phase, red becomes 1 and blue -1.
std::string with_signs_for_fluids(std::string_view table) {
  std::string numbers;
  for (const std::string_view line : split(table, "\n"))
    numbers += replace_all(replace_all(std::string(line), ",red,", ",1,"), ",blue,", ",-1,") + '\n';
  return numbers;
}

void refuse_users_tables(const fs::path& directory) {
  for (const TableName& table : table_names) {
    if (const fs::path file = directory / table.file;
        fs::exists(file) && table.file != std::string_view(structure_factor_name) &&
        !opens_with(file, table.header)) {
      throw InputError(
          fmt::format("{} was not written by `kolloid analyse`, which would replace it. Rename it.",
                      file.string()));
    }
  }
}

}  // namespace

std::vector<Verdict> analyse_directory(const fs::path& directory,
                                       const AnalysisProgress& progress) {
  const auto refuse = [&](const char* problem) {
    throw InputError(
        fmt::format("{}: {}. Give the folder that `kolloid run` wrote to, which is "
                    "output.directory or --output.",
                    directory.string(), problem));
  };
  if (!fs::is_directory(directory)) refuse("this is not a folder");
  const std::vector<std::int64_t> steps = snapshot_steps(directory);
  const bool has_stats = fs::exists(directory / stats_name);
  if (!has_stats && particle_files(directory).empty())
    refuse("it holds no snapshot and no stats.csv");
  refuse_users_tables(directory);

  const RunRecord run(directory);
  Findings findings;
  findings.name = run.name;
  findings.case_text = run.text;
  findings.size = run.size.value_or(Index{});
  findings.has_open_faces = run.open_faces != 0;
  findings.has_geometry = run.geometry;
  findings.uses_bgk = run.bgk;
  findings.snapshots = steps.size();
  if (has_stats) findings.stats = {read_stats(directory / stats_name)};
  findings.two_fluids = run.two_fluids || findings.stats.has("mass_red");

  TableRows rows = measure_snapshots(directory, steps, run, progress);
  draw_snapshots(directory, steps, run, findings);
  if (findings.size != Index{}) measure_frames(directory, findings.size, run, rows);
  rows[rheology_table] = measure_rheology(findings.stats, run);
  for (int n = 0; n < table_count; ++n) {
    const fs::path file = directory / table_names[n].file;
    const std::string text = table_names[n].whole_header() + '\n' + rows[n];
    findings.tables[n] = {
        parse_columns(n == drop_list_table ? with_signs_for_fluids(text) : text, file.string())};
    if (n <= morphology_table || !rows[n].empty() || fs::exists(file)) replace_file(file, text);
  }
  replace_file(directory / report_name, report_page(findings));
  return verdicts(findings);
}

}  // namespace kolloid::detail
