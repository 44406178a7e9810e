#pragma once

// What the writer and the reader of checkpoints agree on. docs/output.md describes the format.

#include <cstdint>
#include <cstring>
#include <string>
#include <type_traits>
#include <vector>

#include "kolloid/simulation/case.hpp"
#include "kolloid/simulation/saved_state.hpp"

namespace kolloid::detail {

inline constexpr int checkpoint_format_version = 3;

/// Parts keys and values in /case. No value of a case holds it.
inline constexpr char case_separator = '\0';

inline std::string state_dataset(const FieldArray& array) { return "/state/" + array.name; }

inline bool has_histories(const Case& settings) {
  return !settings.particles.empty() && settings.interactions.contact.has_friction();
}

/// Calls visit(dataset, words) for each of a PopulationSums.
template <class AnySums, class Visit>
void for_each_sum(std::int64_t format_version, AnySums& sums, const Visit& visit) {
  if (format_version < 3) return;
  visit("/sums/wall_forces", sums.wall_forces);
  visit("/sums/stress", sums.stress);
}

/// The share in a dataset's checksum of `count` values that start at the flat index `first`. Shares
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
    // SplitMix64, spelt out because the format must not follow changes to the random numbers.
    std::uint64_t z = bits + (first + i + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    sum += z ^ (z >> 31);
  }
  return sum;
}

/// The same for the values of a box, in a field of this size.
template <class T>
std::uint64_t box_checksum(const std::vector<T>& values, const Box& box, const Index& size) {
  std::uint64_t sum = 0;
  const T* row = values.data();
  for (std::int64_t z = box.low[2]; z < box.high[2]; ++z) {
    for (std::int64_t y = box.low[1]; y < box.high[1]; ++y, row += box.extent(0)) {
      sum += checksum(row, box.extent(0), (z * size[1] + y) * size[0] + box.low[0]);
    }
  }
  return sum;
}

}  // namespace kolloid::detail
