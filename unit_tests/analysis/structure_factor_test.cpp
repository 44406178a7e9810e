#include "kolloid/analysis/structure_factor.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <complex>

#include "kolloid/core/random.hpp"
#include "support/cases.hpp"

namespace kolloid::test {
namespace {

using detail::StructureFactor;
using Phase = std::function<double(const Index&)>;

StructureFactor of(
    const Index& size, const Phase& phase,
    const std::function<int(const Index&)>& solid = [](const Index&) { return 0; }) {
  return detail::structure_factor(size, [&](const Box& box) {
    Fields fields;
    for_each_site(box, [&](const Index& site, std::size_t) {
      fields.solid.push_back(solid(site));
      fields.phase.push_back(solid(site) != 0 ? 7 : phase(site));
    });
    return fields;
  });
}

double noise(const Index& site) {
  return 2 * detail::uniform(3, detail::RandomStream::fill, offset_of(site, {99, 99, 99})) - 1;
}

/// Red and blue layers along `axis`, with the model's profile between them.
Phase stripes(int axis, double period) {
  return [=](const Index& site) {
    return std::tanh(0.563 * (period / 4 - std::abs(std::remainder(site[axis] + 0.2, period))));
  };
}

TEST(StructureFactor, AWaveGivesItsWavelengthInAnyBoxAndDirection) {
  const std::vector<std::pair<Index, Index>> waves{
      {{32, 32, 32}, {0, 0, 4}},  {{45, 14, 27}, {3, 0, 0}},  {{45, 14, 27}, {0, 2, 0}},
      {{45, 14, 27}, {2, -1, 3}}, {{1, 1, 50}, {0, 0, 7}},    {{30, 1, 21}, {1, 0, 2}},
      {{8, 9, 5}, {4, 0, 0}},     {{130, 100, 90}, {1, 2, 5}}};
  for (const auto& [size, cycles] : waves) {
    Vector k;
    for (int a = 0; a < 3; ++a) k[a] = 2 * pi * cycles[a] / size[a];
    const StructureFactor found = of(size, [&](const Index& at) {
      return 0.3 + 0.5 * std::cos(k[0] * at[0] + k[1] * at[1] + k[2] * at[2] + 0.4);
    });
    const double wavelength = 2 * pi / std::hypot(k[0], k[1], k[2]);
    EXPECT_NEAR(found.length, wavelength, 1e-9) << testing::PrintToString(size);  // round-off
    EXPECT_NEAR(found.peak_length, wavelength, 1e-9) << testing::PrintToString(size);
  }
}

TEST(StructureFactor, StripesGiveTheirPeriod) {
  for (int axis = 0; axis < 3; ++axis) {
    for (const double period : {8, 16, 24}) {
      Index size{40, 33, 36};
      size[axis] = 48;
      const StructureFactor found = of(size, stripes(axis, period));
      // Flat-topped stripes have harmonics, which shorten the first moment.
      EXPECT_NEAR(found.length / period, 1, 0.015) << axis << ' ' << period;
      EXPECT_NEAR(found.peak_length, period, 1e-9);
    }
  }
  EXPECT_NEAR(of({1, 1, 96}, stripes(2, 48)).peak_length, 48, 1e-9);
}

TEST(StructureFactor, SolidsAreMasked) {
  constexpr Index size{48, 48, 48};
  const auto solid = [&](const Index& at) {
    return at[0] < 2 ? 1 : distance(centre_of(at), {20, 20, 20}, size) < 6 ? 2 : 0;
  };
  // The holes scatter a little, at all k.
  EXPECT_NEAR(of(size, stripes(1, 16), solid).length / 16, 1, 0.02);
  EXPECT_EQ(of(
                size, [](const Index&) { return -1; }, solid)
                .length,
            INFINITY);
  EXPECT_EQ(of({4, 4, 4}, noise, [](const Index&) { return 1; }).length, INFINITY);
  EXPECT_EQ(of({1, 1, 1}, noise).peak_length, INFINITY);
}

TEST(StructureFactor, AgreesWithAPlainSumOverAllWaveVectors) {
  for (const Index& size : {Index{6, 9, 5}, Index{7, 4, 10}}) {
    const Box box{{}, size};
    const int longest = std::max(size[1], size[2]);
    std::vector<double> sums(20), counts(20);
    for_each_site(box, [&](const Index& mode, std::size_t) {
      Vector k;
      for (int a = 0; a < 3; ++a) k[a] = 2 * pi * std::remainder(mode[a], size[a]) / size[a];
      std::complex<double> sum;
      for_each_site(box, [&](const Index& at, std::size_t) {
        sum += noise(at) * std::polar(1.0, k[0] * at[0] + k[1] * at[1] + k[2] * at[2]);
      });
      // The small term settles ties between two shells as the library does.
      const auto shell = std::lround(std::hypot(k[0], k[1], k[2]) * longest / (2 * pi) + 1e-9);
      sums[shell] += std::norm(sum) / static_cast<double>(box.volume());
      ++counts[shell];
    });
    const StructureFactor found = of(size, noise);
    ASSERT_EQ(found.shells.size(), 5U);
    for (std::size_t i = 0; i < 5; ++i) {
      EXPECT_EQ(found.shells[i].modes, counts[i + 1]);
      EXPECT_NEAR(found.shells[i].value, sums[i + 1] / counts[i + 1], 1e-12);  // round-off
    }
  }
}

TEST(StructureFactor, NoiseIsFlatAtItsVariance) {
  const StructureFactor found = of({40, 48, 44}, noise);
  for (const StructureFactor::Shell& shell : found.shells) {
    // Four standard errors; a mode and its opposite are one draw.
    EXPECT_NEAR(3 * shell.value, 1, 4 * std::sqrt(2.0 / static_cast<double>(shell.modes)));
  }
  EXPECT_NEAR(found.length, 4, 0.3);  // the mean k is pi / 2
}

}  // namespace
}  // namespace kolloid::test
