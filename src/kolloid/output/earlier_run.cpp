#include "kolloid/output/earlier_run.hpp"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <fstream>

#include "kolloid/core/error.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/output/steadiness.hpp"

namespace kolloid::detail {
namespace {

bool has_row(const std::filesystem::path& stats, std::int64_t step) {
  const std::string start = fmt::format("{},", step);
  std::ifstream stream(stats, std::ios::binary);
  // A last line without its end was cut off by a crash.
  for (std::string line; std::getline(stream, line) && !stream.eof();) {
    if (line.rfind(start, 0) == 0) return true;
  }
  return false;
}

}  // namespace

std::optional<EarlierRun> find_earlier_run(const std::filesystem::path& directory) {
  const std::filesystem::path file = directory / case_name;
  if (!std::filesystem::exists(file)) return std::nullopt;
  EarlierRun run{};
  try {
    // Not read_case(), which needs the input files too.
    const YAML::Node root = YAML::LoadFile(file.string());
    run.steps = root["run"]["steps"].as<std::int64_t>();
    run.snapshot_every = root["output"]["snapshot_every"].as<std::int64_t>();
    run.stats_every = root["output"]["stats_every"].as<std::int64_t>();
    run.particles_every = root["output"]["particles_every"].as<std::int64_t>(0);
    if (const YAML::Node steady = root["run"]["until_steady"]) {
      run.until_steady = {steady["column"].as<std::vector<std::string>>(),
                          steady["tolerance"].as<double>(), steady["over"].as<std::int64_t>()};
    }
  } catch (const YAML::Exception&) {
    throw InputError(
        fmt::format("{} is damaged, so --resume cannot tell how far that run got. Use --restart or "
                    "--overwrite.",
                    file.string()));
  }
  run.last_step = run.steps;
  if (run.until_steady) {
    // A run that has ended was steady at its last row, whether or not it waited for its schedules.
    Steadiness steadiness(*run.until_steady, 0);
    steadiness.replay(directory / stats_name);
    run.last_step = steadiness.reached().value_or(run.steps);
    run.steady = steadiness.reached().has_value();
  }
  const bool row = has_row(directory / stats_name, run.last_step);
  const bool frame = std::filesystem::exists(directory / frame_name(run.last_step));
  const bool snapshot = std::filesystem::exists(directory / snapshot_name(run.last_step));
  run.reached_end = row || snapshot || frame;
  run.finished = run.reached_end && (row || run.stats_every == 0) &&
                 (snapshot || run.snapshot_every == 0) &&
                 (snapshot || frame || run.particles_every == 0);
  return run;
}

std::optional<EarlierRun> try_earlier_run(const std::filesystem::path& directory) {
  try {
    return find_earlier_run(directory);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace kolloid::detail
