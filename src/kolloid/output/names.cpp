#include "kolloid/output/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <fstream>

namespace kolloid::detail {

bool opens_with(const std::filesystem::path& file, std::string_view text) {
  std::string start(text.size(), '\0');
  std::ifstream(file, std::ios::binary).read(start.data(), static_cast<int>(start.size()));
  return start == text;
}

std::string frame_name(std::int64_t step) { return fmt::format("particles_{:08}.h5", step); }

std::string snapshot_name(std::int64_t step) { return fmt::format("snapshot_{:08}.h5", step); }
std::string preview_name(std::int64_t step) { return fmt::format("preview_{:08}.png", step); }

std::optional<std::int64_t> step_in_name(const std::string& name) {
  const auto digits = name.find_first_of("0123456789");
  if (digits == std::string::npos) return std::nullopt;
  std::int64_t step = 0;
  std::from_chars(name.data() + digits, name.data() + name.size(), step);
  if (name == snapshot_name(step) || name == frame_name(step) || name == preview_name(step))
    return step;
  return std::nullopt;
}

std::vector<std::int64_t> snapshot_steps(const std::filesystem::path& directory) {
  std::vector<std::int64_t> steps;
  for (const auto& entry : std::filesystem::directory_iterator(directory)) {
    const std::string name = entry.path().filename().string();
    const auto step = step_in_name(name);
    if (step && name == snapshot_name(*step)) steps.push_back(*step);
  }
  std::sort(steps.begin(), steps.end());
  return steps;
}

std::map<std::int64_t, std::filesystem::path> particle_files(
    const std::filesystem::path& directory) {
  std::map<std::int64_t, std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(directory)) {
    const std::string name = entry.path().filename().string();
    const auto step = step_in_name(name);
    if (step && name == snapshot_name(*step)) files[*step] = entry.path();
    if (step && name == frame_name(*step)) files.emplace(*step, entry.path());
  }
  return files;
}

}  // namespace kolloid::detail
