#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace kolloid::detail {

/// The limits on a case file. Any case within the last three, written out in full, is within the
/// first two, so the case.yaml of a run can always be read.
namespace case_limits {
inline constexpr std::size_t bytes = std::size_t{16} << 20U;
inline constexpr std::size_t values = 1000000;  ///< keys included, with aliases expanded
inline constexpr std::size_t depth = 16;
inline constexpr std::size_t value_bytes = 4096;
inline constexpr std::size_t listed_spheres = 25000;
inline constexpr std::size_t groups = 2000;
inline constexpr std::size_t shapes = 5000;
}  // namespace case_limits

/// A YAML value with its aliases and merge keys expanded.
struct YamlNode {
  enum class Kind { null, scalar, list, map };
  Kind kind = Kind::null;
  std::string key;  ///< in its map, in canonical spelling
  std::string text;
  std::vector<YamlNode> children;
  int line = 0;   ///< from 1; of the key, in a map
  int flag = -1;  ///< the index of the --set that gave it, if one did

  /// By key in a map, by index in a list; null if there is none.
  [[nodiscard]] const YamlNode* child(std::string_view name) const;
};

/// Lower case, with underscores between words, and British spelling.
std::string canonical_name(std::string_view name);

/// Parses one document of decoded text. Messages start with `name` and the line.
YamlNode parse_yaml(const std::string& text, const std::string& name);

/// Applies each KEY.PATH=VALUE in turn. A value of null removes its key or list item.
void apply_overrides(YamlNode& root, const std::vector<std::string>& overrides);

/// "name:line" or "--set KEY=VALUE" for the dotted `key`, or for its nearest ancestor that exists.
std::string origin_of(const YamlNode& root, std::string_view key, const std::string& name,
                      const std::vector<std::string>& overrides);

}  // namespace kolloid::detail
