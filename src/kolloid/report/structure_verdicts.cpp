#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/analysis/structure/site_box.hpp"
#include "kolloid/report/phrases.hpp"
#include "kolloid/report/verdict.hpp"

namespace kolloid::detail {
namespace {

/// Below this mean of |phase|, a box is all interface.
constexpr double least_purity = 0.5;

/// A colour is 1 for red and -1 for blue, and 0 stands for neither.
const char* name_of_colour(int colour) { return colour > 0 ? "red" : "blue"; }

struct Drops {
  double count = 0;
  double volume = 0;  ///< of them all
  double radius = 0;  ///< the mean by volume
};

/// Without the specks of under two sites' radius that cling to particles.
Drops drops_at(const Findings& findings, double step, int colour) {
  const NumberTable rows = findings.tables[drop_list_table].at(step);
  const std::vector<double>& radii = rows["radius"];
  Drops drops;
  for (std::size_t n = 0; n < radii.size(); ++n) {
    if (rows["fluid"][n] != colour || radii[n] <= 2) continue;
    ++drops.count;
    drops.volume += rows["volume"][n];
    drops.radius += rows["volume"][n] * radii[n];
  }
  drops.radius /= drops.volume;
  return drops;
}

/// The colour that is in drops. If both are, as plugs in a channel can be, it is the convex one.
int choose_colour(bool red, bool blue, const NumberTable& shape) {
  if (red && blue) return shape.last("mean_curvature") < 0 ? -1 : 1;
  return red ? 1 : blue ? -1 : 0;
}

/// By the interface's area.
Verdict coarsening(const Findings& findings) {
  const NumberTable& table = findings.stats["interface_area"].size() > 3
                                 ? findings.stats
                                 : findings.tables[morphology_table];
  const std::vector<double>& steps = table["step"];
  const std::vector<double>& areas = table[table.has("area") ? "area" : "interface_area"];
  const std::size_t first = start_of_last_part(steps, 3);
  if (!(steps[first] > 0 && steps[first] < steps.back() && areas[first] > 0))
    return {"Too few records to tell whether it coarsens.", "Lower output.stats_every."};
  const double ratio = areas[first] / areas.back();
  const double exponent = std::log(ratio) / std::log(steps.back() / steps[first]);
  const char* answer = exponent < -0.02  ? "Its interface is growing."
                       : exponent < 0.02 ? "It has stopped coarsening."
                       : exponent < 0.25 ? "It still coarsens, but slowly."
                                         : "It is still coarsening.";
  std::string evidence = fmt::format(
      "Since step {:.0f} the domain size, the box's volume over the interface's area, {}",
      steps[first], change_text(ratio));
  if (exponent >= 0.02)
    evidence +=
        fmt::format(", like time to the power {:.2f}. Free coarsening has 1/3 to 1", exponent);
  return {answer, evidence + "."};
}

/// By their number, since a flow changes their area too.
Verdict merging(const Findings& findings, int colour) {
  const NumberTable& shape = findings.tables[morphology_table];
  const std::vector<double>& steps = shape["step"];
  const double since = steps[start_of_last_part(steps, 3)];
  const double before = drops_at(findings, since, colour).count;
  const double now = drops_at(findings, steps.back(), colour).count;
  if (since == steps.back() || before == 0) return coarsening(findings);
  return {
      now < before   ? "Their number is still falling."
      : now > before ? "Their number is rising."
                     : "Their number holds.",
      fmt::format("It was {:.0f} at step {:.0f}, and {:.0f} in the first snapshot, at step {:.0f}.",
                  before, since, drops_at(findings, steps[0], colour).count, steps[0])};
}

int shortest_thick_side(const Index& size) {
  int side = *std::max_element(size.begin(), size.end());
  for (const int other : size) side = other < thin_side ? side : std::min(side, other);
  return side;
}

constexpr const char* small_box = "The box is too small to tell.";
constexpr const char* large_box = "The box is large enough.";

std::vector<Verdict> of_drops(const Findings& findings, int colour) {
  const NumberTable& shape = findings.tables[morphology_table];
  const double step = shape.last("step");
  const Drops drops = drops_at(findings, step, colour);
  const std::string fluids =
      fmt::format("of {} in {}", name_of_colour(colour), name_of_colour(-colour));
  if (drops.count == 1) {
    return {{fmt::format("One drop {}.", fluids),
             fmt::format("At step {:.0f} it has a volume of {:.0f}, and so a radius of {:.3g}.",
                         step, drops.volume, drops.radius)}};
  }
  std::vector<Verdict> all{
      {fmt::format("Drops {}.", fluids),
       fmt::format("At step {:.0f}, {:.0f} % of the {} volume is in {:.0f} of them, with a typical "
                   "radius of {:.3g}.",
                   step, 100 * shape.last(name_of_colour(colour) + std::string("_in_drops")),
                   name_of_colour(colour), drops.count, drops.radius)},
      merging(findings, colour)};
  if (findings.has_geometry) return all;
  const int side = shortest_thick_side(findings.size);
  all.push_back({drops.count < 8 || 4 * drops.radius > side ? small_box : large_box,
                 fmt::format("To stand for an emulsion it needs eight drops, and sides of twice "
                             "their diameter. Its shortest side is {}.",
                             side)});
  return all;
}

/// Inlets and outlets renew the fluids, so nothing is said of coarsening or of the box.
Verdict of_a_through_flow(const Findings& findings) {
  const NumberTable& shape = findings.tables[morphology_table];
  const std::vector<double>& steps = shape["step"];
  // The first snapshot shows how the case starts, and not what the flow makes.
  const std::size_t first = steps.size() > 2 ? steps.size() / 2 : steps.size() - 1;
  const auto all_of = [&](int colour) {
    Drops sum;
    for (std::size_t n = first; n < steps.size(); ++n) {
      const Drops drops = drops_at(findings, steps[n], colour);
      sum.count += drops.count;
      sum.volume += drops.volume;
    }
    return sum;
  };
  const int colour = choose_colour(all_of(1).count > 0, all_of(-1).count > 0, shape);
  if (colour == 0) {
    return {"Two fluids flow through the box, with no free drop.",
            fmt::format("From step {:.0f} on, each piece of either fluid reaches an inlet or an "
                        "outlet, or spans the box.",
                        steps[first])};
  }
  const Drops drops = all_of(colour);
  return {
      fmt::format("Free drops of {} in a flow through the box.", name_of_colour(colour)),
      fmt::format(
          "From step {:.0f} on they have a mean volume of {:.0f}, and the last snapshot has {}. "
          "What touches an inlet or an outlet is not counted.",
          steps[first], drops.volume / drops.count,
          counted(drops_at(findings, steps.back(), colour).count, "drop", "drops"))};
}

std::vector<Verdict> of_a_network(const Findings& findings) {
  const NumberTable& shape = findings.tables[morphology_table];
  const double red = shape.last("red_spans");
  const double blue = shape.last("blue_spans");
  const auto [fewer, more] = std::minmax(red, blue);
  const bool thick = thin_axes(findings.size) == 0;
  const double euler = shape.last("euler_characteristic");
  const bool threads = fewer == 1 && more == 3 && thick;
  const char* answer = "An open structure, neither drops nor layers nor bicontinuous.";
  if (fewer == 3 && thick) answer = "A bicontinuous structure.";
  if (threads) answer = "Threads of one fluid in the other.";
  if (more == 2 && fewer == 2)
    answer = euler < -2 ? "Layers, with bridges between them." : "Layers.";
  if (more == 3 && fewer == 2) answer = "Layers with holes in them.";
  std::vector<Verdict> all{
      {answer,
       fmt::format(
           "At step {:.0f}, red spans {} and blue {}, and the Euler characteristic is {:.0f}.",
           shape.last("step"), counted(red, "axis", "axes"), counted(blue, "axis", "axes"), euler)},
      coarsening(findings)};
  if (findings.has_geometry) return all;
  const double length = findings.tables[spectrum_table].last("length");
  const int side = shortest_thick_side(findings.size);
  if (threads || fewer == 2) {
    all.push_back(
        {"The box shapes it.",
         "Layers and threads reach from face to face, and would differ in a larger box."});
  } else {
    all.push_back({2 * length > side ? small_box : large_box,
                   fmt::format("The structure's wavelength is {:.3g}. Up to half the shortest "
                               "side, {:g}, it is little distorted.",
                               length, 0.5 * side)});
  }
  return all;
}

std::vector<Verdict> of_two_fluids(const Findings& findings) {
  const NumberTable& shape = findings.tables[morphology_table];
  if (shape.last("purity") < least_purity) {
    return {{"The fluids have not parted.",
             fmt::format("At step {:.0f}, the mean size of the phase is {:.2g}.",
                         shape.last("step"), shape.last("purity"))}};
  }
  if (findings.has_open_faces) return {of_a_through_flow(findings)};
  if (!(shape.last("area") > 0))
    return {{"One of the two fluids fills the box.", "There is no interface."}};
  const auto is_in_drops = [&](int colour) {
    return shape.last(name_of_colour(colour) + std::string("_in_drops")) > 0.5 &&
           drops_at(findings, shape.last("step"), colour).count > 0;
  };
  const int colour = choose_colour(is_in_drops(1), is_in_drops(-1), shape);
  return colour != 0 ? of_drops(findings, colour) : of_a_network(findings);
}

/// A tortuosity is NaN if its fluid is absent, and otherwise only if the solver has failed.
bool lacks_a_tortuosity(const NumberTable& shape) {
  for (const std::string colour : {"red", "blue"}) {
    for (const char* axis : {"", "_x", "_y", "_z"}) {
      const std::vector<double>& values = shape["tortuosity_" + colour + axis];
      for (std::size_t n = 0; n < values.size(); ++n) {
        if (std::isnan(values[n]) && shape[colour + "_spans"][n] > 0) return true;
      }
    }
  }
  return false;
}

}  // namespace

std::vector<Verdict> structure_verdicts(const Findings& findings) {
  if (!findings.two_fluids) {
    const double count = findings.stats.has("particles") ? findings.stats.last("particles") : 0;
    return {{count > 0 ? fmt::format("One fluid, with {}.", counted(count, "particle", "particles"))
                       : "One fluid.",
             "It has no domains to coarsen."}};
  }
  const NumberTable& shape = findings.tables[morphology_table];
  if (shape.empty()) {
    return {{"Two fluids, of a structure that is not known.",
             "That needs snapshots with the phase, and with any solids."}};
  }
  std::vector<Verdict> all = of_two_fluids(findings);
  if (lacks_a_tortuosity(shape))
    all.push_back({"A tortuosity is missing.",
                   "Its solver did not converge, so morphology.csv has nan there."});
  return all;
}

}  // namespace kolloid::detail
