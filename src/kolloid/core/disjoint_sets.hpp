#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace kolloid::detail {

/// Labels that turn out to belong together, as in Hoshen and Kopelman's (1976) numbering of
/// clusters in one pass over the sites. A set is named by its least label.
class DisjointSets {
 public:
  using Label = std::uint32_t;
  static constexpr Label none = UINT32_MAX;

  [[nodiscard]] Label size() const { return static_cast<Label>(parent_.size()); }

  /// The next label, from 0, in a set of its own.
  Label add() {
    if (size() == none)
      throw std::runtime_error("there are over 2^32 clusters of sites; crop the box");
    return parent_.emplace_back(size());
  }
  Label root(Label label) {
    while (parent_[label] != label) label = parent_[label] = parent_[parent_[label]];
    return label;
  }
  /// Returns the name of the joint set.
  Label join(Label a, Label b) {
    a = root(a);
    b = root(b);
    return parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<Label> parent_;
};

}  // namespace kolloid::detail
