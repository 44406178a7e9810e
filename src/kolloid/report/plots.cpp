#include "kolloid/report/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/report/measure.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

using Columns = std::initializer_list<std::pair<const char*, const char*>>;  ///< with their labels

Plot against(const char* title, const NumberTable& table, const char* x, Columns columns) {
  Plot plot{title, x, {}};
  for (const auto& [column, label] : columns)
    plot.curves.push_back({label, table[x], table[column]});
  return plot;
}

/// A curve for each of a few steps. A random start would swamp the others, so it is left out.
Plot by_step(const char* title, const NumberTable& table, const char* x, const char* y) {
  std::vector<double> steps = table.steps();
  if (steps.size() > 2) steps.erase(steps.begin());
  Plot plot{title, x, {}};
  for (const std::size_t n : spread(steps.size(), 4)) {
    const NumberTable rows = table.at(steps[n]);
    plot.curves.push_back({fmt::format("{:.0f}", steps[n]), rows[x], rows[y]});
  }
  return plot;
}

Plot logarithmic(Plot plot) {
  plot.logarithmic = true;
  return plot;
}

}  // namespace

std::vector<Plot> morphology_plots(const Findings& findings) {
  NumberTable shape = findings.tables[morphology_table];
  if (shape.empty()) return {};
  if (shape["step"].size() > 2 && shape["step"][0] == 0) {
    for (StatsColumn& column : shape.columns) column.values.erase(column.values.begin());
  }
  std::vector<Plot> plots{
      against("Distance between interfaces", shape, "step",
              {{"length_x", "x"}, {"length_y", "y"}, {"length_z", "z"}}),
      against("Area", shape, "step", {{"area", ""}}),
      against("Euler characteristic", shape, "step", {{"euler_characteristic", ""}}),
      against("Mean curvature", shape, "step", {{"mean_curvature", ""}}),
      against("Gaussian curvature", shape, "step", {{"gaussian_curvature", ""}}),
      against("Domains", shape, "step", {{"blue_domains", "blue"}, {"red_domains", "red"}})};
  for (const std::string colour : {"blue", "red"}) {
    Plot plot{"Tortuosity of " + colour + ", past the particles", "step", {}};
    bool conducts = false;
    for (const char* axis : axis_names) {
      const std::vector<double>& values = shape[fmt::format("tortuosity_{}_{}", colour, axis)];
      plot.curves.push_back({axis, shape["step"], values});
      conducts = conducts || std::any_of(values.begin(), values.end(),
                                         [](double v) { return std::isfinite(v); });
    }
    if (!findings.stats.has("particles")) plot.title = "Tortuosity of " + colour;
    if (conducts) plots.push_back(std::move(plot));
  }
  for (const auto& [column, title] : Columns{{"sauter_diameter", "Sauter diameter"},
                                             {"coverage", "Coverage by particles"},
                                             {"psi6", "Bond order of the layer"}}) {
    if (shape.last(column) > 0) plots.push_back(against(title, shape, "step", {{column, ""}}));
  }
  if (const NumberTable& curvatures = findings.tables[curvature_table]; !curvatures.empty()) {
    plots.push_back(
        by_step("Area by mean curvature, by step", curvatures, "mean_curvature", "mean_density"));
    plots.push_back(by_step("Area by Gaussian curvature, by step", curvatures, "gaussian_curvature",
                            "gaussian_density"));
  }
  if (const NumberTable drops = findings.tables[drop_table].at(shape.last("step"));
      !drops.empty()) {
    plots.push_back(against("Drops at the last step", drops, "radius",
                            {{"blue_drops", "blue"}, {"red_drops", "red"}}));
    plots.back().style = Plot::Style::bars;
  }
  return plots;
}

std::vector<Plot> spectrum_plots(const Findings& findings) {
  const NumberTable& spectra = findings.tables[spectrum_table];
  if (spectra.empty()) return {};
  return {logarithmic(by_step("S(k), by step", spectra, "k", "structure_factor")),
          against("Wavelengths", spectra, "step",
                  {{"length", "length"}, {"peak_length", "peak_length"}})};
}

std::vector<Plot> particle_plots(const Findings& findings) {
  std::vector<Plot> plots;
  if (const NumberTable& pairs = findings.tables[pair_table]; !pairs.empty())
    plots.push_back(by_step("g(r), by step", pairs, "r", "g"));
  if (const NumberTable& moves = findings.tables[displacement_table]; !moves.empty()) {
    plots.push_back(
        logarithmic(against("Mean square displacement", moves, "lag",
                            {{"msd_x", "x"}, {"msd_y", "y"}, {"msd_z", "z"}, {"msd", "sum"}})));
  }
  if (const NumberTable& order = findings.tables[nematic_table]; !order.empty())
    plots.push_back(against("Nematic order", order, "step", {{"order", ""}}));
  return plots;
}

std::vector<Plot> shear_plots(const Findings& findings) {
  const NumberTable history = shear_history(findings.stats);
  if (history.empty()) return {};
  // The time at rest before a shear would only draw a tall line.
  const std::vector<double>& strain = history["strain"];
  const auto first =
      std::find_if(strain.begin(), strain.end(), [](double value) { return value != 0; }) -
      strain.begin();
  const std::vector<double>& stress = history["shear_stress"];
  std::vector<Plot> plots{
      {"Stress against strain",
       "strain",
       {{"", {strain.begin() + first, strain.end()}, {stress.begin() + first, stress.end()}}}}};
  const NumberTable& stretches = findings.tables[rheology_table];
  const auto add = [&](const char* title, const char* x, Columns columns) {
    const std::vector<double>& values = stretches[x];
    if (std::count_if(values.begin(), values.end(), [](double v) { return std::isfinite(v); }) < 2)
      return;
    plots.emplace_back(against(title, stretches, x, columns)).style = Plot::Style::dotted_lines;
  };
  add("Viscosity", "shear_rate", {{"viscosity", ""}});
  add("Normal stress differences", "shear_rate", {{"n1", "N₁"}, {"n2", "N₂"}});
  add("Moduli", "strain_amplitude", {{"storage_modulus", "G′"}, {"loss_modulus", "G″"}});
  return plots;
}

std::vector<Plot> stats_plots(const std::vector<StatsColumn>& columns) {
  std::vector<Plot> plots;
  for (std::size_t i = 1; i < columns.size(); ++i) {
    const std::string& name = columns[i].name;
    const std::string ending = name.size() > 2 ? name.substr(name.size() - 2) : "";
    const bool component = ending == "_x" || ending == "_y" || ending == "_z";
    const std::string title = component ? name.substr(0, name.size() - 2) : name;
    if (plots.empty() || plots.back().title != title) plots.push_back({title, "step", {}});
    Curve curve{component ? ending.substr(1) : "", columns[0].values, columns[i].values};
    // A row written before any step was timed has no speed.
    if (name == "mlups") std::replace(curve.y.begin(), curve.y.end(), 0.0, std::nan(""));
    plots.back().curves.push_back(std::move(curve));
  }
  return plots;
}

}  // namespace kolloid::detail
