#include "kolloid/report/measure.hpp"

#include <fmt/format.h>

#include <cmath>
#include <future>

#include "kolloid/analysis/rheology.hpp"
#include "kolloid/analysis/structure/arrangement.hpp"
#include "kolloid/analysis/structure/emulsion.hpp"
#include "kolloid/analysis/structure/morphology.hpp"
#include "kolloid/analysis/structure_factor.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

template <class... Numbers>
std::string row(const Numbers&... numbers) {
  std::string text;
  const auto add = [&](auto number) {
    text += std::isnan(static_cast<double>(number)) ? "nan," : fmt::format("{},", number);
  };
  (add(numbers), ...);
  text.back() = '\n';
  return text;
}

void add_morphology(std::int64_t step, const Volume& volume, const SnapshotReader& snapshot,
                    const std::vector<Particle>& particles, const RunRecord& run, TableRows& rows) {
  const Domains domains = find_domains(volume);
  const Interface surface(volume, domains);
  Morphology m = measure_morphology(volume, domains, surface);
  const Emulsion emulsion = measure_emulsion(
      volume, domains, surface, particles, [&](const Box& part) { return snapshot.fields(part); },
      run.density);
  for (const auto& [fluid, size, radius, centre, area, pressure, held] : emulsion.drops) {
    rows[drop_list_table] +=
        fmt::format("{},{},", step, name_of(fluid)) +
        row(size, area, centre[0], centre[1], centre[2], pressure, held, radius);
  }
  const Vector& red = m.red.tortuosities;
  const Vector& blue = m.blue.tortuosities;
  rows[morphology_table] =
      row(step, m.area, m.mean_curvature, m.gaussian_curvature, m.euler_characteristic,
          m.red.domains, m.blue.domains, m.red.spans, m.blue.spans, m.red.tortuosity,
          m.blue.tortuosity, m.lengths[0], m.lengths[1], m.lengths[2], m.red.in_drops,
          m.blue.in_drops, volume.purity, emulsion.sauter_diameter, emulsion.coverage,
          emulsion.psi6, red[0], red[1], red[2], blue[0], blue[1], blue[2]);
  for (std::size_t n = 0; n < m.mean.values.size(); ++n) {
    rows[curvature_table] += row(step, m.mean.values[n], m.mean.densities[n], m.gaussian.values[n],
                                 m.gaussian.densities[n]);
  }
  const auto bins = [](const Morphology::Side& side) {
    return side.drops.empty() ? 0 : side.drops.rbegin()->first + 1;
  };
  for (int n = 0, count = std::max(bins(m.red), bins(m.blue)); n < count; ++n) {
    rows[drop_table] += row(step, 0.5 * n + 0.25, m.red.drops[n], m.blue.drops[n]);
  }
}

/// The axes of the flow, its gradient and the vorticity. `shear_stress` is the component of the
/// first two, and the second has the faces that slide.
std::optional<Index> shear_frame(const NumberTable& history, const RunRecord& run) {
  const auto can_slide = [&](int axis) {
    return !run.wraps(axis) && (run.open_faces >> (2 * axis) & 3U) == 0;
  };
  for (int flow = 0; flow < 3; ++flow) {
    for (int gradient = 0; gradient < 3; ++gradient) {
      const std::string name = fmt::format("stress_{}{}", axis_names[std::min(flow, gradient)],
                                           axis_names[std::max(flow, gradient)]);
      if (can_slide(gradient) && !can_slide(flow) && history[name] == history["shear_stress"])
        return Index{flow, gradient, 3 - flow - gradient};
    }
  }
  return std::nullopt;
}

}  // namespace

