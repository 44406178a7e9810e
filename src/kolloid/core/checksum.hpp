#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>
#include <vector>

#include "kolloid/core/types.hpp"

namespace kolloid::detail {

/// The share in an array's checksum of `count` values that start at the flat index `first`. Shares
/// add modulo 2^64 in any order, so the checksum is the same for any rank grid. Each term is a
/// bijection of the value's bits, so a change of one value always shows.
template <class T>
std::uint64_t checksum(const T* values, std::uint64_t count, std::uint64_t first) {
  using Bits = std::conditional_t<sizeof(T) == 8, std::uint64_t,
                                  std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint8_t>>;
  static_assert(sizeof(Bits) == sizeof(T));
  std::uint64_t sum = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    Bits bits = 0;
    std::memcpy(&bits, values + i, sizeof(T));
    // SplitMix64, spelt out because checkpoints must not follow changes to the random numbers.
    std::uint64_t z = bits + (first + i + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    sum += z ^ (z >> 31);
  }
  return sum;
}

/// The same for the values of a box, in a field of this size.
template <class T>
std::uint64_t box_checksum(const std::vector<T>& values, const Box& box, const Index& size,
                           int components = 1) {
  const std::int64_t length = std::int64_t{box.extent(0)} * components;
  std::uint64_t sum = 0;
  const T* row = values.data();
  for (std::int64_t z = box.low[2]; z < box.high[2]; ++z) {
    for (std::int64_t y = box.low[1]; y < box.high[1]; ++y, row += length) {
      sum += checksum(row, length, ((z * size[1] + y) * size[0] + box.low[0]) * components);
    }
  }
  return sum;
}

}  // namespace kolloid::detail
