#include "kolloid/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/report/html.hpp"
#include "kolloid/report/svg_plot.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1200px;
       margin: 0 auto; padding: 8px 24px 48px }
h1 { margin-bottom: 0; overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em }
.grid { display: grid; gap: 14px; grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)) }
.small { grid-template-columns: repeat(auto-fill, minmax(170px, 1fr)) }
figure { margin: 0 }
figcaption, .note { color: #555; font-size: 13px }
img { display: block; max-width: 100% }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 2px 14px; text-align: right; border-bottom: 1px solid #eee }
pre { background: #f5f5f5; padding: 12px; max-height: 60em; overflow: auto }
)";

std::string note(const std::string& text) { return "<p class=\"note\">" + text + "</p>\n"; }

std::string grid(const std::string& items, const char* size = "") {
  return fmt::format("<div class=\"grid{}\">\n{}</div>\n", size, items);
}

std::string plane_text(const SlicePlane& plane) {
  return fmt::format("{} = {}.5; {} to the right, {} up", "xyz"[plane.normal], plane.position(),
                     "xyz"[plane.right()], "xyz"[plane.up()]);
}

std::string figure(const Findings& findings, const Findings::Picture& picture,
                   std::string caption) {
  if (!findings.two_fluids) caption += fmt::format("; speed up to {:.3g}", picture.greatest);
  return fmt::format("<figure><img src=\"{0}\" alt=\"{1}\"><figcaption>{1}</figcaption></figure>\n",
                     png_address(picture.png), caption);
}

std::string summary(const Findings& findings) {
  std::string text =
      fmt::format("{} snapshot{}", findings.snapshots, findings.snapshots == 1 ? "" : "s");
  if (!findings.last.empty()) {
    const Index& size = findings.last[0].plane.size;
    text += fmt::format(" of {} × {} × {} sites", size[0], size[1], size[2]);
  }
  if (!findings.stats.empty() && !findings.stats[0].values.empty()) {
    text += fmt::format("; statistics up to step {:.0f}", findings.stats[0].values.back());
  }
  return note(text + ". All values are in lattice units.");
}

std::string slices(const Findings& findings) {
  const std::string heading = "<h2>Slices</h2>\n";
  if (findings.last.empty()) {
    return heading +
           note("There are no snapshots. <code>output.snapshot_every</code> asks for them.");
  }
  std::string last, series;
  for (const auto& picture : findings.last) {
    last += figure(findings, picture,
                   fmt::format("Step {}; {}", picture.step, plane_text(picture.plane)));
  }
  for (const auto& picture : findings.series) {
    series += figure(findings, picture, fmt::format("Step {}", picture.step));
  }
  const std::string fluid =
      findings.two_fluids
          ? "The phase, from blue at −1 through white to red at +1."
          : "The speed, from black at rest to pale green at each picture's greatest.";
  return heading + note(fluid + " Spheres are gold, and geometry is grey.") + grid(last) +
         note("Through the run, at " + plane_text(findings.series[0].plane) + ".") +
         grid(series, " small");
}

std::string structure(const Findings& findings) {
  const std::string heading = "<h2>Structure factor</h2>\n";
  if (findings.spectra.empty()) return heading + note("It needs snapshots of two fluids.");

  Plot spectra{"S(k), by step", "k", {}, true};
  for (const std::size_t i : spread(findings.spectra.size(), 6)) {
    Curve& curve = spectra.curves.emplace_back();
    curve.name = std::to_string(findings.spectra[i].step);
    for (const StructureFactor::Shell& shell : findings.spectra[i].factor.shells) {
      curve.x.push_back(shell.wavenumber);
      curve.y.push_back(shell.value);
    }
  }
  Plot lengths{"Lengths", "step", {{"length", {}, {}}, {"peak_length", {}, {}}}};
  for (const auto& [step, factor] : findings.spectra) {
    for (Curve& curve : lengths.curves) curve.x.push_back(static_cast<double>(step));
    lengths.curves[0].y.push_back(factor.length);
    lengths.curves[1].y.push_back(factor.peak_length);
  }
  std::string table = "<div><table><tr><th>step<th>length<th>peak_length\n";
  for (const std::size_t i : spread(findings.spectra.size(), 11)) {
    const auto& [step, factor] = findings.spectra[i];
    table +=
        fmt::format("<tr><td>{}<td>{:.2f}<td>{:.2f}\n", step, factor.length, factor.peak_length);
  }
  return heading +
         note(
             "Of the phase, averaged over spherical shells, with spheres and geometry masked. The "
             "length is 2π Σ S / Σ k S, a wavelength: one red and one blue domain together. "
             "structure_factor.csv has every snapshot.") +
         grid(draw_plot(spectra) + draw_plot(lengths) + table + "</table></div>\n");
}

/// One plot for each column, but one for the three components of a vector.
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

std::string statistics(const Findings& findings) {
  const std::string heading = "<h2>Statistics</h2>\n";
  if (findings.stats.empty() || findings.stats[0].values.empty()) {
    return heading +
           note("There are no statistics. <code>output.stats_every</code> asks for them.");
  }
  std::string plots;
  for (const Plot& plot : stats_plots(findings.stats)) plots += draw_plot(plot) + '\n';
  return heading +
         note(
             "The columns of stats.csv. A signed number under a plot is to be added to "
             "the values on its vertical axis.") +
         grid(plots);
}

}  // namespace

std::vector<std::size_t> spread(std::size_t count, std::size_t wanted) {
  const std::size_t taken = std::min(count, wanted);
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < taken; ++i)
    indices.push_back(i == 0 ? 0 : i * (count - 1) / (taken - 1));
  return indices;
}

std::string report_page(const Findings& findings) {
  const std::string case_section = findings.case_text.empty()
                                       ? note("The folder has no case.yaml.")
                                       : "<pre>" + escape_html(findings.case_text) + "</pre>\n";
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}{3}{4}{5}<h2>Case</h2>
{6}</body>
</html>
)",
                     escape_html(findings.name), style, summary(findings), slices(findings),
                     structure(findings), statistics(findings), case_section);
}

}  // namespace kolloid::detail
