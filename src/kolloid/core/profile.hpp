#pragma once

#include <array>
#include <chrono>
#include <string>
#include <utility>
#include <vector>

#include "kolloid/core/device.hpp"

namespace kolloid::detail {

enum class Phase { fluid, halo, boundaries, links, dynamics, mapping, migration, checks };

/// Host time by phase of the step, each phase a Kokkos Tools region too. It adds no fence, so on a
/// GPU a kernel's time counts toward the phase that next waits for it.
class Profile {
 public:
  template <class Work>
  void time(Phase phase, const Work& work) {
    const Region region(phase);
    const auto start = std::chrono::steady_clock::now();
    work();
    seconds_[static_cast<int>(phase)] +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  /// The phases that have run.
  [[nodiscard]] std::vector<std::pair<std::string, double>> table() const {
    std::vector<std::pair<std::string, double>> rows;
    for (std::size_t n = 0; n < names.size(); ++n) {
      if (seconds_[n] > 0) rows.emplace_back(names[n], seconds_[n]);
    }
    return rows;
  }

 private:
  static constexpr std::array<const char*, 8> names{"fluid",
                                                    "halo exchange",
                                                    "boundaries",
                                                    "particle links",
                                                    "particle dynamics",
                                                    "particle mapping",
                                                    "particle migration",
                                                    "stability checks"};

  struct Region {
    explicit Region(Phase phase) {
      Kokkos::Profiling::pushRegion(std::string("Kolloid::") + names[static_cast<int>(phase)]);
    }
    Region(const Region&) = delete;
    Region& operator=(const Region&) = delete;
    ~Region() { Kokkos::Profiling::popRegion(); }
  };

  std::array<double, names.size()> seconds_{};
};

}  // namespace kolloid::detail
