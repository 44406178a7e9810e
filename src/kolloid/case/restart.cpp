#include "kolloid/case/restart.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <map>

#include "kolloid/core/error.hpp"
#include "kolloid/core/geometry.hpp"
#include "kolloid/core/slabs.hpp"

#include "kolloid/case/reader.hpp"
#include "kolloid/case/writer.hpp"

namespace kolloid::detail {
namespace {

using Kind = YamlNode::Kind;

void collect(const YamlNode& node, const std::string& prefix, CaseKeys& pairs) {
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    const YamlNode& child = node.children[i];
    const std::string key = prefix + (node.kind == Kind::list ? std::to_string(i) : child.key);

    if (child.kind == Kind::scalar) pairs.emplace_back(key, child.text);
    collect(child, key + ".", pairs);
  }
}

class Checksum {
 public:
  template <class Values>
  void add(const Values& values) {
    if (values.empty()) return;  // zlib starts again when given a null pointer
    sum_ = crc32_z(sum_, reinterpret_cast<const Bytef*>(values.data()),
                   values.size() * sizeof(values[0]));
  }
  [[nodiscard]] std::string text(const std::string& what) const {
    return fmt::format("{} with checksum {:08x}", what, sum_);
  }

 private:
  uLong sum_ = 0;
};

std::string summary(const std::vector<ListedParticle>& spheres) {
  Checksum sum;
  for (const ListedParticle& sphere : spheres) sum.add(yaml_sphere(sphere));
  return sum.text(fmt::format("{} spheres", spheres.size()));
}

std::string summary(const Domain& domain) {
  Checksum sum;
  for_each_slab(domain.size, [&](const Box& box) { sum.add(materials_in(domain, box)); });
  return sum.text("voxels");
}

std::string summary(const InitialState& initial, const Index& size) {
  Checksum sum;
  for_each_slab(size, [&](const Box& box) {
    const Fields fields = initial.fields(box);
    for (const auto* field : {&fields.density, &fields.phase, &fields.velocity}) sum.add(*field);
  });
  return sum.text("fields");
}

/// Whether the case reads the same without `key`. The reader alone knows the defaults.
bool has_default(const Case& settings, const std::string& key) {
  const std::string text = case_to_yaml(settings);
  try {
    YamlNode tree = parse_yaml(text, "");
    apply_overrides(tree, {key + "=null"});
    return case_to_yaml(read_tree(tree, {})) == text;
  } catch (const InputError&) {  // the key is required
    return false;
  }
}

}  // namespace

CaseKeys compared_keys(const Case& settings) {
  Case bare = settings;
  for (ParticleGroup& group : bare.particles) {
    group.file.clear();
    if (!group.list.empty()) group.list.assign(1, {});
  }
  for (PairPotential& pair : bare.interactions.pairs) {
    Checksum sum;
    sum.add(pair.table);
    pair.file = sum.text("a table");
  }
  if (bare.fluid.initial.fields) bare.fluid.initial.file = "fields";
  CaseKeys pairs;
  collect(case_tree(std::move(bare), true), "", pairs);
  const Index& size = settings.domain.size;
  auto group = settings.particles.begin();
  for (auto& [key, value] : pairs) {
    if (key == "domain.geometry.file" && settings.domain.geometry) {
      value = summary(settings.domain);
    } else if (key == "fluid.initial.file") {
      value = summary(settings.fluid.initial, size);
    } else if (const auto at = key.find(".list.0"); at != std::string::npos) {
      while (group->list.empty()) ++group;
      key = key.substr(0, at) + ".list";
      value = summary((group++)->list);
    }
  }
  return pairs;
}

void require_same_case(const Case& settings, const CaseKeys& now, const CaseKeys& before,
                       const std::string& file) {
  const auto refuse = [&](const std::string& key, const std::string& is, const std::string& was) {
    throw InputError(key, fmt::format("is {}, but was {} when {} was written. Restore it, or start "
                                      "a new run in another folder (fluid.initial.file can take "
                                      "a snapshot).",
                                      is, was, file));
  };
  std::map<std::string, std::string> left(before.begin(), before.end());
  CaseKeys gained;
  for (const auto& [key, value] : now) {
    const auto found = left.extract(key);
    if (!found) gained.emplace_back(key, value);
    if (found && found.mapped() != value) refuse(key, value, found.mapped());
  }
  for (const auto& [key, value] : gained) {
    // The release without this key had `lbcuda`. Its runs may keep that, or take the default.
    if (key == "fluid.perturbation") continue;
    // A key that takes the place of a stored one is a change, whatever its value.
    if (!left.empty() || !has_default(settings, key)) refuse(key, value, "absent");
  }
  if (!left.empty()) refuse(left.begin()->first, "absent", left.begin()->second);
}

}  // namespace kolloid::detail