TableRows measure_snapshot(const std::filesystem::path& file, std::int64_t step,
                           const RunRecord& run) {
  const SnapshotReader snapshot(file);
  SiteBox box{snapshot.size()};
  for (int axis = 0; axis < 3; ++axis) box.periodic[axis] = run.wraps(axis);
  box.open_faces = run.open_faces;
  if (const auto planes = snapshot.plane_offset()) {
    box.periodic[planes->axis] = false;
    box.sliding_axis = planes->axis;
    box.offset = std::remainder(planes->offset, box.size[0]);
  }
  const std::vector<Particle> particles = snapshot.particles();
  TableRows rows;
  auto pairs = std::async([&] { return pair_distribution(box, particles); });
  if (snapshot.has("/fluid/phase")) {
    const auto read = [&](const Box& part) { return snapshot.colours(part); };
    const StructureFactor factor = structure_factor(box.size, read);
    for (const StructureFactor::Shell& shell : factor.shells) {
      rows[spectrum_table] +=
          row(step, factor.length, factor.peak_length, shell.wavenumber, shell.value, shell.modes);
    }
    const bool masked = snapshot.has("/fluid/solid") || (particles.empty() && !run.geometry);
    if (masked) add_morphology(step, Volume(box, read), snapshot, particles, run, rows);
  }
  for (const auto& [r, g] : pairs.get()) rows[pair_table] += row(step, r, g);
  return rows;
}

void measure_frames(const std::filesystem::path& directory, const Index& size, const RunRecord& run,
                    TableRows& rows) {
  const auto files = particle_files(directory);
  std::optional<Displacements> displacements;
  for (const auto& [step, file] : files) {
    const std::vector<Particle> particles = SnapshotReader(file).particles();
    if (particles.empty()) continue;
    if (!displacements) displacements.emplace(size, files.size(), particles.size());
    displacements->add(step, particles);
    const auto [order, director] = nematic_order(particles);
    rows[nematic_table] += row(step, order, director[0], director[1], director[2]);
  }
  if (!displacements) return;
  for (auto [lag, squares] : displacements->by_lag()) {
    if (run.sliding[1] || run.sliding[2]) squares[0] = NAN;  // the flow carries them along x
    rows[displacement_table] +=
        row(lag, squares[0] + squares[1] + squares[2], squares[0], squares[1], squares[2]);
  }
}

NumberTable shear_history(const NumberTable& stats) {
  NumberTable history;
  if (!stats.has("shear_rate") || !stats.has("strain")) return history;
  for (const StatsColumn& column : stats.columns) history.columns.push_back({column.name, {}});
  const auto& stress = stats["shear_stress"];
  const auto& strain = stats["strain"];
  const auto& rate = stats["shear_rate"];
  for (std::size_t n = 0; n < stress.size(); ++n) {
    if (!std::isfinite(stress[n] + strain[n] + rate[n])) continue;
    for (std::size_t c = 0; c < stats.columns.size(); ++c)
      history.columns[c].values.push_back(stats.columns[c].values[n]);
  }
  return history;
}

std::string measure_rheology(const NumberTable& stats, const RunRecord& run) {
  const NumberTable history = shear_history(stats);
  std::array<std::vector<double>, 3> normal;  // along the flow, its gradient and the vorticity
  const auto axes = shear_frame(history, run);
  for (std::size_t n = 0; n < 3; ++n) {
    normal[n] = axes ? history[fmt::format("stress_{0}{0}", axis_names[(*axes)[n]])]
                     : std::vector<double>{};
    normal[n].resize(history["step"].size(), NAN);
  }
  std::vector<ShearSample> samples(history["step"].size());
  for (std::size_t n = 0; n < samples.size(); ++n) {
    samples[n] = {history["step"][n],          history["shear_rate"][n],
                  history["strain"][n],        history["shear_stress"][n],
                  normal[0][n] - normal[1][n], normal[1][n] - normal[2][n]};
  }
  std::string rows;
  for (const ShearResult& r : measure_shear(samples, run.waves)) {
    rows += row(r.first_step, r.last_step, r.rate, r.viscosity.value, r.viscosity.error, r.period,
                r.amplitude, r.storage.value, r.storage.error, r.loss.value, r.loss.error,
                r.n1.value, r.n1.error, r.n2.value, r.n2.error, r.strain, r.drift);
  }
  return rows;
}

}  // namespace kolloid::detail
