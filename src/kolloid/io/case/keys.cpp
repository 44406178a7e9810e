// The two written forms of a case: case_to_yaml and flatten.

#include <fmt/core.h>
#include <zlib.h>

#include "kolloid/io/case/writer.hpp"
#include "kolloid/io/case_file.hpp"
#include "kolloid/io/input/voxel_file.hpp"

namespace kolloid::detail {
namespace {

using Kind = YamlNode::Kind;
using Pairs = std::vector<std::pair<std::string, std::string>>;

/// `lead` starts the first line, and as many blanks start the others.
void emit(const YamlNode& node, std::string lead, std::string& text) {
  for (const YamlNode& child : node.children) {
    const bool item = node.kind == Kind::list;
    const std::string start = lead + (item ? "-" : child.key + ":");
    lead.assign(lead.size(), ' ');
    if (child.kind == Kind::scalar || child.children.empty()) {
      text += start + " " + (child.kind == Kind::scalar ? child.text : "[]") + "\n";
    } else if (item) {
      emit(child, start + " ", text);
    } else {
      text += start + "\n";
      emit(child, lead + "  ", text);
    }
  }
}

void collect(const YamlNode& node, const std::string& prefix, Pairs& pairs) {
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

std::string summary(const Geometry& geometry, const Index& size) {
  Checksum sum;
  for_each_slab(size, [&](const Box& box) { sum.add(geometry.labels(box)); });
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

}  // namespace

std::string case_to_yaml(const Case& settings) {
  std::string text;
  emit(case_tree(settings), "", text);
  return text;
}

Pairs flatten(const Case& settings) {
  Case bare = settings;
  for (ParticleGroup& group : bare.particles) {
    group.file.clear();
    if (!group.list.empty()) group.list.assign(1, {});
  }
  Pairs pairs;
  collect(case_tree(bare), "", pairs);
  const Index& size = settings.domain.size;
  auto group = settings.particles.begin();
  for (auto& [key, value] : pairs) {
    if (key == "domain.geometry.file" && settings.domain.geometry) {
      value = summary(*settings.domain.geometry, size);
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

}  // namespace kolloid::detail
