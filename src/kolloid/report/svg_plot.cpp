#include "kolloid/report/svg_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "kolloid/report/html.hpp"

namespace kolloid::detail {
namespace {

constexpr double left = 66, right = 362, top = 44, bottom = 212;
// Okabe and Ito's, which readers with any colour vision can tell apart.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};

/// Works on the logarithms of the values if it is logarithmic.
struct Axis {
  bool logarithmic = false;
  double low = std::numeric_limits<double>::infinity();
  double high = -low;

  [[nodiscard]] double of(double value) const { return logarithmic ? std::log10(value) : value; }
  [[nodiscard]] bool shows(double value) const { return std::abs(of(value)) < 1e300; }
  void include(double value) {
    low = std::min(low, of(value));
    high = std::max(high, of(value));
  }
  void widen(double share) {
    const bool flat = high - low < 1e-300;
    const double margin =
        flat ? (std::abs(low) > 1e-290 ? std::abs(low) / 10 : 1) : share * (high - low);
    low -= margin;
    high += margin;
  }
  [[nodiscard]] double share(double at) const { return (at - low) / (high - low); }

  /// Three to six round places.
  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> places;
    if (logarithmic && high - low < 2.5) {
      for (int decade = static_cast<int>(std::floor(low)); decade <= high; ++decade) {
        for (const double factor : {1.0, 2.0, 5.0}) {
          const double at = decade + std::log10(factor);
          if (at >= low && at <= high) places.push_back(at);
        }
      }
      return places;
    }
    const double rough = (high - low) / 5;
    double step = std::pow(10, std::floor(std::log10(rough)));
    step *= rough > 5 * step ? 10 : rough > 2 * step ? 5 : rough > step ? 2 : 1;
    if (logarithmic) step = std::max(step, 1.0);
    for (int i = 0; i < 7; ++i) {
      const double at = (std::ceil(low / step) + i) * step;
      if (at <= high + 1e-9 * step) places.push_back(at);
    }
    return places;
  }
  [[nodiscard]] std::string label(double at) const {
    return fmt::format("{:.7g}", logarithmic ? std::pow(10, at) : at + 0.0);
  }
};

class Frame {
 public:
  explicit Frame(const Plot& plot) : x_{plot.logarithmic}, y_{plot.logarithmic} {
    for (const Curve& curve : plot.curves) {
      for (std::size_t i = 0; i < curve.x.size(); ++i) {
        if (!shows(curve, i)) continue;
        x_.include(curve.x[i]);
        y_.include(curve.y[i]);
      }
    }
    if (empty()) return;
    if (plot.style == Plot::Style::bars) {
      const std::vector<double>& middles = plot.curves[0].x;
      bin_ = middles.size() > 1 ? middles[1] - middles[0] : 1;
      x_.low -= bin_;
      x_.high += bin_;
      y_.low = 0;
      y_.high = std::max(1.05 * y_.high, 4.0);  // so that the ticks are whole counts
      return;
    }
    if (plot.logarithmic) {
      y_.low =
          std::max(y_.low, y_.high - 12);  // anything lower is round-off, and is drawn at the foot
    } else if (y_.high > y_.low && y_.high - y_.low < 1e-3 * std::abs(y_.low)) {
      // A conserved quantity varies in digits that no label has room for.
      offset_ = y_.low;
      y_.high -= offset_;
      y_.low = 0;
    }
    x_.widen(plot.style == Plot::Style::dotted_lines ? 0.08 : 0);
    y_.widen(0.05);
  }

  [[nodiscard]] bool empty() const { return x_.low > x_.high; }

  [[nodiscard]] std::string grid() const {
    std::string svg;
    for (const double at : x_.ticks()) {
      svg += fmt::format(
          R"(<path d="M{0:.1f} {1}V{2}" stroke="#e4e4e4"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
          across(at), top, bottom, bottom + 15, x_.label(at));
    }
    for (const double at : y_.ticks()) {
      svg += fmt::format(
          R"(<path d="M{1} {0:.1f}H{2}" stroke="#e4e4e4"/><text x="{3}" y="{0:.1f}" dy="4" text-anchor="end">{4}</text>)",
          down(at), left, right, left - 5, y_.label(at));
    }
    if (offset_ != 0) {
      svg += fmt::format(R"(<text x="{}" y="{}">{:+.16g}</text>)", left, bottom + 32, offset_);
    }
    return svg;
  }

