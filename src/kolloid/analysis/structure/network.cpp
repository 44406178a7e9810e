#include "kolloid/analysis/structure/network.hpp"

#include <algorithm>
#include <cmath>

namespace kolloid::detail {
namespace {

using Values = std::vector<float>;

/// Merges blocks of 2 x 2 x 2 sites. Their conductors add up, but are twice as long.
Network coarsened(const Network& fine) {
  SiteBox box = fine.box;
  for (int& side : box.size) side = (side + 1) / 2;
  Network coarse(box);
  for_each_on_host(box.size[2], 2 * fine.box.plane(), [&](std::int64_t layer) {
    for (int z = 2 * static_cast<int>(layer);
         z < std::min<std::int64_t>(2 * layer + 2, fine.box.size[2]); ++z) {
      fine.box.for_plane(z, [&](const Index& site, std::int64_t at) {
        const std::int64_t block = box.index({site[0] / 2, site[1] / 2, z / 2});
        coarse.ground[block] += 0.55F * fine.ground[at];
        for (int axis = 0; axis < 3; ++axis) {
          const bool leaves = site[axis] % 2 == 1 || site[axis] + 1 == fine.box.size[axis];
          if (leaves && box.size[axis] > 1)
            coarse.ahead[axis][block] += 0.55F * fine.ahead[axis][at];
        }
      });
    }
  });
  return coarse;
}

class Level {
 public:
  explicit Level(Network network)
      : box_(network.box), ahead_(std::move(network.ahead)), total_(std::move(network.ground)) {
    box_.periodic = {true, true, true};
    box_.for_sites([&](const Index& site, std::int64_t at) {
      for (int axis = 0; axis < 3; ++axis)
        total_[at] += ahead_[axis][at] + ahead_[axis][box_.neighbour(site, axis, -1)];
    });
  }

  [[nodiscard]] const SiteBox& box() const { return box_; }

  /// A step of damped Jacobi iteration.
  [[nodiscard]] float relaxed(std::int64_t at, float residual) const {
    return (total_[at] > 0 ? 0.8F : 0.0F) * residual / (total_[at] + 1e-20F);
  }

  /// Sets `out` to the currents that leave the sites of a row.
  void currents(const Values& potentials, int y, int z, float* out) const {
    const std::int64_t row = box_.index({0, y, z});
    const int width = box_.size[0];
    const float* const v = &potentials[row];
    const float* const along = &ahead_[0][row];
    for (int x = 0; x < width; ++x) out[x] = total_[row + x] * v[x];
    for (int x = 0; x + 1 < width; ++x) out[x] -= along[x] * v[x + 1];
    for (int x = 1; x < width; ++x) out[x] -= along[x - 1] * v[x - 1];
    out[width - 1] -= along[width - 1] * v[0];
    out[0] -= along[width - 1] * v[width - 1];
    for (const int axis : {1, 2}) {
      const std::int64_t after = box_.neighbour({0, y, z}, axis, 1);
      const std::int64_t before = box_.neighbour({0, y, z}, axis, -1);
      const Values& g = ahead_[axis];
      for (int x = 0; x < width; ++x)
        out[x] -= g[row + x] * potentials[after + x] + g[before + x] * potentials[before + x];
    }
  }

  /// Calls visit(y, z, first index, room for a row) for each row, and adds up what it returns. One
  /// thread has both planes of a coarser one.
  template <class Visit>
  double for_rows(const Visit& visit) const {
    return sum_on_host((box_.size[2] + 1) / 2, 2 * box_.plane(), [&](std::int64_t layer) {
      Values room(box_.size[0]);
      double sum = 0;
      for (int z = 2 * static_cast<int>(layer);
           z < std::min<std::int64_t>(2 * layer + 2, box_.size[2]); ++z) {
        for (int y = 0; y < box_.size[1]; ++y)
          sum += visit(y, z, box_.index({0, y, z}), room.data());
      }
      return sum;
    });
  }

 private:
  SiteBox box_;
  std::array<Values, 3> ahead_;
  Values total_;
};

float row_product(const float* a, const float* b, int count) {
  std::array<float, 8> parts{};
  int x = 0;
  for (; x + 8 <= count; x += 8) {
    for (int n = 0; n < 8; ++n) parts[n] += a[x + n] * b[x + n];
  }
  for (; x < count; ++x) parts[0] += a[x] * b[x];
  return ((parts[0] + parts[1]) + (parts[2] + parts[3])) +
         ((parts[4] + parts[5]) + (parts[6] + parts[7]));
}

class Multigrid {
 public:
  explicit Multigrid(Network network) {
    for (bool last = false; !last;) {
      last = network.box.count() == 1;
      Network coarser = coarsened(network);
      levels_.emplace_back(std::move(network));
      const std::int64_t count = levels_.back().box().count();
      const std::int64_t own = levels_.size() > 1 ? count : 0;
      scratch_.push_back({Values(own), Values(count), Values(own)});
      network = std::move(coarser);
    }
  }

