#pragma once

#include <algorithm>
#include <functional>

#include "kolloid/core/types.hpp"

namespace kolloid::detail {

/// Visits a whole domain in the order of its sites, in boxes of about a million sites at most.
inline void for_each_slab(const Index& size, const std::function<void(const Box&)>& visit) {
  constexpr int most = 1 << 20;
  const int rows = std::clamp(most / size[0], 1, size[1]);
  const int planes = rows < size[1] ? 1 : std::clamp(most / size[0] / size[1], 1, size[2]);
  for (int z = 0; z < size[2]; z += planes) {
    for (int y = 0; y < size[1]; y += rows) {
      visit({{0, y, z}, {size[0], std::min(y + rows, size[1]), std::min(z + planes, size[2])}});
    }
  }
}

}  // namespace kolloid::detail
