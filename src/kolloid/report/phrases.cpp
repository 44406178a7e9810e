#include "kolloid/report/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kolloid::detail {

std::string counted(double count, const char* one, const char* several) {
  if (count == 0) return fmt::format("no {}", one);
  return fmt::format("{:.0f} {}", count, count == 1 ? one : several);
}

std::string change_text(double ratio) {
  const double percent = 100 * (ratio - 1);
  if (std::abs(percent) < 0.05) return "has not changed";
  return fmt::format("has {} by {:.1f} %", percent > 0 ? "grown" : "fallen", std::abs(percent));
}

std::string with_error(double value, double error) {
  const double first = std::floor(std::log10(std::abs(value)));
  const double last = std::min(std::floor(std::log10(error)), 0.0);
  const double digits = std::isnan(first - last) ? 4 : std::clamp(first - last + 1, 1.0, 4.0);
  return fmt::format("{:.{}g} ± {:.{}g}", value + 0.0, static_cast<int>(digits), error,
                     error < 9.5 ? 1 : 3);
}

}  // namespace kolloid::detail
