#pragma once

// Warnings of a run that goes on, but whose numbers are no longer to be trusted.

#include "kolloid/analysis/statistics.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::driver {

/// Warns of a density far from the fluid's own, and again each time that it is twice as far.
class CompressionWatch {
 public:
  explicit CompressionWatch(const Case& settings);

  void look(const Statistics& statistics);

 private:
  double limit_;
};

/// Warns once of free particles that are pressed into each other, further than they were at first.
class OverlapWatch {
 public:
  explicit OverlapWatch(const Case& settings);

  void look(const Statistics& statistics);

 private:
  bool active_;
  double expected_;  ///< the least gap that is no surprise
  bool first_ = true;
};

}  // namespace kolloid::driver
