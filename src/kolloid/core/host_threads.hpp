#pragma once

// Loops on all of the host's cores, for the commands that start no Kokkos.

#include <cstdint>
#include <functional>

namespace kolloid::detail {

/// Calls work(n) for each n below `count`, in any order. `cost` is the number of sites that a call
/// visits, so that a small loop starts no thread. OMP_NUM_THREADS limits the threads.
void for_each_on_host(std::int64_t count, std::int64_t cost,
                      const std::function<void(std::int64_t)>& work);

/// The sum of what they return, which does not depend on the threads.
double sum_on_host(std::int64_t count, std::int64_t cost,
                   const std::function<double(std::int64_t)>& work);

}  // namespace kolloid::detail
