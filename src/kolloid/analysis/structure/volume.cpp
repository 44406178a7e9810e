#include "kolloid/analysis/structure/volume.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "kolloid/analysis/structure/network.hpp"
#include "kolloid/core/slabs.hpp"

namespace kolloid::detail {
namespace {

/// Nearer to 1, single precision no longer tells depths apart.
constexpr double purest = 0.99999;

float level_of(double phase) {
  return static_cast<float>(std::atanh(std::clamp(phase, -purest, purest)));
}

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
  const auto inside = solve_network(
      std::move(network), std::move(sources), [](double power) { return 1e-8 * power; }, 2000);
  if (!inside)
    throw std::runtime_error(
        "the fluids cannot be continued through the particles, since the solver does not converge");
  box.for_sites([&](const Index&, std::int64_t at) {
    if (volume.solid[at] == 2) volume.level[at] = inside->potentials[at];
  });
}

/// Whether the phase mostly jumps from one pure fluid to the other, as in a segmented image.
bool is_sharp(const Volume& volume) {
  constexpr float jump = 4;  // of the level; a run's own interface has under 1
  return volume.box.sum([&](const Index& site, std::int64_t at) {
    int votes = 0;
    for (int axis = 0; axis < 3 && volume.solid[at] == 0; ++axis) {
      const std::int64_t next = volume.box.neighbour(site, axis, 1);
      if (next < 0 || volume.solid[next] != 0 || volume.colour(at) == volume.colour(next)) continue;
      votes += std::abs(volume.level[at] - volume.level[next]) > jump ? 1 : -1;
    }
    return votes;
  }) > 0;
}

/// The level of the colours after a blur with a variance of 2 along each axis.
std::vector<float> blurred_level(const Volume& volume) {
  const SiteBox& box = volume.box;
  std::vector<float> phase(box.count());
  std::vector<float> before(box.count());
  box.for_sites(
      [&](const Index&, std::int64_t at) { phase[at] = static_cast<float>(volume.colour(at)); });
  for (int pass = 0; pass < 3 * 4; ++pass) {
    std::swap(phase, before);
    box.for_sites([&](const Index& site, std::int64_t at) {
      const auto beside = [&](int step) {
        const std::int64_t next = box.neighbour(site, pass % 3, step);
        return before[next < 0 || volume.solid[next] == 1 ? at : next];
      };
      phase[at] = 0.5F * before[at] + 0.25F * (beside(-1) + beside(1));
    });
  }
  box.for_sites([&](const Index&, std::int64_t at) { phase[at] = level_of(phase[at]); });
  return phase;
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
    const double phase = solid[at] == 0 ? std::clamp<double>(level[at], -1, 1) : 0;
    level[at] = level_of(phase);
    return std::abs(phase);
  });
  purity /= static_cast<double>(std::max<std::int64_t>(count(0), 1));
  if (count(2) > 0) fill_particles(*this);
  if (is_sharp(*this)) blurred = blurred_level(*this);
}

}  // namespace kolloid::detail
