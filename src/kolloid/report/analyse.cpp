#include "kolloid/report/analyse.hpp"

#include <fmt/format.h>

#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/files.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/output/slice_picture.hpp"
#include "kolloid/report/page.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;
using Periodic = std::array<bool, 3>;

const YamlNode* find(const YamlNode& root, std::initializer_list<std::string_view> path) {
  const YamlNode* node = &root;
  for (const std::string_view key : path) {
    if (node != nullptr) node = node->child(key);
  }
  return node;
}

Periodic periodic_axes(const YamlNode& settings) {
  Periodic periodic{};
  for (int axis = 0; axis < 3; ++axis) {
    const YamlNode* node = find(settings, {"domain", "boundaries", axis_names[axis]});
    periodic[axis] = node == nullptr || node->text == "periodic";
  }
  return periodic;
}

std::string title_of(const YamlNode& settings, const fs::path& directory) {
  const YamlNode* name = settings.child("name");
  return name != nullptr && !name->text.empty() ? name->text
                                                : fs::canonical(directory).filename().string();
}

Findings::Picture picture_of(const SnapshotReader& snapshot, std::int64_t step,
                             const SlicePlane& plane, int pixels) {
  Slice slice{plane, snapshot.has("/fluid/phase")};
  const Box part = plane.within({{}, plane.size});
  slice.add_sites(part, snapshot.fields(part));
  for (const Particle& sphere : snapshot.particles())
    slice.add_sphere(sphere.position, sphere.radius);
  return {step, plane, slice.greatest(), draw_slice(slice, pixels)};
}

void look_at_snapshots(const fs::path& directory, const std::vector<std::int64_t>& steps,
                       const Periodic& periodic, Findings& findings) {
  findings.snapshots = steps.size();
  for (const std::int64_t step : steps) {
    const fs::path file = directory / snapshot_name(step);
    const SnapshotReader snapshot(file);
    if (snapshot.has("/fluid/phase")) {
      findings.two_fluids = true;
      const auto read = [&](const Box& box) { return snapshot.fields(box); };
      findings.spectra.push_back({step, structure_factor(snapshot.size(), read)});
    } else if (!snapshot.has("/fluid/velocity")) {
      throw InputError(
          fmt::format("{}: it has neither /fluid/phase nor /fluid/velocity. Move it out "
                      "of the folder.",
                      file.string()));
    }
  }
  for (const std::size_t i : spread(steps.size(), 12)) {
    const SnapshotReader snapshot(directory / snapshot_name(steps[i]));
    SlicePlane plane = SlicePlane::widest(snapshot.size(), periodic);
    findings.series.push_back(picture_of(snapshot, steps[i], plane, 384));
    if (i + 1 < steps.size()) continue;
    for (plane.normal = 0; plane.normal < 3; ++plane.normal) {
      findings.last.push_back(picture_of(snapshot, steps[i], plane, 640));
    }
  }
}

std::string structure_factor_table(const std::vector<Findings::Spectrum>& spectra) {
  std::string table = "step,length,peak_length,k,structure_factor,modes\n";
  for (const auto& [step, factor] : spectra) {
    for (const StructureFactor::Shell& shell : factor.shells) {
      table += fmt::format("{},{},{},{},{},{}\n", step, factor.length, factor.peak_length,
                           shell.wavenumber, shell.value, shell.modes);
    }
  }
  return table;
}

}  // namespace

void analyse_directory(const fs::path& directory) {
  const auto refuse = [&](const char* problem) {
    throw InputError(
        fmt::format("{}: {}. Give the folder that `kolloid run` wrote to, which is "
                    "output.directory or --output.",
                    directory.string(), problem));
  };
  if (!fs::is_directory(directory)) refuse("this is not a folder");
  const std::vector<std::int64_t> steps = snapshot_steps(directory);
  const bool has_stats = fs::exists(directory / stats_name);
  if (steps.empty() && !has_stats) refuse("it holds no snapshot and no stats.csv");

  // Not read_case, which would need the case's input files: results get copied without them.
  Findings findings;
  YamlNode settings;
  if (const fs::path file = directory / case_name; fs::exists(file)) {
    findings.case_text = read_text(file, case_limits::bytes);
    settings = parse_yaml(findings.case_text, file.string());
  }
  findings.name = title_of(settings, directory);
  if (has_stats) findings.stats = read_stats(directory / stats_name);
  look_at_snapshots(directory, steps, periodic_axes(settings), findings);

  replace_file(directory / structure_factor_name, structure_factor_table(findings.spectra));
  replace_file(directory / report_name, report_page(findings));
}

}  // namespace kolloid::detail
