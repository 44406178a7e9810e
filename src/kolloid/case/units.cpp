#include "kolloid/case/units.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "kolloid/core/constants.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

constexpr std::string_view digits = "0123456789";

struct Symbol {
  std::string_view name;
  double factor;
  Dimension kind;
  bool takes_prefix;
};

constexpr std::array<Symbol, 18> symbols{{{"m", 1, dimension::length, true},
                                          {"s", 1, dimension::time, true},
                                          {"g", 1e-3, dimension::mass, true},
                                          {"N", 1, dimension::force, true},
                                          {"J", 1, dimension::torque, true},
                                          {"K", 1.380649e-23, dimension::energy, false},  // as kT
                                          {"T", 1, dimension::magnetic_field, true},
                                          {"A", 1, dimension::none, true},
                                          {"Pa", 1, {-1, -2, 1}, true},
                                          {"P", 0.1, dimension::dynamic_viscosity, true},
                                          {"St", 1e-4, dimension::viscosity, true},
                                          {"L", 1e-3, {3, 0, 0}, true},
                                          {"l", 1e-3, {3, 0, 0}, true},
                                          {"dyn", 1e-5, dimension::force, false},
                                          {"min", 60, dimension::time, false},
                                          {"h", 3600, dimension::time, false},
                                          {"rad", 1, dimension::none, false},
                                          {"rpm", pi / 30, dimension::angular_velocity, false}}};

constexpr std::array<std::pair<std::string_view, double>, 10> prefixes{{{"", 1},
                                                                        {"k", 1e3},
                                                                        {"c", 1e-2},
                                                                        {"m", 1e-3},
                                                                        {"u", 1e-6},
                                                                        {"\u00B5", 1e-6},
                                                                        {"\u03BC", 1e-6},
                                                                        {"n", 1e-9},
                                                                        {"p", 1e-12},
                                                                        {"f", 1e-15}}};

[[noreturn]] void not_a_number(std::string_view text) {
  if (text.find(',') != std::string_view::npos) {
    throw InputError(in_quotes(text) +
                     " has a decimal comma or a thousands separator; write a decimal point and "
                     "no commas, and put a list in [brackets]");
  }
  throw InputError(in_quotes(text) + " is not a finite number");
}

/// Takes the longest number off the front of `rest`.
std::optional<double> take_number(std::string_view& rest) {
  const std::size_t most = rest.find_first_not_of("0123456789+-.eEdD\u2212");
  for (std::size_t size = std::min({most, rest.size(), std::size_t{400}}); size > 0; --size) {
    if (const auto number = parse_real(rest.substr(0, size))) {
      // What is left of 1e999 or 1.2.3 is no unit.
      if (rest.find_first_of("0123456789.+-", size) == size) return std::nullopt;
      rest = trim(rest.substr(size));
      return number;
    }
  }
  return std::nullopt;
}

std::optional<Symbol> find_symbol(std::string_view name) {
  for (const auto& [prefix, scale] : prefixes) {
    for (Symbol symbol : symbols) {
      if (starts_with(name, prefix) && name.substr(prefix.size()) == symbol.name &&
          (prefix.empty() || symbol.takes_prefix)) {
        symbol.factor *= scale;
        return symbol;
      }
    }
  }
  return std::nullopt;
}

/// Multiplies by a factor such as `mm`, `m^2`, `m3` or `s-1`, raised to `sign`.
bool multiply(Quantity& quantity, std::string_view factor, double sign) {
  const std::size_t end = std::min(factor.find_first_of("^-0123456789"), factor.size());
  const auto symbol = find_symbol(factor.substr(0, end));
  std::string_view exponent = end == factor.size() ? "1" : factor.substr(end);
  if (exponent.front() == '^') exponent.remove_prefix(1);
  const auto number = parse_real(exponent);
  if (!symbol || !number) return false;
  const double power = sign * *number;
  quantity.value *= std::pow(symbol->factor, power);
  quantity.unit->length += power * symbol->kind.length;
  quantity.unit->time += power * symbol->kind.time;
  quantity.unit->mass += power * symbol->kind.mass;
  return true;
}

