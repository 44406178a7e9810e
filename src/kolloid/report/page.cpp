#include "kolloid/report/page.hpp"

#include <fmt/format.h>

#include "kolloid/report/html.hpp"
#include "kolloid/report/plots.hpp"
#include "kolloid/report/verdict.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1200px;
       margin: 0 auto; padding: 8px 24px 48px }
h1 { margin-bottom: 0; overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em }
.grid { display: grid; gap: 14px; grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)) }
.small { grid-template-columns: repeat(auto-fill, minmax(170px, 1fr)) }
.verdict { background: #f2f6fa; border-left: 4px solid #0072b2; padding: 2px 16px }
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

std::string figure(const Findings::Picture& picture, std::string caption) {
  if (!picture.shows_phase) caption += fmt::format("; speed up to {:.3g}", picture.greatest);
  return fmt::format("<figure><img src=\"{0}\" alt=\"{1}\"><figcaption>{1}</figcaption></figure>\n",
                     png_address(picture.png), caption);
}

std::string summary(const Findings& findings) {
  std::string text =
      fmt::format("{} snapshot{}", findings.snapshots, findings.snapshots == 1 ? "" : "s");
  if (const Index& size = findings.size; size != Index{})
    text += fmt::format(" of {} × {} × {} sites", size[0], size[1], size[2]);
  if (!findings.stats.empty())
    text += fmt::format("; statistics up to step {:.0f}", findings.stats.last("step"));
  return note(text + ". All values are in lattice units.");
}

std::string opening(const Findings& findings) {
  std::string text;
  for (const auto& [answer, evidence] : verdicts(findings))
    text += fmt::format("<p><strong>{}</strong> {}</p>\n", answer, evidence);
  return "<div class=\"verdict\">\n" + text + "</div>\n";
}

std::string slices(const Findings& findings) {
  const std::string heading = "<h2>Slices</h2>\n";
  if (findings.last.empty()) {
    return heading + note(
                         "There are no snapshots of the phase or the velocity. "
                         "<code>output.snapshot_every</code> asks for them.");
  }
  std::string last, series;
  for (const auto& picture : findings.last) {
    last += figure(picture, fmt::format("Step {}; {}", picture.step, plane_text(picture.plane)));
  }
  for (const auto& picture : findings.series) {
    series += figure(picture, fmt::format("Step {}", picture.step));
  }
  const std::string fluid =
      findings.last[0].shows_phase
          ? "The phase, from blue at −1 through white to red at +1."
          : "The speed, from black at rest to pale green at each picture's greatest.";
  return heading + note(fluid + " Particles are gold, and geometry is grey.") + grid(last) +
         note("Through the run, at " + plane_text(findings.series[0].plane) + ".") +
         grid(series, " small");
}

/// Nothing without plots.
std::string section(const char* heading, const char* remark, const std::vector<Plot>& plots,
                    const std::string& more = "") {
  if (plots.empty()) return {};
  std::string items;
  for (const Plot& plot : plots) items += draw_plot(plot) + '\n';
  return fmt::format("<h2>{}</h2>\n", heading) + note(remark) + grid(items + more);
}

std::string length_table(const NumberTable& spectra) {
  std::string table = "<div><table><tr><th>step<th>length<th>peak_length\n";
  const std::vector<double> steps = spectra.steps();
  for (const std::size_t i : spread(steps.size(), 11)) {
    const NumberTable rows = spectra.at(steps[i]);
    table += fmt::format("<tr><td>{:.0f}<td>{:.2f}<td>{:.2f}\n", steps[i], rows.last("length"),
                         rows.last("peak_length"));
  }
  return table + "</table></div>\n";
}

std::string measurements(const Findings& findings) {
  const std::string statistics =
      findings.stats.empty()
          ? "<h2>Statistics</h2>\n" +
                note("There are no statistics. <code>output.stats_every</code> asks for them.")
          : section("Statistics",
                    "The columns of stats.csv. A signed number under a plot is to be added to the "
                    "values on its vertical axis.",
                    stats_plots(findings.stats.columns));
  return section("Rheology",
                 "The mean stress of the box. rheology.csv has a row for each rate or wave, with "
                 "its errors.",
                 shear_plots(findings)) +
         section("Morphology",
                 "Of the surface of zero phase, continued through the particles; the distributions "
                 "leave those parts out. A red drop has positive curvatures. morphology.csv, "
                 "curvatures.csv, drops.csv and drop_list.csv have every snapshot.",
                 morphology_plots(findings)) +
         section(
             "Structure factor",
             "Of the phase, averaged over spherical shells, with particles and geometry "
             "masked. The length is 2π Σ S / Σ k S, a wavelength: one red and one blue domain "
             "together, and so about twice domain_size. structure_factor.csv has every snapshot.",
             spectrum_plots(findings), length_table(findings.tables[spectrum_table])) +
         section("Particles",
                 "From pair_distribution.csv, displacements.csv and nematic_order.csv.",
                 particle_plots(findings)) +
         statistics;
}

}  // namespace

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
                     escape_html(findings.name), style, summary(findings), opening(findings),
                     slices(findings), measurements(findings), case_section);
}

}  // namespace kolloid::detail
