#include "kolloid/case/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using Kind = YamlNode::Kind;

/// Such as 10.000, which is ten in some countries and ten thousand in others.
bool has_thousands_point(std::string_view text) {
  const std::size_t point = text.find('.');
  return point >= 1 && point <= 3 && text.size() == point + 4 && text.front() != '0' &&
         text.find_first_not_of("0123456789.") == std::string_view::npos;
}

/// Ends the sentence that calls a word unknown.
std::string suggestion(std::string_view word, const std::vector<std::string>& names) {
  const auto meant = nearest(word, names);
  return meant ? fmt::format("; did you mean '{}'?", *meant) : ".";
}

}  // namespace

void CaseValue::fail(const std::string& message) const {
  throw key_.empty() ? InputError(message) : InputError(key_, message);
}

std::string CaseValue::key_of(std::string_view name) const {
  return key_.empty() ? std::string(name) : fmt::format("{}.{}", key_, name);
}

void CaseValue::allow(const std::vector<std::string>& names) const {
  if (!filled()) return;
  if (!is_map()) {
    fail(
        fmt::format("expected `key: value` pairs, with a space after each colon, but found {}. "
                    "The keys here are {}",
                    is_list() ? "a list" : in_quotes(node_->text), join(names)));
  }
  for (const YamlNode& child : node_->children) {
    if (std::find(names.begin(), names.end(), child.key) != names.end()) continue;
    const bool glued = child.key.find_first_of(":=") != std::string::npos;
    throw InputError(
        key_of(child.key),
        fmt::format("unknown key{} {}The keys here are {}", suggestion(child.key, names),
                    glued ? "Write a colon and a space after a key. " : "", join(names)));
  }
}

CaseValue CaseValue::operator[](std::string_view name) const {
  return {is_map() ? node_->child(name) : nullptr, key_of(name), *context_};
}

void CaseValue::require(std::string_view example) const {
  const std::string name = key_.substr(key_.rfind('.') + 1);
  if (!filled()) fail(fmt::format("is required; add `{}: {}`, say", name, example));
}

std::vector<std::string> CaseValue::keys() const {
  std::vector<std::string> names;
  if (!is_map()) return names;
  for (const YamlNode& child : node_->children) names.push_back(child.key);
  return names;
}

std::vector<CaseValue> CaseValue::items(std::size_t limit) const {
  if (!filled()) return {};
  if (!is_list()) return {*this};
  if (node_->children.size() > limit) {
    fail(fmt::format("has {} items, and the limit is {}", node_->children.size(), limit));
  }
  std::vector<CaseValue> values;
  for (const YamlNode& child : node_->children) {
    values.emplace_back(&child, key_of(std::to_string(values.size())), *context_);
  }
  return values;
}

std::vector<CaseValue> CaseValue::components(std::size_t count) const {
  const std::size_t found = is_list() ? node_->children.size() : 0;
  if (found == count) return items(count);
  const char* form = count == 3 ? "[x, y, z]" : "[w, x, y, z]";
  if (!is_list()) fail(fmt::format("must be a list of {} numbers in brackets, {}", count, form));
  fail(fmt::format("must have {} numbers with commas between them, {}, but has {}{}", count, form,
                   found,
                   found > count ? "; a decimal comma splits a number, so write a point" : ""));
}

const std::string& CaseValue::text() const {
  if (!filled()) fail("has no value; give one, or remove the key");
  if (!is(Kind::scalar))
    fail(is_list() ? "takes one value, not a list" : "takes one value, not keys");
  return node_->text;
}

std::filesystem::path CaseValue::input_file(bool or_folder) const {
  namespace fs = std::filesystem;
  std::string name = text();
  if (!context_->folder || (name == array_name && node_->flag >= 0)) return name;
  if (name.empty() || name.find('\0') != std::string::npos) fail("must name a file");
  const char* home = std::getenv("HOME");  // NOLINT(concurrency-mt-unsafe): nothing sets it
  if (home != nullptr && starts_with(name, "~/")) name.replace(0, 1, home);
  std::string forward = name;
  std::replace(forward.begin(), forward.end(), '\\', '/');
  std::vector<fs::path> candidates{*context_->folder / name, *context_->folder / forward};
  if (node_->flag >= 0) candidates.emplace_back(name);  // as the shell completed it
  for (const fs::path& candidate : candidates) {
    std::error_code missing;
    fs::path file = fs::canonical(candidate, missing);
    if (missing) continue;
    if (!or_folder || !fs::is_directory(file)) blame([&] { require_readable(file); });
    return file;
  }
  fail(fmt::format("cannot find {}; a path is relative to the case file",
                   candidates.front().string()));
}

