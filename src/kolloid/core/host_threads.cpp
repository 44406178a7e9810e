#include "kolloid/core/host_threads.hpp"

#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <atomic>
#include <charconv>
#include <future>
#include <numeric>
#include <thread>
#include <vector>

#include "kolloid/core/environment.hpp"

namespace kolloid::detail {
namespace {

std::int64_t core_count() {
  const std::string asked = environment("OMP_NUM_THREADS");
  int count = 0;
  std::from_chars(asked.data(), asked.data() + asked.size(), count);
  if (count > 0) return count;
#ifdef __linux__
  if (cpu_set_t own{}; sched_getaffinity(0, sizeof own, &own) == 0) return CPU_COUNT(&own);
#endif
  return std::thread::hardware_concurrency();
}

}  // namespace

void for_each_on_host(std::int64_t count, std::int64_t cost,
                      const std::function<void(std::int64_t)>& work) {
  constexpr std::int64_t worth_a_thread = 100'000;
  static const std::int64_t cores = core_count();
  std::atomic<std::int64_t> next = 0;
  const auto take_turns = [&] {
    for (std::int64_t n = next++; n < count; n = next++) work(n);
  };
  std::vector<std::future<void>> others;
  for (std::int64_t n = 1; n < std::min({cores, count, count * cost / worth_a_thread}); ++n) {
    others.push_back(std::async(std::launch::async, take_turns));
  }
  take_turns();
  for (std::future<void>& other : others) other.get();
}

double sum_on_host(std::int64_t count, std::int64_t cost,
                   const std::function<double(std::int64_t)>& work) {
  std::vector<double> parts(count);
  for_each_on_host(count, cost, [&](std::int64_t n) { parts[n] = work(n); });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

}  // namespace kolloid::detail
