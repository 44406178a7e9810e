#pragma once

// Noise is a function of the seed and the step. A run that starts from the output of another is at
// step 0 again, and would get the same kicks a second time. So a checksum of the fields and the
// particle files that it starts from is mixed into its seed. It is 0 for a case without either.

#include <mpi.h>

#include <cstdint>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

class NoiseSalt {
 public:
  explicit NoiseSalt(const Case& settings) : settings_(settings) {}

  /// Adds a part of this rank's initial fields.
  void add(const Box& box, const Fields& fields);

  /// Collective. The same for any rank grid.
  [[nodiscard]] std::uint64_t total(MPI_Comm communicator) const;

 private:
  const Case& settings_;
  std::uint64_t sum_ = 0;
};

}  // namespace kolloid::detail
