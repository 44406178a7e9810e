#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/case/units.hpp"
#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/core/error.hpp"

namespace kolloid::detail {

/// Stands in the place of a file for an array that a program gives.
inline constexpr const char* array_name = "(array)";

/// What all the values of one case file are read against.
struct CaseContext {
  /// Of the case file. Without one, the names of files are taken as they are, and not looked for.
  std::optional<std::filesystem::path> folder;
  const std::optional<Units>& units;
};

/// Runs `work`, and gives the key to any InputError that has none.
template <class Work>
auto blame(const std::string& key, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (key.empty() || !error.key().empty()) throw;
    throw InputError(key, error.what());
  }
}

/// A place in a case file, which may be absent. Each reading gives a value in lattice units, or
/// throws an InputError with the place's key.
class CaseValue {
 public:
  CaseValue(const YamlNode* node, std::string key, const CaseContext& context)
      : node_(node), key_(std::move(key)), context_(&context) {}

  [[nodiscard]] const std::string& key() const { return key_; }
  /// Whether the key is written.
  explicit operator bool() const { return node_ != nullptr; }
  /// Whether it is written with a value.
  [[nodiscard]] bool filled() const { return node_ != nullptr && !is(YamlNode::Kind::null); }
  [[nodiscard]] bool is_map() const { return is(YamlNode::Kind::map); }
  [[nodiscard]] bool is_list() const { return is(YamlNode::Kind::list); }

  [[noreturn]] void fail(const std::string& message) const;
  template <class Work>
  auto blame(const Work& work) const {
    return detail::blame(key_, work);
  }

  /// Fails unless this is empty, or a map with no other keys than these.
  void allow(const std::vector<std::string>& names) const;
  /// Fails if there is no value, with `example` as one that the key could have.
  void require(std::string_view example) const;
  [[nodiscard]] CaseValue operator[](std::string_view name) const;
  [[nodiscard]] std::vector<std::string> keys() const;
  /// The items of a list of at most `limit`. A lone value counts as a list of one.
  [[nodiscard]] std::vector<CaseValue> items(std::size_t limit) const;

  [[nodiscard]] const std::string& text() const;
  /// An absolute path to a file that can be read, or to a folder if one will do.
  [[nodiscard]] std::filesystem::path input_file(bool or_folder) const;
  [[nodiscard]] bool boolean() const;
  /// With a unit, a count of sites must come out whole, and a count of steps is rounded.
  [[nodiscard]] std::int64_t integer(const Dimension& kind = dimension::none) const;
  [[nodiscard]] std::uint64_t unsigned_integer() const;
  [[nodiscard]] Index index(const Dimension& kind = dimension::none) const;
  [[nodiscard]] Quantity quantity() const;
  [[nodiscard]] double real(const Dimension& kind = dimension::none) const;
  /// In SI, with or without its unit.
  [[nodiscard]] double si(const Dimension& kind) const;
  [[nodiscard]] Vector vector(const Dimension& kind) const;
  [[nodiscard]] Quaternion quaternion() const;
  [[nodiscard]] std::size_t choice(const std::vector<std::string>& names) const;

 private:
  [[nodiscard]] bool is(YamlNode::Kind kind) const {
    return node_ != nullptr && node_->kind == kind;
  }
  [[nodiscard]] std::vector<CaseValue> components(std::size_t count) const;
  [[nodiscard]] std::string key_of(std::string_view name) const;

  const YamlNode* node_;
  std::string key_;
  const CaseContext* context_;
};

}  // namespace kolloid::detail
