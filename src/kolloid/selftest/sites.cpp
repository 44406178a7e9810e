#include "kolloid/selftest/sites.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kolloid/case/case_file.hpp"
#include "kolloid/core/random.hpp"

namespace kolloid::detail::selftest {

Case small_case(const std::string& text) {
  return read_case_text(text, "selftest", {"run.steps=1"});
}

Site rough(const Index& site) {
  const auto noise = [&](int component) {
    const std::size_t index = 5 * offset_of(site, {100, 100, 100}) + component;
    return 2 * uniform(7, RandomStream::fill, index) - 1;
  };
  return {1 + 0.02 * noise(0), 0.9 * noise(1), {0.03 * noise(2), 0.03 * noise(3), 0.03 * noise(4)}};
}

Geometry voxels(const std::function<bool(const Index&)>& solid) {
  Geometry geometry;
  geometry.solid = {255};
  geometry.labels = [solid](const Box& box) {
    std::vector<std::uint8_t> labels(box.volume());
    for_each_site(box, [&](const Index& at, std::size_t i) { labels[i] = solid(at) ? 255 : 0; });
    return labels;
  };
  return geometry;
}

void start_from(Case& settings, const std::function<Site(const Index&)>& site) {
  settings.fluid.initial.fields = [site, two = settings.fluid.two_fluids()](const Box& box) {
    Fields fields;
    for_each_site(box, [&](const Index& at, std::size_t) {
      const Site here = site(at);
      fields.density.push_back(here.density);
      if (two) fields.phase.push_back(here.phase);
      fields.velocity.insert(fields.velocity.end(), here.velocity.begin(), here.velocity.end());
    });
    return fields;
  };
}

void for_each_site(const Box& box, const std::function<void(const Index&, std::size_t)>& visit) {
  std::size_t offset = 0;
  for (int z = box.low[2]; z < box.high[2]; ++z) {
    for (int y = box.low[1]; y < box.high[1]; ++y) {
      for (int x = box.low[0]; x < box.high[0]; ++x) visit({x, y, z}, offset++);
    }
  }
}

Vector centre_of(const Index& site) { return {site[0] + 0.5, site[1] + 0.5, site[2] + 0.5}; }

std::size_t offset_of(const Index& site, const Index& size) {
  return (static_cast<std::size_t>(site[2]) * size[1] + site[1]) * size[0] + site[0];
}

double max_difference(const std::vector<double>& a, const std::vector<double>& b) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (a.size() != b.size()) return infinity;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!std::isfinite(a[i] - b[i])) return infinity;
    largest = std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

double max_difference(const Vector& a, const Vector& b) {
  return max_difference(std::vector(a.begin(), a.end()), std::vector(b.begin(), b.end()));
}

}  // namespace kolloid::detail::selftest
