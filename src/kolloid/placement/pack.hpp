#pragma once

#include <cstdint>
#include <vector>

#include "kolloid/core/random.hpp"
#include "kolloid/placement/space.hpp"

namespace kolloid::detail::placement {

/// Successive numbers of one random stream.
class Draws {
 public:
  Draws(std::uint64_t seed, RandomStream stream) : seed_(seed), stream_(stream) {}
  double operator()() { return uniform(seed_, stream_, count_++); }

 private:
  std::uint64_t seed_;
  RandomStream stream_;
  std::uint64_t count_ = 0;
};

/// Bodies closer than this count as touching.
constexpr double least_gap = 0.02;

struct Packing {
  enum class Outcome { packed, no_pore, jammed };
  Outcome outcome = Outcome::packed;
  int group = 0;   ///< of a body that found no room
  double gap = 0;  ///< that every random body has, once packed
};

/// Gives a centre to each body that is not listed, with `gap` all round or as near that as it
/// can.
Packing pack(const Space& space, std::vector<Body>& bodies, double gap, std::uint64_t seed);

}  // namespace kolloid::detail::placement
