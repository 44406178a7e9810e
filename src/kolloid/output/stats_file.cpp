#include "kolloid/output/stats_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <fstream>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

struct Row {
  std::vector<ColumnHelp> help;
  std::vector<std::string> names, cells;
  std::map<std::string, double> values;

  template <class Value>
  void declare(const char* name, const Value& value, const char* present, const char* meaning) {
    help.push_back({name,
                    std::is_same_v<Value, Vector> || std::is_same_v<Value, std::optional<Vector>>,
                    present, meaning});
    add(name, value);
  }

  template <class Number>
  void add(const std::string& name, Number value) {
    names.push_back(name);
    values[name] = static_cast<double>(value);
    cells.push_back(fmt::format("{}", value));
  }
  void add(const std::string& name, const Vector& value) {
    for (int axis = 0; axis < 3; ++axis) add(name + '_' + axis_names[axis], value[axis]);
  }
  template <class Value>
  void add(const std::string& name, const std::optional<Value>& value) {
    if (value) add(name, *value);
  }
};

/// Each column is declared here. A new one goes last, so that the others keep their places.
Row tabulate(const Statistics& s, double mlups) {
  Row row;
  row.declare("step", s.step, "always", "Counted from the start of the first run.");
  row.declare("mass", s.mass, "always", "The fluid's, with what particles owe it.");
  row.declare("mass_red", s.mass_red, "two fluids", "Likewise, for red.");
  row.declare("mass_blue", s.mass_blue, "two fluids", "Likewise, for blue.");
  row.declare("momentum", s.momentum, "always", "Fluid plus particles.");
  row.declare("max_velocity", s.max_velocity, "always", "The fluid's largest speed.");
  row.declare("interface_area", s.interface_area, "two fluids",
              "With the discs that adsorbed particles cut from it.");
  row.declare("domain_size", s.domain_size, "two fluids",
              "The box's volume over `interface_area`; `inf` without an interface.");
  row.declare("particles_on_interface", s.particles_on_interface, "two fluids, particles",
              "A count.");
  row.declare("min_gap", s.min_gap, "two particles or more",
              "The smallest gap between two spheres, [or a lower bound](model.md#statistics) in a "
              "large dilute case; `inf` once fewer than two are left.");
  row.declare("mlups", mlups, "always",
              "Million site updates a second since the row before, without output; 0 at step 0.");
  row.declare("mean_velocity", s.mean_velocity, "always",
              "The fluid's velocity, summed and divided by the box's volume.");
  row.declare("saturation", s.saturation, "two fluids", "Red's share of the fluid's volume.");
  row.declare("permeability", s.permeability,
              "one fluid, driven past fixed solids by a uniform force or two pressure faces, with "
              "no schedule",
              "By Darcy's law, in square sites.");
  row.declare("particles", s.particles, "particles", "How many are in the box.");
  row.declare("particles_removed", s.particles_removed,
              "particles, and a velocity or pressure face",
              "How many have left through those faces.");
  row.declare("mass_owed", s.mass_owed, "particles", "What all particles owe the fluid.");
  row.declare("max_mass_owed", s.max_mass_owed, "particles",
              "The largest magnitude of that for one particle and colour.");
  row.help.push_back({"wall_y_low_force", true, "likewise for each wall",
                      "The force of fluid and particles on it, less the resting pressure."});
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      row.add(fmt::format("wall_{}_{}_force", axis_names[axis], side_names[side]),
              s.wall_force[axis][side]);
    }
  }
  row.declare("flux_red", s.flux_red, "two fluids",
              "Red's part of `mean_velocity`: its Darcy flux.");
  row.declare("flux_blue", s.flux_blue, "two fluids", "Likewise, for blue.");
  row.declare("max_compression", s.max_compression, "always",
              "The largest relative difference between a site's density and its fluid's own.");
  row.help.push_back({"stress_xx", false,
                      "`output.stress`; likewise `_yy`, `_zz`, `_xy`, `_xz` and `_yz`",
                      "[The mean over the box](model.md#stress), less the resting pressure."});
  constexpr std::array components{"xx", "yy", "zz", "xy", "xz", "yz"};
  for (std::size_t n = 0; s.stress && n < components.size(); ++n)
    row.add(std::string("stress_") + components[n], (*s.stress)[n]);
  row.declare(
      "shear_rate", s.shear_rate,
      "Lees–Edwards faces; or `output.stress` and one pair of walls that slide along an axis",
      "The faces' relative speed over their distance.");
  row.declare("strain", s.strain, "likewise", "Its sum over the steps so far.");
  row.declare("shear_stress", s.shear_stress, "likewise, with `output.stress`",
              "The component of the stress that goes with them.");
  row.declare("contacts", s.contacts, "particles",
              "How many [contacts](model.md#statistics) a particle has, on average.");
  row.declare("sliding_contacts", s.sliding_contacts, "`interactions.contact.friction`",
              "The share of them that slip.");
  row.declare("particles_fed", s.particles_fed, "a `feed`", "How many have come in so far.");
  row.declare("particles_waiting", s.particles_waiting, "a `feed`",
              "How many more are due, but have found no room at the inlet.");
  row.declare("evaporated", s.evaporated, "`fluid.evaporation`",
              "The mass that has turned into the other fluid so far.");
  row.declare("pressure_red", s.pressure_red, "two fluids",
              "The mean in [its bulk](model.md#statistics), less the resting pressure; 0 if it "
              "has none.");
  row.declare("pressure_blue", s.pressure_blue, "two fluids", "Likewise, for blue.");
  return row;
}