bool CaseValue::boolean() const {
  const std::string word = canonical_name(text());
  if (is_among(word, "true yes on y 1 .true.")) return true;
  if (is_among(word, "false no off n 0 .false.")) return false;
  fail("must be true or false, not " + in_quotes(text()));
}

std::int64_t CaseValue::integer(const Dimension& kind) const {
  std::string digits = text();
  if (has_thousands_point(digits)) {
    fail(in_quotes(digits) + " may have a thousands separator; write a whole number without one");
  }
  digits.erase(std::remove(digits.begin(), digits.end(), '_'), digits.end());
  if (const auto whole = parse_integer(digits)) return *whole;
  const double value = real(kind);
  if (std::abs(value) >= 0x1p53) fail(in_quotes(text()) + " is too large");
  const double whole = std::round(value);
  const bool has_unit = quantity().unit.has_value();
  if (has_unit && kind.same_as(dimension::time)) {
    if (whole == 0 && value != 0) fail(in_quotes(text()) + " is less than one time step");
  } else if (std::abs(value - whole) > (has_unit ? 1e-3 : 0)) {  // a spacing has few digits
    fail(has_unit ? fmt::format("{} is {:.6g} sites; make it a whole number of site spacings",
                                in_quotes(text()), value)
                  : "must be a whole number, not " + in_quotes(text()));
  }
  return static_cast<std::int64_t>(whole);
}

std::uint64_t CaseValue::unsigned_integer() const {
  const std::string& digits = text();
  std::uint64_t value = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (result.ec == std::errc{} && result.ptr == digits.data() + digits.size()) return value;
  if (integer() < 0) fail("must be from 0 to 2^64 - 1, but is " + digits);
  return static_cast<std::uint64_t>(integer());
}

Index CaseValue::index(const Dimension& kind) const {
  Index result{};
  const std::vector<CaseValue> values = components(3);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::int64_t value = values[axis].integer(kind);
    result[axis] = static_cast<int>(std::clamp<std::int64_t>(value, std::numeric_limits<int>::min(),
                                                             std::numeric_limits<int>::max()));
    if (result[axis] != value) fail(fmt::format("{} is too large", value));
  }
  return result;
}

Quantity CaseValue::quantity() const {
  return blame([&] { return parse_quantity(text()); });
}

double CaseValue::si(const Dimension& kind) const {
  const Quantity given = quantity();
  if (!given.unit) return given.value;
  if (kind.same_as(dimension::none)) fail("takes a plain number, not " + in_quotes(text()));
  if (!given.unit->same_as(kind)) {
    fail(fmt::format("{} has the wrong kind of unit; use one like {}", in_quotes(text()), kind.si));
  }
  return given.value;
}

double CaseValue::real(const Dimension& kind) const {
  const double value = si(kind);
  if (!quantity().unit) return value;
  if (!context_->units) {
    fail(in_quotes(text()) +
         " has a unit, so the case needs `units: {spacing: ..., time_step: ..., density: ...}`");
  }
  return value / lattice_unit(*context_->units, kind);
}

Vector CaseValue::vector(const Dimension& kind) const {
  const std::vector<CaseValue> values = components(3);
  const Vector result{values[0].real(kind), values[1].real(kind), values[2].real(kind)};
  if (context_->units) {
    const auto has_unit = [](const CaseValue& value) { return value.quantity().unit.has_value(); };
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (result[axis] != 0 && !has_unit(values[axis]) &&
          std::any_of(values.begin(), values.end(), has_unit)) {
        fail("mixes numbers with and without a unit; give each its unit");
      }
    }
  }
  return result;
}

Quaternion CaseValue::quaternion() const {
  const std::vector<CaseValue> values = components(4);
  return {values[0].real(), values[1].real(), values[2].real(), values[3].real()};
}

std::size_t CaseValue::choice(const std::vector<std::string>& names) const {
  const std::string word = canonical_name(text());
  const auto found = std::find(names.begin(), names.end(), word);
  if (found == names.end()) {
    fail(fmt::format("unknown choice {}{} The choices are {}", in_quotes(text()),
                     suggestion(word, names), join(names)));
  }
  return static_cast<std::size_t>(found - names.begin());
}

}  // namespace kolloid::detail
