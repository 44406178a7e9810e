#include "kolloid/analysis/structure/morphology.hpp"

#include <algorithm>
#include <cmath>

#include "kolloid/analysis/structure/conduction.hpp"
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
        if (!sample.in_particle && !sample.rough && sample.area > 0) visit(sample);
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
  double clear = 0;
  for (const std::vector<Sample>& plane : surface.planes) {
    for (const Sample& sample : plane) {
      result.area += sample.area;
      if (sample.rough) continue;
      clear += sample.area;
      result.mean_curvature += double{sample.area} * sample.mean;
      result.gaussian_curvature += double{sample.area} * sample.gaussian;
    }
  }
  result.mean_curvature /= clear;
  result.gaussian_curvature /= clear;
  const auto open = static_cast<double>(volume.box.count() -
                                        std::count(volume.solid.begin(), volume.solid.end(), 1));
  for (int axis = 0; axis < 3; ++axis)
    result.lengths[axis] = open / static_cast<double>(surface.crossings[axis]);
  result.mean = distribution_of(surface, &Sample::mean);
  result.gaussian = distribution_of(surface, &Sample::gaussian);
}

Morphology::Side measure_side(const Volume& fluids, const Domains& domains, int colour) {
  const SiteBox& box = fluids.box;
  Morphology::Side side;
  double volume = 0;
  for (const Domains::One& domain : domains.all) {
    if (domain.colour != colour) continue;
    const auto sites = static_cast<double>(domain.sites);
    ++side.domains;
    volume += sites;
    side.spans = std::max(side.spans, domain.spans);
    if (!domain.is_drop) continue;
    side.in_drops += sites;
    ++side.drops[static_cast<int>(2 * radius_of(domain, box.size))];
  }
  side.in_drops /= volume;
  const auto flux = [&](int axis, bool through_particles) {
    std::vector<std::uint8_t> open(box.count());
    box.for_sites([&](const Index&, std::int64_t at) {
      const Domains::One& domain = domains.all[domains.of_site[at]];
      open[at] = domain.colour == colour && domain.passes[axis] &&
                 (through_particles || fluids.solid[at] == 0);
    });
    return conduction(box, open, axis);
  };
  const double fluid = box.sum([&](const Index&, std::int64_t at) {
    return fluids.solid[at] == 0 && fluids.colour(at) == colour ? 1 : 0;
  });
  double mean_flux = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double whole = flux(axis, true);
    mean_flux += whole / 3;
    side.tortuosities[axis] = fluid / (fluid < volume ? flux(axis, false) : whole);
  }
  side.tortuosity = volume / mean_flux;
  return side;
}

}  // namespace

Morphology measure_morphology(const Volume& volume, const Domains& domains,
                              const Interface& surface) {
  Morphology result;
  measure_interface(volume, surface, result);
  result.euler_characteristic = euler_characteristic(volume);
  const bool closed = volume.box.is_endless(0) && volume.box.is_endless(1) &&
                      volume.box.is_endless(2) &&
                      std::find(volume.solid.begin(), volume.solid.end(), 1) == volume.solid.end();
  // Gauss and Bonnet's theorem needs no differences, which are rough at the contact lines.
  if (closed && result.area > 0)
    result.gaussian_curvature =
        4 * pi * static_cast<double>(result.euler_characteristic) / result.area;
  result.red = measure_side(volume, domains, 1);
  result.blue = measure_side(volume, domains, -1);
  return result;
}

}  // namespace kolloid::detail