/// The place of each of an old header's columns among `names`; empty unless each has its own.
std::vector<std::size_t> places_of(const std::string& header, std::vector<std::string> names) {
  std::vector<std::size_t> places;
  for (const std::string_view name : split(header, ",")) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) return {};
    places.push_back(found - names.begin());
    found->clear();
  }
  return places;
}

}  // namespace

std::vector<ColumnHelp> stats_columns() { return tabulate({}, 0).help; }

std::string stats_header(const Statistics& statistics) {
  return join(tabulate(statistics, 0).names, ",") + '\n';
}

std::map<std::string, double> stats_values(const Statistics& statistics) {
  return tabulate(statistics, 0).values;
}

std::string stats_row(const Statistics& statistics, double mlups) {
  return join(tabulate(statistics, mlups).cells, ",") + '\n';
}

StatsPrefix find_stats_prefix(const std::filesystem::path& file, const Statistics& statistics) {
  StatsPrefix kept;
  if (!std::filesystem::exists(file)) return kept;
  const auto refuse = [&](std::int64_t number, const char* problem) {
    throw InputError(fmt::format("{}:{}: {}. Move the file away, and the run will start a new one.",
                                 file.string(), number, problem));
  };
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse(1, "cannot be read");
  const std::vector<std::string> names = tabulate(statistics, 0).names;
  std::vector<std::size_t> places;
  std::string line;
  // A last line without its end was cut off by a crash.
  for (std::int64_t number = 1; std::getline(stream, line) && !stream.eof(); ++number) {
    if (number == 1) {
      places = places_of(line, names);
      if (places.empty() || places[0] != 0) refuse(1, "these are not this case's columns");
      if (line != join(names, ",")) kept.widened = stats_header(statistics);
    } else {
      // What a crash left after the checkpoint's own row does not matter.
      if (kept.last_step == statistics.step) break;
      std::int64_t step = 0;
      const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), step);
      if (error != std::errc{} || *end != ',') refuse(number, "the row does not start with a step");
      if (step > statistics.step) break;
      kept.last_step = step;
      if (kept.widened) {
        const std::vector<std::string_view> old = split(line, ",");
        if (old.size() != places.size()) refuse(number, "the row lacks one value for each column");
        std::vector<std::string> cells(names.size(), "nan");
        for (std::size_t i = 0; i < old.size(); ++i) cells[places[i]] = old[i];
        *kept.widened += join(cells, ",") + '\n';
      }
    }
    kept.bytes += line.size() + 1;
  }
  return kept;
}

}  // namespace kolloid::detail
