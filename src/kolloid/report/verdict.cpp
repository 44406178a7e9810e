#include "kolloid/report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/analysis/structure/morphology.hpp"

namespace kolloid::detail {
namespace {

/// Below this mean of |phase|, a box is all interface.
constexpr double least_purity = 0.5;

struct Drops {
  double count = 0;
  double radius = 0;  ///< the mean by volume
};

/// Without the specks of under two sites' radius that cling to particles.
Drops drops_of(const Findings& findings, const std::string& colour) {
  const NumberTable rows =
      findings.tables[drop_table].at(findings.tables[morphology_table].last("step"));
  Drops drops;
  double volume = 0;
  for (std::size_t n = 0; n < rows["radius"].size(); ++n) {
    const double radius = rows["radius"][n];
    const double count = rows[colour + "_drops"][n];
    drops.count += radius > 2 ? count : 0;
    volume += count * std::pow(radius, 3);
    drops.radius += count * std::pow(radius, 4);
  }
  drops.radius /= volume;
  return drops;
}

/// The colour that is mostly in drops, if just one is.
std::string dispersed(const NumberTable& shape) {
  const bool red = shape.last("red_in_drops") > 0.5;
  return red == (shape.last("blue_in_drops") > 0.5) ? "" : red ? "red" : "blue";
}

Verdict structure(const Findings& findings) {
  const NumberTable& shape = findings.tables[morphology_table];
  if (const std::string colour = dispersed(shape); !colour.empty()) {
    const Drops drops = drops_of(findings, colour);
    return {fmt::format("{} of {} in {}.", drops.count == 1 ? "One drop" : "Drops", colour,
                        colour == "red" ? "blue" : "red"),
            fmt::format("At step {:.0f}, {:.0f} % of the {} volume is in {:.0f} of them, with a "
                        "typical radius of {:.3g}.",
                        shape.last("step"), 100 * shape.last(colour + "_in_drops"), colour,
                        drops.count, drops.radius)};
  }
  const double red = shape.last("red_spans");
  const double blue = shape.last("blue_spans");
  const double thin = thin_axes(findings.size);
  const double euler = shape.last("euler_characteristic");
  const char* answer = "An open structure, neither drops nor layers nor bicontinuous.";
  if (red == 3 && blue == 3 && thin == 0) answer = "A bicontinuous structure.";
  if (std::min(red, blue) == 1 && std::max(red, blue) == 3 && thin == 0)
    answer = "Threads of one fluid in the other.";
  if (red == 2 && blue == 2) answer = euler < -2 ? "Layers, with bridges between them." : "Layers.";
  if (std::min(red, blue) == 2 && std::max(red, blue) == 3) answer = "Layers with holes in them.";
  return {answer, fmt::format("At step {:.0f}, red spans {:.0f} axes and blue {:.0f}, and the "
                              "Euler characteristic is {:.0f}.",
                              shape.last("step"), red, blue, euler)};
}

/// By the interface's area over the last third of the run.
Verdict coarsening(const Findings& findings) {
  const NumberTable& table = findings.stats["interface_area"].size() > 3
                                 ? findings.stats
                                 : findings.tables[morphology_table];
  const std::vector<double>& steps = table["step"];
  const std::vector<double>& areas = table[table.has("area") ? "area" : "interface_area"];
  const auto after = std::upper_bound(steps.begin(), steps.end(), steps.back() * 2 / 3);
  if (after == steps.begin() || !(after[-1] > 0)) {
    return {"Too few records to tell whether it coarsens.", "Lower output.stats_every."};
  }
  const double ratio = areas[after - steps.begin() - 1] / areas.back();
  const double exponent = std::log(ratio) / std::log(steps.back() / after[-1]);
  const char* answer = exponent < -0.02  ? "Its interface is growing."
                       : exponent < 0.02 ? "It has stopped coarsening."
                       : exponent < 0.25 ? "It still coarsens, but slowly."
                                         : "It is still coarsening.";
  return {answer, fmt::format("From step {:.0f} to {:.0f} the domain size changed by {:+.1f} %, "
                              "like time to the power {:.2f}. Free coarsening has 1/3 to 1.",
                              after[-1], steps.back(), 100 * (ratio - 1), exponent)};
}

Verdict room(const Findings& findings) {
  int side = *std::max_element(findings.size.begin(), findings.size.end());
  for (const int other : findings.size) side = other < thin_side ? side : std::min(side, other);
  const char* small = "The box is too small to tell.";
  const char* large = "The box is large enough.";
  if (const std::string colour = dispersed(findings.tables[morphology_table]); !colour.empty()) {
    const Drops drops = drops_of(findings, colour);
    return {drops.count < 8 || 4 * drops.radius > side ? small : large,
            fmt::format("To stand for an emulsion it needs eight drops, and sides of twice their "
                        "diameter. Its shortest side is {}.",
                        side)};
  }
  const double length = findings.tables[spectrum_table].last("length");
  return {
      2 * length > side ? small : large,
      fmt::format("The structure's wavelength is {:.3g}. Up to half the shortest side, {:g}, it is "
                  "little distorted.",
                  length, 0.5 * side)};
}

std::vector<Verdict> of_fluids(const Findings& findings) {
  const NumberTable& shape = findings.tables[morphology_table];
  if (!findings.two_fluids) {
    const double count = findings.stats.has("particles") ? findings.stats.last("particles") : 0;
    return {{count > 0
                 ? fmt::format("One fluid, with {:.0f} particle{}.", count, count == 1 ? "" : "s")
                 : "One fluid.",
             "It has no domains to coarsen."}};
  }
  if (shape.empty())
    return {{"Two fluids, of a structure that is not known.",
             "That needs snapshots with the phase, and with any solids."}};
  if (shape.last("purity") < least_purity) {
    return {{"The fluids have not parted.",
             fmt::format("At step {:.0f}, the mean size of the phase is {:.2g}.",
                         shape.last("step"), shape.last("purity"))}};
  }
  if (!(shape.last("area") > 0))
    return {{"One of the two fluids fills the box.", "There is no interface."}};
  return {structure(findings), coarsening(findings), room(findings)};
}

Verdict of_shear(const NumberTable& found) {
  if (found.empty()) {
    return {"Too little shear for a viscosity or moduli.",
            "They need 11 rows of stats.csv at one rate, or two cycles of six rows."};
  }
  const std::string steps =
      fmt::format("from step {:.0f} to {:.0f}", found.last("first_step"), found.last("last_step"));
  if (std::isnan(found.last("period"))) {
    return {fmt::format("Its viscosity is {:.4g} ± {:.1g}.", found.last("viscosity"),
                        found.last("viscosity_error")),
            fmt::format("That is the dynamic one, at a shear rate of {:.3g}, {}.",
                        found.last("shear_rate"), steps)};
  }
  return {fmt::format("G′ = {:.3g} ± {:.1g} and G″ = {:.3g} ± {:.1g}.",
                      found.last("storage_modulus"), found.last("storage_error"),
                      found.last("loss_modulus"), found.last("loss_error")),
          fmt::format("That is at a period of {:g} and a strain amplitude of {:.3g}, {}.",
                      found.last("period"), found.last("strain_amplitude"), steps)};
}

}  // namespace

std::vector<Verdict> verdicts(const Findings& findings) {
  std::vector<Verdict> all = of_fluids(findings);
  if (findings.stats.has("shear_stress")) all.push_back(of_shear(findings.tables[rheology_table]));
  return all;
}

}  // namespace kolloid::detail
