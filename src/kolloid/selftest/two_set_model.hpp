#pragma once

#include <array>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail::selftest {

/// The colour-gradient model as the literature states it: one set of populations for each colour,
/// BGK collision with Guo's forcing, and streaming to a second grid, in a periodic box. It shares
/// no code with the kernels. One fluid is the same with no red.
class TwoSetModel {
 public:
  TwoSetModel(const Index& size, Fluid fluid, const Fields& start);
  void step();
  [[nodiscard]] Fields fields() const;

 private:
  using Populations = std::array<double, 19>;
  [[nodiscard]] std::size_t neighbour(const Index& site, int direction) const;

  Index size_;
  Fluid fluid_;
  std::vector<Populations> red_, blue_;
};

}  // namespace kolloid::detail::selftest
