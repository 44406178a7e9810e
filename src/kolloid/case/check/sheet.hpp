#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kolloid/case/keys.hpp"

namespace kolloid::detail {

/// Text in labelled rows under headings. Values are in lattice units, and with `units` in SI too.
class Sheet {
 public:
  explicit Sheet(const std::optional<Units>& units) : units_(units) {}

  std::string take() { return std::move(text_); }

  void heading(std::string_view name);
  void row(std::string_view label, std::string_view value);
  /// A row for each key that applies and has a plain value, but those `told` in other ways.
  void rows(const std::string& lead, const Table& table, std::string_view told = "");
  /// One row for a face or a shape, whose first key is its type.
  void line(std::string_view label, const Table& table);

  [[nodiscard]] std::string show(double value, const Dimension& kind = dimension::none) const;
  [[nodiscard]] std::string show(const Vector& value, const Dimension& kind) const;
  [[nodiscard]] std::string show(const PerColour& value,
                                 const Dimension& kind = dimension::none) const;

 private:
  using Rows = std::vector<std::pair<std::string, std::string>>;

  [[nodiscard]] Rows values(const std::string& lead, const Table& table,
                            std::string_view told) const;

  std::optional<Units> units_;
  std::string text_;
};

}  // namespace kolloid::detail