  [[nodiscard]] const Level& finest() const { return levels_[0]; }

  /// Sets `result` to rough potentials for `sources`, and returns their product.
  double cycle(std::size_t n, const Values& sources, Values& result) {
    const Level& level = levels_[n];
    const int width = level.box().size[0];
    Values& guess = scratch_[n].guess;
    level.for_rows([&](int, int, std::int64_t row, float*) {
      for (std::int64_t at = row; at < row + width; ++at)
        guess[at] = level.relaxed(at, sources[at]);
      return 0;
    });
    if (n + 1 < levels_.size()) correct(n, sources, guess);
    return level.for_rows([&](int y, int z, std::int64_t row, float* currents) {
      level.currents(guess, y, z, currents);
      for (int x = 0; x < width; ++x)
        result[row + x] = guess[row + x] + level.relaxed(row + x, sources[row + x] - currents[x]);
      return row_product(&result[row], &sources[row], width);
    });
  }

 private:
  struct Scratch {
    Values sources, guess, result;
  };

  void correct(std::size_t n, const Values& sources, Values& guess) {
    const Level& level = levels_[n];
    const int width = level.box().size[0];
    const SiteBox& blocks = levels_[n + 1].box();
    Scratch& coarse = scratch_[n + 1];
    std::fill(coarse.sources.begin(), coarse.sources.end(), 0.0F);
    level.for_rows([&](int y, int z, std::int64_t row, float* currents) {
      level.currents(guess, y, z, currents);
      float* const sums = &coarse.sources[blocks.index({0, y / 2, z / 2})];
      for (int x = 0; x < width; ++x) sums[x / 2] += sources[row + x] - currents[x];
      return 0;
    });
    cycle(n + 1, coarse.sources, coarse.result);
    level.for_rows([&](int y, int z, std::int64_t row, float*) {
      const float* const change = &coarse.result[blocks.index({0, y / 2, z / 2})];
      for (int x = 0; x < width; ++x) guess[row + x] += change[x / 2];
      return 0;
    });
  }

  std::vector<Level> levels_;
  std::vector<Scratch> scratch_;
};

}  // namespace

Network::Network(const SiteBox& sites) : box(sites), ground(sites.count()) {
  for (Values& conductors : ahead) conductors.resize(sites.count());
}

std::optional<NetworkSolution> solve_network(Network network, std::vector<float> sources,
                                             const std::function<double(double)>& tolerance,
                                             int most_rounds) {
  Multigrid multigrid(std::move(network));
  const Level& level = multigrid.finest();
  const int width = level.box().size[0];
  Values potentials(sources.size());
  Values direction(sources.size());
  Values work(sources.size());
  std::vector<double> powers{0};  // after each round
  double last_size = 1;
  for (int round = 1; round <= most_rounds; ++round) {
    const double size = multigrid.cycle(0, sources, work);
    const auto keep = static_cast<float>(size / last_size);
    last_size = size;
    level.for_rows([&](int, int, std::int64_t row, float*) {
      for (std::int64_t at = row; at < row + width; ++at)
        direction[at] = work[at] + keep * direction[at];
      return 0;
    });
    const double stiffness = level.for_rows([&](int y, int z, std::int64_t row, float*) {
      level.currents(direction, y, z, &work[row]);
      return row_product(&direction[row], &work[row], width);
    });
    if (!std::isfinite(size + stiffness)) break;
    // Only round-off is left to solve for.
    if (size <= 1e-12 * powers.back() || stiffness <= 0)
      return NetworkSolution{std::move(potentials), powers.back()};
    const auto step = static_cast<float>(size / stiffness);
    level.for_rows([&](int, int, std::int64_t row, float*) {
      for (std::int64_t at = row; at < row + width; ++at) {
        potentials[at] += step * direction[at];
        sources[at] -= step * work[at];
      }
      return 0;
    });
    const double power = powers.emplace_back(powers.back() + step * size);
    const int before = round - std::max(3, round / 4);
    if (before >= 0 && power - powers[before] < tolerance(power))
      return NetworkSolution{std::move(potentials), power};
  }
  return std::nullopt;
}

}  // namespace kolloid::detail
