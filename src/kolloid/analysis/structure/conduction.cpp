#include "kolloid/analysis/structure/conduction.hpp"

#include <algorithm>
#include <cmath>

#include "kolloid/analysis/structure/network.hpp"

namespace kolloid::detail {

// The flux is the least value of the dissipation, over the potential's departures from the
// gradient.
double conduction(const SiteBox& box, const std::vector<std::uint8_t>& open, int axis,
                  int most_rounds) {
  if (std::find(open.begin(), open.end(), 1) == open.end()) return 0;
  Network network(box);
  std::vector<float> sources(box.count());
  const double at_first = box.sum([&](const Index& site, std::int64_t at) {
    double dissipation = 0;
    for (int along = 0; along < 3 && open[at] != 0; ++along) {
      const std::int64_t next = box.neighbour(site, along, 1);
      if (next >= 0 && next != at && open[next] != 0) network.ahead[along][at] = 1;
    }
    for (int step = -1; step <= 1 && open[at] != 0; step += 2) {
      const std::int64_t next = box.neighbour(site, axis, step);
      if (next >= 0 && open[next] == 0) continue;
      if (next < 0) network.ground[at] += 2;  // a face, half a site away, holds the potential
      sources[at] += static_cast<float>(step);
      dissipation += 0.5;
    }
    return dissipation;
  });
  const auto tolerance = [&](double power) {
    return 3e-4 * std::max(at_first - power, 0.0) + 1e-7 * at_first;
  };
  const auto solution =
      solve_network(std::move(network), std::move(sources), tolerance, most_rounds);
  if (!solution) return NAN;
  const double least = at_first - solution->power;
  return least > 1e-5 * at_first ? least : 0;  // or no path leads through
}

}  // namespace kolloid::detail
