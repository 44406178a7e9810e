#include "kolloid/case/check/sheet.hpp"

#include <fmt/format.h>

#include "kolloid/formats/text.hpp"

namespace kolloid::detail {

void Sheet::heading(std::string_view name) { text_ += fmt::format("{}\n", name); }

void Sheet::row(std::string_view label, std::string_view value) {
  text_ += fmt::format("  {:<20} {}\n", label, value);
}

std::string Sheet::show(double value, const Dimension& kind) const {
  if (!units_ || kind.same_as(dimension::none) || value == 0) return fmt::format("{:.6g}", value);
  return fmt::format("{:.6g} ({:.4g} {})", value, value * lattice_unit(*units_, kind), kind.si);
}

std::string Sheet::show(const Vector& value, const Dimension& kind) const {
  std::string text = fmt::format("[{:.6g}, {:.6g}, {:.6g}]", value[0], value[1], value[2]);
  if (!units_ || value == Vector{}) return text;
  const double unit = lattice_unit(*units_, kind);
  return text + fmt::format(" ([{:.4g}, {:.4g}, {:.4g}] {})", value[0] * unit, value[1] * unit,
                            value[2] * unit, kind.si);
}

std::string Sheet::show(const PerColour& value, const Dimension& kind) const {
  if (value.red == value.blue) return show(value.red, kind);
  return fmt::format("red {}, blue {}", show(value.red, kind), show(value.blue, kind));
}

Sheet::Rows Sheet::values(const std::string& lead, const Table& table,
                          std::string_view told) const {
  Rows found;
  for (const Key& key : table.keys) {
    if (key.unmet() != nullptr || key.is_left_out() || is_among(key.name, told)) continue;
    const std::string label = lead + replace_all(std::string(key.name), "_", " ");
    const auto add = [&](const auto& value) {
      found.emplace_back(label, show(value, key.dimension));
    };
    const auto inside = [&](const Parts& parts) {
      if (parts.count == Parts::Count::list) return;
      if (parts.size() == 0) return found.push_back({label, "off"});
      for (const auto& row : values(label + " ", parts.table(0), "")) found.push_back(row);
    };
    // clang-format off
    std::visit(Overloaded{inside, [](const auto* /*other*/) {},
        [&](const Choices& words) {
          for (const int index : words.get()) found.emplace_back(label, words.names.at(index));
        },
        [&](double* value) { add(*value); },
        [&](PerColour* value) { add(*value); },
        [&](Vector* value) { if (key.is_required || *value != Vector{}) add(*value); },
        [&](std::optional<double>* value) { if (*value) add(**value); },
        [&](std::optional<Vector>* value) { if (*value) add(**value); },
        [&](std::string* text) { found.emplace_back(label, *text); },
        [&](const Choice& word) { found.emplace_back(label, word.names.at(word.get())); }},
        key.member);
    // clang-format on
  }
  return found;
}

void Sheet::rows(const std::string& lead, const Table& table, std::string_view told) {
  for (const auto& [label, text] : values(lead, table, told)) row(label, text);
}

void Sheet::line(std::string_view label, const Table& table) {
  std::string text;
  for (const auto& [name, value] : values("", table, ""))
    text += text.empty() ? value : ", " + name + " " + value;
  row(label, text);
}

}  // namespace kolloid::detail
