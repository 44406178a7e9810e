#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "kolloid/core/portable.hpp"

namespace kolloid::detail {

/// Three values that device code can use, as it cannot use a std::array.
template <class T>
struct Triple {
  T x, y, z;

  KOLLOID_PORTABLE_INLINED constexpr T operator[](int axis) const {
    return axis == 0 ? x : axis == 1 ? y : z;
  }
  KOLLOID_PORTABLE_INLINED constexpr T& operator[](int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }
  KOLLOID_PORTABLE_INLINED constexpr void operator+=(const Triple& b) { *this = *this + b; }
};

using Vec3 = Triple<double>;
using Int3 = Triple<int>;

template <class T>
KOLLOID_PORTABLE_INLINED constexpr Triple<T> operator+(const Triple<T>& a, const Triple<T>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class T>
KOLLOID_PORTABLE_INLINED constexpr Triple<T> operator-(const Triple<T>& a, const Triple<T>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class T>
KOLLOID_PORTABLE_INLINED constexpr Triple<T> operator*(T scale, const Triple<T>& a) {
  return {scale * a.x, scale * a.y, scale * a.z};
}

template <class T>
KOLLOID_PORTABLE_INLINED constexpr T dot(const Triple<T>& a, const Triple<T>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class T>
KOLLOID_PORTABLE_INLINED constexpr Triple<T> cross(const Triple<T>& a, const Triple<T>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

KOLLOID_PORTABLE_INLINED double norm(const Vec3& a) { return ::sqrt(dot(a, a)); }

KOLLOID_PORTABLE_INLINED Vec3 normalised(const Vec3& a) { return (1 / norm(a)) * a; }

template <class T>
KOLLOID_PORTABLE_INLINED constexpr Vec3 to_vec(const Triple<T>& a) {
  return {static_cast<double>(a.x), static_cast<double>(a.y), static_cast<double>(a.z)};
}

KOLLOID_PORTABLE_INLINED constexpr Int3 unit_step(int axis) {
  return {axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0};
}

template <class T>
Triple<T> to_triple(const std::array<T, 3>& a) {
  return {a[0], a[1], a[2]};
}

template <class T>
std::array<T, 3> to_array(const Triple<T>& a) {
  return {a.x, a.y, a.z};
}

/// The sites with low <= site < high.
struct Block {
  Int3 low, high;

  [[nodiscard]] KOLLOID_PORTABLE Int3 size() const { return high - low; }
  [[nodiscard]] KOLLOID_PORTABLE bool empty() const {
    return high.x <= low.x || high.y <= low.y || high.z <= low.z;
  }
  [[nodiscard]] KOLLOID_PORTABLE std::int64_t volume() const {
    return empty() ? 0 : std::int64_t{size().x} * size().y * size().z;
  }
  [[nodiscard]] KOLLOID_PORTABLE_INLINED bool contains(const Int3& s) const {
    return s.x >= low.x && s.x < high.x && s.y >= low.y && s.y < high.y && s.z >= low.z &&
           s.z < high.z;
  }
  /// The n-th site, with x fastest.
  [[nodiscard]] KOLLOID_PORTABLE Int3 site(std::int64_t n) const {
    const std::int64_t row = n / size().x;
    return low + Int3{static_cast<int>(n - row * size().x), static_cast<int>(row % size().y),
                      static_cast<int>(row / size().y)};
  }
  [[nodiscard]] KOLLOID_PORTABLE Block clipped_to(const Block& b) const {
    return {{greater(low.x, b.low.x), greater(low.y, b.low.y), greater(low.z, b.low.z)},
            {lesser(high.x, b.high.x), lesser(high.y, b.high.y), lesser(high.z, b.high.z)}};
  }
};

/// Visits a block on the host, with x fastest.
template <class Visit>
void for_block(const Block& block, const Visit& visit) {
  for (int z = block.low.z; z < block.high.z; ++z) {
    for (int y = block.low.y; y < block.high.y; ++y) {
      for (int x = block.low.x; x < block.high.x; ++x) visit(Int3{x, y, z});
    }
  }
}

}  // namespace kolloid::detail