Quantity with_unit(double number, std::string_view unit) {
  std::string plain(unit);
  for (const auto& [from, to] :
       {std::pair{"\u00B7", " "}, std::pair{"\u22C5", " "}, std::pair{"\u00B2", "^2"},
        std::pair{"\u00B3", "^3"}, std::pair{"**", "^"}, std::pair{"Pa.s", "Pa s"},
        std::pair{"Pas", "Pa s"}, std::pair{"/", " / "}}) {
    plain = replace_all(plain, from, to);
  }
  if (unit.back() == '/') throw InputError(in_quotes(unit) + " lacks a unit after its slash");
  Quantity quantity{number, Dimension{}};
  double sign = 1;  // all that follows a slash divides
  for (const std::string_view factor : split(plain, " \t*()")) {
    if (factor == "/") {
      sign = -1;
    } else if (factor != "1" && !multiply(quantity, factor, sign)) {
      throw InputError(in_quotes(factor) +
                       " is not a known unit; units are case-sensitive, and built from m, s, g, N, "
                       "J, K, Pa, P, St and L with the prefixes k, c, m, u, n, p and f");
    }
  }
  return quantity;
}

std::optional<double> seconds_in(const std::string& unit) {
  for (const auto& [names, seconds] :
       {std::pair{"s sec secs second seconds", 1.0}, std::pair{"m min mins minute minutes", 60.0},
        std::pair{"h hr hrs hour hours", 3600.0}, std::pair{"d day days", 86400.0},
        std::pair{"ms", 1e-3}}) {
    if (is_among(unit, names)) return seconds;
  }
  return std::nullopt;
}

/// [days-]hours:minutes:seconds. Two fields could be hours or minutes, so they are refused.
std::optional<double> clock_duration(std::string_view text) {
  const auto fields = split(text, "-:");
  const bool days = text.find('-') < text.find(':') && text.front() != '-';
  if (fields.size() != (days ? 4U : 3U) ||
      std::count(text.begin(), text.end(), '-') != (days ? 1 : 0)) {
    return std::nullopt;
  }
  constexpr std::array<double, 4> seconds{86400, 3600, 60, 1};
  double total = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto number = parse_real(fields[i]);
    if (!number) return std::nullopt;
    total += *number * seconds[i + (days ? 0 : 1)];
  }
  return total;
}

std::optional<double> spelled_duration(std::string_view rest) {
  double total = 0;
  do {
    const std::size_t end = std::min(rest.find_first_not_of("0123456789."), rest.size());
    const auto number = parse_real(rest.substr(0, end));
    const std::size_t next = std::min(rest.find_first_of(digits, end), rest.size());
    const auto unit = seconds_in(lower_case(trim(rest.substr(end, next - end))));
    if (!number || !unit) return std::nullopt;
    total += *number * *unit;
    rest.remove_prefix(next);
  } while (!rest.empty());
  return total;
}

}  // namespace

Quantity parse_quantity(std::string_view text) {
  if (const auto plain = parse_real(text)) return {*plain, std::nullopt};
  std::string_view rest = trim(text);
  auto number = take_number(rest);
  if (number && starts_with(rest, "/")) {
    std::string_view after = trim(rest.substr(1));
    if (const auto divisor = take_number(after)) {
      *number /= *divisor;
      rest = after;
    }
  }
  const bool more_digits = rest.find_first_of(digits) == 0 && !starts_with(rest, "1/");
  if (!number || more_digits || rest.find_first_of("_eE") == 0 ||
      rest.find(',') != std::string_view::npos) {
    not_a_number(text);
  }
  const Quantity quantity = rest.empty() ? Quantity{*number, {}} : with_unit(*number, rest);
  if (!std::isfinite(quantity.value)) not_a_number(text);
  return quantity;
}

double parse_angle(std::string_view text) {
  std::string_view rest = trim(text);
  const auto number = take_number(rest);
  if (!number || rest.find(',') != std::string_view::npos) not_a_number(text);
  const std::string unit = lower_case(rest);
  if (unit == "rad") return *number * 180 / pi;
  if (unit.empty() || unit == "deg" || unit == "degrees" || unit == "\u00B0") return *number;
  throw InputError(in_quotes(text) + " is not an angle; write degrees, such as 60");
}

double parse_duration(std::string_view text) {
  text = trim(text);
  if (text.find(',') != std::string_view::npos) not_a_number(text);
  // In `1d12` the d may mean days or an exponent.
  const bool has_d = text.find_first_of("dD") != std::string_view::npos;
  auto seconds = has_d ? std::nullopt : parse_real(text);
  if (!seconds) seconds = spelled_duration(text);
  if (!seconds) seconds = clock_duration(text);
  if (seconds) return *seconds;
  throw InputError(in_quotes(text) +
                   " is not a duration; write it as 90s, 30min, 2h, 1d 12h or 02:30:00");
}

double lattice_unit(const Units& units, const Dimension& kind) {
  return std::pow(units.spacing, kind.length + 3 * kind.mass) *
         std::pow(units.time_step, kind.time) * std::pow(units.density, kind.mass);
}

}  // namespace kolloid::detail
