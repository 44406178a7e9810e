#include "kolloid/io/output/stats_file.hpp"

#include <fmt/format.h>

#include <charconv>
#include <fstream>

#include "kolloid/core/error.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

struct Table {
  std::string header;
  std::string row;

  template <class Number>
  void add(const std::string& name, Number value) {
    const char* separator = header.empty() ? "" : ",";
    header += separator + name;
    row += fmt::format("{}{}", separator, value);
  }
  void add(const std::string& name, const Vector& value) {
    for (int axis = 0; axis < 3; ++axis) add(name + '_' + axis_names[axis], value[axis]);
  }
  template <class Value>
  void add(const std::string& name, const std::optional<Value>& value) {
    if (value) add(name, *value);
  }
};

Table tabulate(const Statistics& statistics, double mlups) {
  Table table;
  table.add("step", statistics.step);
  table.add("mass", statistics.mass);
  table.add("mass_red", statistics.mass_red);
  table.add("mass_blue", statistics.mass_blue);
  table.add("momentum", statistics.momentum);
  table.add("max_velocity", statistics.max_velocity);
  table.add("interface_area", statistics.interface_area);
  table.add("domain_size", statistics.domain_size);
  table.add("particles_on_interface", statistics.particles_on_interface);
  table.add("min_gap", statistics.min_gap);
  table.add("mlups", mlups);
  table.add("mean_velocity", statistics.mean_velocity);
  table.add("saturation", statistics.saturation);
  table.add("permeability", statistics.permeability);
  table.add("particles", statistics.particles);
  table.add("particles_removed", statistics.particles_removed);
  table.add("mass_owed", statistics.mass_owed);
  table.add("max_mass_owed", statistics.max_mass_owed);
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      table.add(fmt::format("wall_{}_{}_force", axis_names[axis], side_names[side]),
                statistics.wall_force[axis][side]);
    }
  }
  return table;
}

}  // namespace

std::string stats_header(const Statistics& statistics) {
  return tabulate(statistics, 0).header + '\n';
}

std::string stats_row(const Statistics& statistics, double mlups) {
  return tabulate(statistics, mlups).row + '\n';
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
  std::string line;
  // A last line without its end was cut off by a crash.
  for (std::int64_t number = 1; std::getline(stream, line) && !stream.eof(); ++number) {
    if (number == 1) {
      if (line + '\n' != stats_header(statistics)) refuse(1, "these are not this case's columns");
    } else {
      // What a crash left after the checkpoint's own row does not matter.
      if (kept.last_step == statistics.step) break;
      std::int64_t step = 0;
      const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), step);
      if (error != std::errc{} || *end != ',') refuse(number, "the row does not start with a step");
      if (step > statistics.step) break;
      kept.last_step = step;
    }
    kept.bytes += line.size() + 1;
  }
  return kept;
}

}  // namespace kolloid::detail
