#pragma once

#include <memory>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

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

/// Whole steps of a case, halos and particles included.
std::unique_ptr<Subject> make_case_subject(const Case& settings);

/// An in-place stream over one array. It reads and writes 19 floats for each of a rank's `sites`,
/// as the leanest update in single precision would.
std::unique_ptr<Subject> make_ceiling(double sites);

/// Whether kernels run on a GPU.
bool runs_on_device();

}  // namespace kolloid::detail
