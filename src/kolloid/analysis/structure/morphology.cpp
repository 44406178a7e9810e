#include "kolloid/analysis/structure/morphology.hpp"

#include <algorithm>
#include <cmath>

#include "kolloid/analysis/structure/network.hpp"
#include "kolloid/core/constants.hpp"

namespace kolloid::detail {
namespace {

using Sample = Interface::Sample;

/// In 60 bins over all but the outermost 1 % at each end.
Morphology::Distribution distribution_of(const Interface& surface, float Sample::*curvature) {
  constexpr int bins = 60;
  const auto for_samples = [&](const auto& visit) {
    for (const std::vector<Sample>& plane : surface.planes) {
      for (const Sample& sample : plane) {
        if (!sample.in_particle && sample.area > 0) visit(sample);
      }
    }
  };
  std::vector<float> values;
  double area = 0;
  for_samples([&](const Sample& sample) {
    values.push_back(sample.*curvature);
    area += sample.area;
  });
  if (values.empty()) return {};
  const auto ranked = [&](std::size_t rank) {
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(rank);
    std::nth_element(values.begin(), place, values.end());
    return double{*place};
  };
  const double low = ranked(values.size() / 100) - 1e-6;
  const double width = (ranked(values.size() - 1 - values.size() / 100) + 1e-6 - low) / bins;
  Morphology::Distribution result{{}, std::vector<double>(bins)};
  for (int n = 0; n < bins; ++n) result.values.push_back(low + (n + 0.5) * width);
  for_samples([&](const Sample& sample) {
    const double place = (sample.*curvature - low) / width;
    if (place >= 0 && place < bins)
      result.densities[static_cast<int>(place)] += sample.area / (area * width);
  });
  return result;
}

void measure_interface(const Volume& volume, const Interface& surface, Morphology& result) {
  for (const std::vector<Sample>& plane : surface.planes) {
    for (const Sample& sample : plane) {
      result.area += sample.area;
      result.mean_curvature += double{sample.area} * sample.mean;
      result.gaussian_curvature += double{sample.area} * sample.gaussian;
    }
  }
  result.mean_curvature /= result.area;
  result.gaussian_curvature /= result.area;
  const auto open = static_cast<double>(volume.box.count() -
                                        std::count(volume.solid.begin(), volume.solid.end(), 1));
  for (int axis = 0; axis < 3; ++axis)
    result.lengths[axis] = open / static_cast<double>(surface.crossings[axis]);
  result.mean = distribution_of(surface, &Sample::mean);
  result.gaussian = distribution_of(surface, &Sample::gaussian);
}

/// The flux through one colour under a unit mean gradient along an axis, summed over the sites. It
/// is the least value of the dissipation, over the potential's departures from that gradient.
double conduction(const SiteBox& box, const Domains& domains, int colour, int axis) {
  std::vector<std::uint8_t> open(box.count());
  const double sites = box.sum([&](const Index&, std::int64_t at) {
    const Domains::One& domain = domains.all[domains.of_site[at]];
    return open[at] = domain.colour == colour && domain.passes[axis] ? 1 : 0;
  });
  if (sites == 0) return 0;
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
  double least = at_first;
  solve_network(std::move(network), std::move(sources), [&](double gain, double total) {
    least = at_first - total;
    return gain < 1e-4 * least + 1e-7 * at_first;
  });
  return least > 1e-5 * at_first ? least : 0;  // or it is joined only through diagonals
}

Morphology::Side measure_side(const SiteBox& box, const Domains& domains, int colour) {
  Morphology::Side side;
  double volume = 0;
  for (const Domains::One& domain : domains.all) {
    if (domain.colour != colour) continue;
    const auto sites = static_cast<double>(domain.sites);
    ++side.domains;
    volume += sites;
    side.spans = std::max(side.spans, domain.spans);
    if (!is_drop(domain, box.size)) continue;
    side.in_drops += sites;
    ++side.drops[static_cast<int>(2 * std::cbrt(sites / sphere_volume(1)))];
  }
  side.in_drops /= volume;
  double flux = 0;
  for (int axis = 0; axis < 3; ++axis) flux += conduction(box, domains, colour, axis) / 3;
  side.tortuosity = volume / flux;
  return side;
}

}  // namespace

Morphology measure_morphology(const Volume& volume, const Domains& domains,
                              const Interface& surface) {
  Morphology result;
  measure_interface(volume, surface, result);
  result.euler_characteristic = euler_characteristic(volume);
  const bool closed = volume.box.periodic == std::array{true, true, true} &&
                      std::find(volume.solid.begin(), volume.solid.end(), 1) == volume.solid.end();
  // Gauss and Bonnet's theorem needs no differences, which are rough at the contact lines.
  if (closed && result.area > 0)
    result.gaussian_curvature =
        4 * pi * static_cast<double>(result.euler_characteristic) / result.area;
  result.red = measure_side(volume.box, domains, 1);
  result.blue = measure_side(volume.box, domains, -1);
  return result;
}

}  // namespace kolloid::detail
