#include "kolloid/analysis/structure/conduction.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace kolloid::detail {
namespace {

/// A thread, one site wide, that winds to and fro across x on its way along it.
TEST(Conduction, AWindingThreadIsOneResistorOrElseNoNumber) {
  const SiteBox box{{48, 48, 1}};
  std::vector<std::uint8_t> open(box.count());
  const double length = box.sum([&](const Index& site, std::int64_t at) {
    const auto [x, y, z] = site;
    return open[at] = y < 47 && (x % 2 == 0 || y == (x % 4 == 1 ? 46 : 0));
  });
  // The potential falls by 48 around the loop. The solver's tolerance is 3e-4.
  EXPECT_NEAR(conduction(box, open, 0) * length / (48 * 48), 1, 1e-3);
  EXPECT_EQ(conduction(box, open, 1), 0);
  EXPECT_TRUE(std::isnan(conduction(box, open, 0, 4)));
}

}  // namespace
}  // namespace kolloid::detail
