#pragma once

#include <string>
#include <vector>

namespace kolloid::detail {

struct Curve {
  std::string name;  ///< for the legend; may be empty
  std::vector<double> x;
  std::vector<double> y;
};

struct Plot {
  /// Bars stand side by side in bins of even width, whose middles are the x.
  enum class Style { lines, dotted_lines, bars };

  std::string title;
  std::string x_label;
  std::vector<Curve> curves;
  bool logarithmic = false;  ///< both axes
  Style style = Style::lines;
};

/// An <svg> element. Points that the axes cannot show, such as infinite ones, leave a break in the
/// line. A curve of any length takes a few kilobytes, and keeps its extremes.
std::string draw_plot(const Plot& plot);

}  // namespace kolloid::detail
