#pragma once

// speed/: timing whole steps against the memory's bandwidth, for the self-test and the benchmarks.

#include <memory>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail::selftest {

/// Something that updates sites, whose speed is to be measured.
class Subject {
 public:
  Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  /// Collective. Returns once the device has finished.
  virtual void advance(int steps) = 0;
  /// Sites in a step, on all ranks together.
  [[nodiscard]] virtual double sites() const = 0;
};

/// Seconds that the slowest rank takes over `steps`.
double time_steps(Subject& subject, int steps);

/// Takes two steps, and returns how many would last about this long.
int steps_for(Subject& subject, double seconds);

/// Whole steps of a case, halos and particles included.
std::unique_ptr<Subject> make_case_subject(const Case& settings);

/// An update of one fluid's populations in single precision reads and writes this many floats.
inline constexpr int floats_in_a_site = 19;

/// An in-place stream over one array, which holds those for each of a rank's `sites`.
std::unique_ptr<Subject> make_ceiling(double sites);

}  // namespace kolloid::detail::selftest
