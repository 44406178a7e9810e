#include "kolloid/analysis/structure/volume.hpp"

#include <algorithm>
#include <cmath>

#include "kolloid/analysis/structure/network.hpp"
#include "kolloid/core/slabs.hpp"

namespace kolloid::detail {
namespace {

/// Nearer to 1, single precision no longer tells depths apart.
constexpr double purest = 0.99999;

void fill_particles(Volume& volume) {
  const SiteBox& box = volume.box;
  Network network(box);
  std::vector<float> sources(box.count());
  box.for_sites([&](const Index& site, std::int64_t at) {
    for (int face = 0; face < 6 && volume.solid[at] == 2; ++face) {
      const std::int64_t next = box.neighbour(site, face / 2, face % 2 == 0 ? -1 : 1);
      if (next < 0 || next == at) continue;
      if (volume.solid[next] == 2 && face % 2 == 1) network.ahead[face / 2][at] = 1;
      if (volume.solid[next] != 0) continue;
      network.ground[at] += 1;
      sources[at] += volume.level[next];
    }
  });
  const std::vector<float> inside =
      solve_network(std::move(network), std::move(sources),
                    [](double gain, double total) { return gain < 1e-9 * total; });
  box.for_sites([&](const Index&, std::int64_t at) {
    if (volume.solid[at] == 2) volume.level[at] = inside[at];
  });
}

void continue_into_geometry(Volume& volume) {
  const SiteBox& box = volume.box;
  std::vector<std::uint8_t> known(box.count());
  box.for_sites([&](const Index&, std::int64_t at) { known[at] = volume.solid[at] != 1; });
  for (int layer = 0; layer < 2; ++layer) {
    const std::vector<std::uint8_t> before = known;
    box.for_sites([&](const Index& site, std::int64_t at) {
      float sum = 0;
      float count = 0;
      for (int face = 0; face < 6 && before[at] == 0; ++face) {
        const std::int64_t next = box.neighbour(site, face / 2, face % 2 == 0 ? -1 : 1);
        if (next < 0 || before[next] == 0) continue;
        sum += volume.level[next];
        count += 1;
      }
      if (count == 0) return;
      volume.level[at] = sum / count;
      known[at] = 1;
    });
  }
}

}  // namespace

Volume::Volume(const SiteBox& sites, const std::function<Fields(const Box&)>& read)
    : box(sites), level(sites.count()), solid(sites.count()) {
  for_each_slab(box.size, [&](const Box& slab) {
    const Fields fields = read(slab);
    const auto first = box.index(slab.low);
    std::copy(fields.phase.begin(), fields.phase.end(), level.begin() + first);
    std::copy(fields.solid.begin(), fields.solid.end(), solid.begin() + first);
  });
  const auto count = [&](int kind) { return std::count(solid.begin(), solid.end(), kind); };
  purity = box.sum([&](const Index&, std::int64_t at) {
    const double phase = solid[at] == 0 ? std::clamp<double>(level[at], -purest, purest) : 0;
    level[at] = static_cast<float>(0.5 * std::log((1 + phase) / (1 - phase)));
    return std::abs(phase);
  });
  purity /= static_cast<double>(std::max<std::int64_t>(count(0), 1));
  if (count(2) > 0) fill_particles(*this);
  if (count(1) > 0) continue_into_geometry(*this);
}

}  // namespace kolloid::detail
