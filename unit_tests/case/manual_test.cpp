// The manual's tables of keys and columns are written from their declarations. Each follows a
// comment that names it. With KOLLOID_UPDATE_DOCS=1, these tests write them anew.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "kolloid/case/keys.hpp"
#include "kolloid/case/schema.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/core/environment.hpp"
#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/output/stats_file.hpp"

namespace kolloid::detail {
namespace {

using Tables = std::map<std::string, std::string>;

std::filesystem::path in_checkout(const char* name) {
  const std::string folder = environment("KOLLOID_CHECKOUT");
  return std::filesystem::path(folder.empty() ? "." : folder) / name;
}

std::string text_of(const char* name) { return read_text(in_checkout(name), 1000000); }

void expect_current(const char* name, const std::string& text) {
  if (!environment("KOLLOID_UPDATE_DOCS").empty()) std::ofstream(in_checkout(name)) << text;
  EXPECT_EQ(text_of(name), text) << name << " is out of date: see docs/development.md";
}

void expect_tables(const char* name, const Tables& tables) {
  std::string page = text_of(name);
  for (const auto& [title, table] : tables) {
    const std::string mark = "<!-- table: " + title + " -->\n\n";
    const std::size_t at = page.find(mark);
    ASSERT_NE(at, std::string::npos) << name << " lacks " << mark;
    const std::size_t start = at + mark.size();
    std::size_t end = start;
    while (end < page.size() && page[end] == '|') end = page.find('\n', end) + 1;
    page.replace(start, end - start, table);
  }
  expect_current(name, page);
}

/// As a reader would write it: 10⁻⁶, 2²⁹ − 1 or 1/6.
std::string pretty(double value) {
  if (value < 0) return "−" + pretty(-value);
  if (value == 1.0 / 6) return "1/6";
  if (value == 0x1p64) return "2⁶⁴ − 1";  // which rounds up
  if (value == 0 || (value > 1e-4 && value < 1e5)) return fmt::format("{}", value);
  for (const int base : {10, 2}) {
    const long power = std::lround(std::log(value) / std::log(base));
    const double exact = std::pow(base, power);
    const bool less_one = exact - value == 1;
    if (std::abs(value / exact - 1) > 1e-15 && !less_one) continue;
    constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text = std::to_string(base);
    for (const char c : std::to_string(power)) text += c == '-' ? "⁻" : raised.at(c - '0');
    return less_one ? text + " − 1" : text;
  }
  return fmt::format("{}", value);
}

/// A link to the heading that the table stands under.
std::string link_to(std::string_view title, const std::string& page) {
  const std::size_t start = page.rfind("# ", page.find(fmt::format("<!-- table: {} ", title))) + 2;
  const std::string heading = page.substr(start, page.find('\n', start) - start);
  std::string plain;
  for (const char c : lower_case(heading)) {
    if (c != '`' && c != '.') plain += c == ' ' ? '-' : c;
  }
  return fmt::format("[below](#{})", plain);
}

std::string allowed(const Key& key, const std::string& page) {
  std::string range;
  if (key.high < Key::unbounded) {
    range = fmt::format(fmt::runtime(key.excludes_low ? "above {}, to {}" : "{} to {}"),
                        pretty(key.low), pretty(key.high));
  }
  if (key.spelling == Key::Spelling::si) range += std::string(" ") + key.dimension.si;
  if (key.spelling == Key::Spelling::duration) range += " s";
  const auto with_range = [&](const std::string& kind) {
    return range.empty() ? kind : kind + ", " + range;
  };
  const std::string vector =
      with_range(key.dimension.same_as(dimension::velocity) ? "a velocity" : "a vector");
  return std::visit(
      Overloaded{
          [&](const Choice& word) { return "`" + join(word.names, "`, `") + "`"; },
          [&](const Choices& words) { return "a list of `" + join(words.names, "`, `") + "`"; },
          [&](const Parts& parts) {
            const Table table = parts.defaults();
            return (parts.count == Parts::Count::list ? "a list, " : "") +
                   link_to(table.title, page) +
                   (table.form == Table::Short::true_or_false ? ", or `true` or `false`" : "");
          },
          [&](auto* member) -> std::string {
            using T = std::remove_pointer_t<decltype(member)>;
            if (std::is_same_v<T, bool>) return "`true`, `false`";
            if (std::is_same_v<T, std::string>)
              return key.spelling == Key::Spelling::plain ? "text" : "a path";
            if (std::is_same_v<T, std::vector<std::string>>) return "names";
            if (std::is_same_v<T, std::vector<std::int64_t>>) return with_range("whole numbers");
            if (std::is_same_v<T, std::vector<double>>) return "a number or a vector";
            if (std::is_same_v<T, std::vector<std::vector<double>>>) return "numbers or vectors";
            if (std::is_same_v<T, Quaternion>) return "a quaternion";
            if (std::is_same_v<T, std::vector<int>>) return with_range("labels");
            if (std::is_convertible_v<T, std::optional<Vector>>) return vector;
            if (std::is_convertible_v<T, std::optional<Index>>)
              return with_range("three whole numbers");
            return range.empty() ? "a number" : range;
          }},
      key.member);
}

std::string default_cell(const Key& key) {
  if (!key.default_text.empty()) return std::string(key.default_text);
  if (key.is_required) return "required";
  if (const auto* parts = std::get_if<Parts>(&key.member)) {
    return parts->count == Parts::Count::one ? "" : parts->size() > 0 ? "on" : "none";
  }
  const std::string text = replace_all(default_of(key), "\"", "");
  if (text.empty()) return "none";
  if (const auto number = parse_real(text)) return pretty(*number);
  return text.front() == '[' ? replace_all(replace_all(text, ".0,", ","), ".0]", "]")
                             : "`" + text + "`";
}

void add_tables(const Table& table, const std::string& page, Tables& tables) {
  std::string text = "| key | default | allowed | meaning |\n| --- | --- | --- | --- |\n";
  for (const Key& key : table.keys) {
    text += fmt::format("| `{}` | {} | {} | {} |\n", key.name, default_cell(key),
                        allowed(key, page), help_of(key));
    if (const auto* parts = std::get_if<Parts>(&key.member))
      add_tables(parts->defaults(), page, tables);
  }
  tables[std::string(table.title)] = text;
}

TEST(Manual, HasEachKeyAsItIsDeclared) {
  const char* name = "docs/case-reference.md";
  Tables tables;
  add_tables(whole_case(Case{}).defaults(), text_of(name), tables);
  expect_tables(name, tables);
}

TEST(Manual, HasEachColumnAsItIsDeclared) {
  std::string stats = "| column | present | meaning |\n| --- | --- | --- |\n";
  for (const ColumnHelp& column : stats_columns()) {
    stats += fmt::format("| `{}{}` | {} | {} |\n", column.name,
                         column.is_vector ? "_x`, `_y`, `_z" : "", column.present, column.meaning);
  }
  std::string particles = "| dataset | shape | type | meaning |\n| --- | --- | --- | --- |\n";
  std::string contacts = particles;
  const auto rows_of = [](std::string& table) {
    return [&table](const auto& column) {
      using Value = typename std::decay_t<decltype(column)>::Value;
      table +=
          fmt::format("| `{}` | (n{}) | {}{} | {} |\n", column.dataset(),
                      column.components > 1 ? fmt::format(", {}", column.components) : "",
                      std::is_integral_v<Value> ? "int" : "float", 8 * sizeof(Value), column.help);
    };
  };
  for_each_snapshot_column(rows_of(particles));
  for_each_contact_column(rows_of(contacts));
  expect_tables("docs/output.md",
                {{"stats", stats}, {"particles", particles}, {"contacts", contacts}});
}

TEST(Manual, HasTheCurrentSchema) { expect_current("configs/case.schema.json", case_schema()); }

}  // namespace
}  // namespace kolloid::detail
