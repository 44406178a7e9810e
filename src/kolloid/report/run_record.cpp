#include "kolloid/report/run_record.hpp"

#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/core/constants.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

/// An empty node stands for one that is absent.
const YamlNode& find(const YamlNode& root, std::initializer_list<std::string_view> path) {
  static const YamlNode none{};
  const YamlNode* node = &root;
  for (const std::string_view key : path) {
    if (node != nullptr) node = node->child(key);
  }
  return node != nullptr ? *node : none;
}

std::vector<ShearWave> find_waves(const YamlNode& settings) {
  std::vector<ShearWave> waves;
  for (const YamlNode& schedule : find(settings, {"schedules"}).children) {
    const auto period = parse_real(find(schedule, {"period"}).text);
    if (!period || *period < 2 ||
        find(schedule, {"key"}).text.find("velocity") == std::string::npos)
      continue;
    waves.push_back({parse_real(find(schedule, {"start"}).text).value_or(0), *period});
  }
  return waves;
}

}  // namespace

RunRecord::RunRecord(const std::filesystem::path& directory)
    : name(std::filesystem::canonical(directory).filename().string()) {
  const std::filesystem::path file = directory / case_name;
  if (!std::filesystem::exists(file)) return;
  text = read_text(file, case_limits::bytes);
  const YamlNode settings = parse_yaml(text, file.string());
  if (const std::string& title = find(settings, {"name"}).text; !title.empty()) name = title;
  two_fluids = find(settings, {"fluid", "model"}).text == name_of(Fluid::Model::colour_gradient);
  geometry = !find(settings, {"domain", "geometry"}).children.empty();
  bgk = find(settings, {"fluid", "collision"}).text == name_of(Fluid::Collision::bgk);
  waves = find_waves(settings);
  const YamlNode& densities = find(settings, {"fluid", "density"});
  const auto density_of = [&](std::string_view fluid) {
    return parse_real((densities.children.empty() ? densities : find(densities, {fluid})).text)
        .value_or(1);
  };
  density = {density_of("red"), density_of("blue")};
  const std::vector<YamlNode>& sides = find(settings, {"domain", "size"}).children;
  for (int axis = 0; axis < 3; ++axis) {
    const YamlNode& faces = find(settings, {"domain", "boundaries", axis_names[axis]});
    sliding[axis] = find(faces, {"high", "type"}).text == name_of(Face::Type::lees_edwards);
    periodic[axis] = sliding[axis] ||
                     (faces.children.empty() && (faces.text.empty() || faces.text == "periodic"));
    for (int side = 0; side < 2; ++side) {
      const std::string& type = find(faces, {side_names[side], "type"}).text;
      if (type == name_of(Face::Type::velocity) || type == name_of(Face::Type::pressure))
        open_faces |= 1U << (2 * axis + side);
    }
  }
  Index found{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::int64_t side = sides.size() == 3 ? parse_integer(sides[axis].text).value_or(0) : 0;
    if (side < 1 || side > max_side) return;
    found[axis] = static_cast<int>(side);
  }
  size = found;
}

}  // namespace kolloid::detail
