#include "kolloid/case/schema.hpp"

#include <fmt/format.h>

#include "kolloid/case/keys.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using Definitions = std::map<std::string_view, std::string>;

std::string either(const std::string& first, const std::string& second) {
  return fmt::format(R"("anyOf": [{{{}}}, {{{}}}])", first, second);
}

std::string define(const Table& table, Definitions& definitions);

/// The inside of the schema of a key's value.
struct Rules {
  const Key& key;
  Definitions& definitions;

  /// As text, a number may be a fraction or carry a unit.
  [[nodiscard]] std::string number(const char* type, double low, double high) const {
    std::string text = fmt::format(R"("type": ["{}", "string"], "pattern": "^[-+.0-9]")", type);
    if (low > -Key::unbounded)
      text += fmt::format(R"(, "{}": {})", key.excludes_low ? "exclusiveMinimum" : "minimum", low);
    return high < Key::unbounded ? fmt::format(R"({}, "maximum": {})", text, high) : text;
  }
  [[nodiscard]] std::string real() const { return number("number", key.low, key.high); }

  template <class T>
  std::string operator()(T* /*member*/) const {
    return std::is_integral_v<T> ? number("integer", key.low, key.high) : real();
  }
  template <class T>
  std::string operator()(std::optional<T>* /*member*/) const {
    return (*this)(static_cast<T*>(nullptr));
  }
  template <class T, std::size_t N>
  std::string operator()(std::array<T, N>* /*member*/) const {
    const std::string item = key.dimension.same_as(dimension::velocity)
                                 ? number("number", -0.5, 0.5)
                                 : (*this)(static_cast<T*>(nullptr));
    return fmt::format(R"("type": "array", "minItems": {0}, "maxItems": {0}, "items": {{{1}}})", N,
                       item);
  }
  std::string operator()(bool* /*member*/) const { return R"("type": "boolean")"; }
  std::string operator()(std::string* /*member*/) const {
    return R"("type": ["string", "number"])";
  }
  std::string operator()(PerColour* /*member*/) const {
    return either(
        real(),
        fmt::format(
            R"("type": "object", "additionalProperties": false, "properties": {{"red": {{{0}}}, "blue": {{{0}}}}})",
            real()));
  }
  template <class T>
  std::string operator()(std::vector<T>* /*member*/) const {
    const std::string one = (*this)(static_cast<T*>(nullptr));
    return either(one, R"("type": "array", "items": {)" + one + "}");
  }
  std::string operator()(std::map<int, double>* /*member*/) const {
    return R"("type": "object", "additionalProperties": {)" + real() + "}";
  }
  std::string operator()(const Choice& word) const {
    return R"("enum": [")" + join(word.names, R"(", ")") + R"("])";
  }
  std::string operator()(const Choices& words) const {
    const std::string one = (*this)(Choice{words.names, {}, {}});
    return either(one, R"("type": "array", "uniqueItems": true, "items": {)" + one + "}");
  }
  std::string operator()(const Parts& parts) const {
    const std::string one = define(parts.defaults(), definitions);
    return parts.count == Parts::Count::list
               ? R"("type": ["array", "null"], "items": {)" + one + "}"
               : R"("allOf": [{)" + one + "}]";
  }
};

/// Adds the table to the definitions, and returns a reference to it.
std::string define(const Table& table, Definitions& definitions) {
  std::vector<std::string> properties;
  std::vector<std::string> required;
  for (const Key& key : table.keys) {
    std::string rules = std::visit(Rules{key, definitions}, key.member);
    if (key.takes_blank) rules = either(rules, R"("type": "null")");
    if (const std::string text = default_of(key); !text.empty()) {
      rules += R"(, "default": )" +
               (std::holds_alternative<Choice>(key.member) ? yaml_string(text) : text);
    }
    properties.push_back(fmt::format(R"(      "{}": {{"description": {}, {}}})", key.name,
                                     yaml_string(help_of(key)), rules));
    if (key.is_required && key.needs.empty()) required.push_back(yaml_string(key.name));
  }
  const bool blank = required.empty() && table.form == Table::Short::nothing;
  std::string map = fmt::format(
      R"("type": {}, "additionalProperties": false, "required": [{}], "properties": {{)",
      blank ? R"(["object", "null"])" : R"("object")", join(required));
  map += "\n" + join(properties, ",\n") + "}";
  if (table.form == Table::Short::true_or_false) {
    map = either(map, R"("type": "boolean")");
  } else if (table.form != Table::Short::nothing) {
    map = either(map, std::visit(Rules{table.keys[0], definitions}, table.keys[0].member));
  }
  if (table.takes_words())
    map = either(map, std::visit(Rules{table.keys[1], definitions}, table.keys[1].member));
  definitions[table.title] = map;
  return fmt::format(R"("$ref": "#/definitions/{}")", table.title);
}

}  // namespace

std::string case_schema() {
  Definitions definitions;
  const std::string root = define(whole_case(Case{}).defaults(), definitions);
  std::vector<std::string> entries;
  for (const auto& [title, rules] : definitions)
    entries.push_back(fmt::format(R"(    "{}": {{{}}})", title, rules));
  return fmt::format(R"({{
  "$schema": "http://json-schema.org/draft-07/schema#",
  "title": "A Kolloid case",
  "allOf": [{{{}}}],
  "definitions": {{
{}
  }}
}}
)",
                     root, join(entries, ",\n"));
}

}  // namespace kolloid::detail
