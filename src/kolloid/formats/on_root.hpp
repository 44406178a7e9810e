#pragma once

#include <functional>

#include "kolloid/halo/collective.hpp"

namespace kolloid::detail {

/// Collective. Runs `work` on rank 0, and throws its error on every rank.
inline void on_root(MPI_Comm communicator, const std::function<void()>& work) {
  all_or_none(communicator, [&] {
    if (rank_in(communicator) == 0) work();
  });
}

}  // namespace kolloid::detail