  [[nodiscard]] std::string line(const Curve& curve, const char* colour) const {
    std::string path;
    bool joined = false;
    const auto add = [&](std::size_t i) {
      const std::string point = fmt::format("{:.1f} {:.1f}", across(x_.of(curve.x[i])),
                                            down(std::max(y_.of(curve.y[i] - offset_), y_.low)));
      path += joined ? "L" + point : "M" + point + "h0";  // a lone point shows as a dot
      joined = true;
    };
    // Of each run of points, only the least and the greatest are drawn.
    const std::size_t run = curve.x.size() / 300 + 1;
    for (std::size_t start = 0; start < curve.x.size(); start += run) {
      std::vector<std::size_t> shown;
      for (std::size_t i = start; i < std::min(start + run, curve.x.size()); ++i) {
        if (shows(curve, i)) shown.push_back(i);
      }
      joined = joined && !shown.empty();
      if (shown.empty()) continue;
      const auto [least, most] = std::minmax_element(
          shown.begin(), shown.end(), [&](auto a, auto b) { return curve.y[a] < curve.y[b]; });
      add(std::min(*least, *most));
      if (least != most) add(std::max(*least, *most));
    }
    return fmt::format(
        R"(<path class="curve" d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round"/>)",
        path, colour, path.find('L') == std::string::npos ? 6 : 1.8);
  }

  [[nodiscard]] std::string dots(const Curve& curve, const char* colour) const {
    std::string svg;
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      if (!shows(curve, i)) continue;
      svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3" fill="{}"/>)",
                         across(x_.of(curve.x[i])),
                         down(std::max(y_.of(curve.y[i] - offset_), y_.low)), colour);
    }
    return svg;
  }

  /// Of the curve at `place` among `count`.
  [[nodiscard]] std::string bars(const Curve& curve, const char* colour, double place,
                                 double count) const {
    const double width = 0.9 * bin_ / count;
    std::string svg;
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      if (!(curve.y[i] > 0)) continue;
      const double start = curve.x[i] + (place - count / 2) * width;
      svg += fmt::format(
          R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)",
          across(start), down(curve.y[i]), std::max(across(start + width) - across(start), 1.0),
          bottom - down(curve.y[i]), colour);
    }
    return svg;
  }

 private:
  [[nodiscard]] bool shows(const Curve& curve, std::size_t i) const {
    return x_.shows(curve.x[i]) && y_.shows(curve.y[i]);
  }
  [[nodiscard]] double across(double at) const { return left + x_.share(at) * (right - left); }
  [[nodiscard]] double down(double at) const { return bottom - y_.share(at) * (bottom - top); }

  Axis x_, y_;
  double offset_ = 0;
  double bin_ = 0;
};

}  // namespace

std::string draw_plot(const Plot& plot) {
  const Frame frame(plot);
  std::string svg = fmt::format(
      R"(<svg viewBox="0 0 384 252" role="img" aria-label="{0}" font-size="11" fill="#333"><text x="{1}" y="18" font-size="14" font-weight="600">{0}</text>)",
      escape_html(plot.title), left);
  if (frame.empty()) {
    svg += R"(<text x="214" y="132" text-anchor="middle">no finite values</text>)";
  } else {
    svg += frame.grid();
    std::string legend;
    for (std::size_t i = 0; i < plot.curves.size(); ++i) {
      const char* colour = colours[i % colours.size()];
      const Curve& curve = plot.curves[i];
      if (plot.style == Plot::Style::dotted_lines) svg += frame.dots(curve, colour);
      svg += plot.style == Plot::Style::bars ? frame.bars(curve, colour, static_cast<double>(i),
                                                          static_cast<double>(plot.curves.size()))
                                             : frame.line(curve, colour);
      legend += fmt::format(R"(<tspan dx="{}" fill="{}">{}</tspan>)", i == 0 ? 0 : 10, colour,
                            escape_html(curve.name));
    }
    svg += fmt::format(R"(<text x="{}" y="36" font-weight="600">{}</text>)", left, legend);
  }
  svg += fmt::format(R"(<path d="M{} {}V{}H{}" fill="none" stroke="#333"/>)", left, top, bottom,
                     right);
  return svg + fmt::format(R"(<text x="{}" y="{}" text-anchor="end">{}</text></svg>)", right,
                           bottom + 32, escape_html(plot.x_label));
}

}  // namespace kolloid::detail
