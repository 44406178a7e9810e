#pragma once

#include <cstdint>

namespace kolloid::detail {

/// The SplitMix64 finaliser.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

enum class RandomStream : std::uint64_t { fill, position, orientation, drops, feed };

/// Uniform in [0, 1), and a function of its arguments alone: no rank or thread count shows in it.
constexpr double uniform(std::uint64_t seed, RandomStream stream, std::uint64_t index) {
  const std::uint64_t key = scramble(scramble(seed) + static_cast<std::uint64_t>(stream));
  return static_cast<double>(scramble(key ^ scramble(index)) >> 11U) * 0x1p-53;
}

}  // namespace kolloid::detail
