#include "kolloid/analysis/trouble.hpp"

#include <fmt/format.h>

namespace kolloid::detail {

std::string explain(std::uint64_t word, std::int64_t step) {
  const auto field = [&](unsigned n) {
    return (word >> (n * coordinate_bits)) & ((1U << coordinate_bits) - 1);
  };
  const auto trouble = static_cast<Trouble>(field(3));
  const char* what = "the fluid is no longer finite";
  const char* cure =
      "Try a higher fluid.viscosity, or lower speeds, forces, surface_tension or beta; "
      "`kolloid check` lists risky settings";
  if (trouble == Trouble::no_density) what = "the density is not positive";
  if (trouble == Trouble::supersonic) what = "the fluid is faster than sound";
  if (trouble == Trouble::fast_body) {
    what = "a particle moves or spins too fast for the lattice";
    cure =
        "Try lower forces and torques, heavier particles, a lower interactions.contact.stiffness, "
        "less initial overlap or a higher fluid.viscosity";
  }
  if (trouble == Trouble::wall) {
    what = "a particle's centre has reached a wall";
    cure = "Try a higher interactions.contact.stiffness, or stop a prescribed particle sooner";
  }
  return fmt::format("the run became unstable by step {}: {} at site ({}, {}, {}). {}.", step, what,
                     field(2), field(1), field(0), cure);
}

}  // namespace kolloid::detail
