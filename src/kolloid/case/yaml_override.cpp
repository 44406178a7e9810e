#include <fmt/format.h>

#include <algorithm>

#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using Kind = YamlNode::Kind;

void mark(YamlNode& node, int flag) {
  node.flag = flag;
  for (YamlNode& child : node.children) mark(child, flag);
}

YamlNode parse_value(std::string_view last_key, std::string_view text, const std::string& where) {
  // The shell has taken the quotes off, and a title or a path may hold `: ` or ` #`.
  const bool is_text = last_key == "name" || last_key == "file" || last_key == "directory";
  if (is_text && text != "null" && text.find_first_of("\"'") != 0) {
    if (text.size() > case_limits::value_bytes) throw InputError(where + ": the value is too long");
    for (std::string_view rest = text; !rest.empty();) {
      if (take_utf8(rest) == 0xFFFD) throw InputError(where + ": the value must be in UTF-8");
    }
    YamlNode node;
    node.kind = Kind::scalar;
    node.text = text;
    return node;
  }
  return parse_yaml(decode_text(text, where), where);
}

/// The position of `name` among the children, which is one past the end if it is new.
std::size_t position_of(const YamlNode& parent, const std::string& name, const std::string& where) {
  if (const YamlNode* found = parent.child(name)) {
    return static_cast<std::size_t>(found - parent.children.data());
  }
  const std::size_t size = parent.children.size();
  if (parent.kind == Kind::list && parse_integer(name) != static_cast<std::int64_t>(size)) {
    throw InputError(
        fmt::format("{}: {} is not an index of this list, which has {} items; count from 0, as in "
                    "particles.0.radius",
                    where, in_quotes(name), size));
  }
  return size;
}

/// One viscosity or density stands for both colours, so setting one must keep the other.
void share_out(YamlNode& node) {
  if (node.key != "viscosity" && node.key != "density") return;
  node.children = {node, node};
  node.children[0].key = "red";
  node.children[1].key = "blue";
  node.kind = Kind::map;
}

/// A value of null removes what is there.
void put(YamlNode& root, const std::vector<std::string>& path, YamlNode value,
         const std::string& where) {
  const bool removes = value.kind == Kind::null;
  const int flag = value.flag;
  YamlNode* node = &root;
  for (const std::string& name : path) {
    if (removes && node->child(name) == nullptr) {
      throw InputError(fmt::format("{}: the case has no {} to remove", where, in_quotes(name)));
    }
    if (node->kind == Kind::scalar && (name == "red" || name == "blue")) share_out(*node);
    if (node->kind == Kind::scalar) {
      throw InputError(fmt::format(
          "{}: {} is the single value {} and has no part {}; set the whole of it, as {{key: "
          "value, ...}}",
          where, in_quotes(node->key), in_quotes(node->text), in_quotes(name)));
    }
    if (node->kind == Kind::null) node->kind = name == "0" ? Kind::list : Kind::map;
    const std::size_t at = position_of(*node, name, where);
    if (removes && &name == &path.back()) {
      node->children.erase(node->children.begin() + static_cast<std::ptrdiff_t>(at));
      return;
    }
    if (at == node->children.size()) node->children.emplace_back().flag = flag;
    node = &node->children[at];
    node->key = name;
  }
  value.key = path.back();
  *node = std::move(value);
}

void apply_override(YamlNode& root, const std::string& text, int flag) {
  const std::string where = "--set " + text;
  const std::size_t equals = text.find('=');
  std::vector<std::string> path;
  for (const auto part : split(std::string_view(text).substr(0, equals), ".[]")) {
    path.push_back(canonical_name(part));
  }
  if (equals == std::string::npos || path.empty() || path.size() > case_limits::depth ||
      trim(text.substr(equals + 1)).empty()) {
    throw InputError(where + ": write KEY.PATH=VALUE, such as run.steps=1000");
  }
  YamlNode value = parse_value(path.back(), trim(std::string_view(text).substr(equals + 1)), where);
  mark(value, flag);

  // A key of an axis is that of both its faces, also where they are written one by one.
  if (path.size() == 4 && path[1] == "boundaries" && path[3] != "low" && path[3] != "high") {
    const YamlNode* axis = &root;
    for (int n = 0; n < 3 && axis != nullptr; ++n) axis = axis->child(path[n]);
    if (axis != nullptr && axis->child("low") != nullptr && axis->child("high") != nullptr) {
      path.insert(path.end() - 1, "low");
      put(root, path, value, where);
      path[3] = "high";
    }
  }
  put(root, path, std::move(value), where);
}

int latest_flag(const YamlNode& node) {
  int flag = node.flag;
  for (const YamlNode& child : node.children) flag = std::max(flag, latest_flag(child));
  return flag;
}

}  // namespace

void apply_overrides(YamlNode& root, const std::vector<std::string>& overrides) {
  for (std::size_t i = 0; i < overrides.size(); ++i) {
    apply_override(root, overrides[i], static_cast<int>(i));
  }
}

std::string origin_of(const YamlNode& root, std::string_view key, const std::string& name,
                      const std::vector<std::string>& overrides) {
  const YamlNode* node = &root;
  bool exact = true;
  for (const std::string_view part : split(key, ".")) {
    const YamlNode* child = node->child(part);
    exact = child != nullptr;
    if (!exact) break;
    node = child;
  }
  if (node == &root) return name;
  const int flag = exact ? latest_flag(*node) : node->flag;
  if (flag >= 0) return "--set " + overrides.at(static_cast<std::size_t>(flag));
  return fmt::format("{}:{}", name, node->line);
}

}  // namespace kolloid::detail
