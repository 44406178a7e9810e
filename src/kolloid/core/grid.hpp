#pragma once

#include <cstdint>

#include "kolloid/core/device.hpp"
#include "kolloid/core/types.hpp"
#include "kolloid/core/vec3.hpp"

namespace kolloid::detail {

/// Where a rank's sites lie in memory. Local coordinates run from 0 to size - 1, with one layer of
/// ghost sites around them. Each row starts on a cache line.
struct Grid {
  static constexpr int row_alignment = 16;

  Int3 origin;  ///< global coordinates of local site 0
  Int3 size;
  /// x is periodic and this rank holds all of it. Kernels then fill the x ghosts as they go.
  bool wraps_x;
  std::int64_t pitch;  ///< from row to row
  std::int64_t plane;  ///< from layer to layer

  Grid(const Box& box, bool wraps)
      : origin(to_triple(box.low)),
        size(to_triple(box.high) - origin),
        wraps_x(wraps),
        pitch(std::int64_t{(size.x + 1) / row_alignment + 1} * row_alignment),
        plane(pitch * (size.y + 2)) {}

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION std::int64_t step(const Int3& c) const {
    return c.x + pitch * c.y + plane * c.z;
  }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION std::int64_t index(const Int3& site) const {
    return row_alignment + pitch + plane + step(site);
  }

  /// Values in one field. An odd number of cache lines keeps the fields in different cache sets.
  [[nodiscard]] std::int64_t stride() const {
    return ((plane * (size.z + 2) / row_alignment + 2 + 63) / 64 * 64 + 5) * row_alignment;
  }

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Block interior() const { return {{0, 0, 0}, size}; }
  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION Block with_ghosts() const {
    return {{-1, -1, -1}, size + Int3{1, 1, 1}};
  }

  [[nodiscard]] Block to_local(const Box& box) const {
    return {to_triple(box.low) - origin, to_triple(box.high) - origin};
  }
};

}  // namespace kolloid::detail
