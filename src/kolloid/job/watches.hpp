#pragma once

#include <string>
#include <vector>

#include "kolloid/analysis/statistics.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Warns of a run that goes on, but whose numbers are no longer to be trusted.
class Watches {
 public:
  explicit Watches(const Case& settings);

  /// The warnings that are new.
  std::vector<std::string> look(const Statistics& statistics);

 private:
  /// Of a density far from the fluid's own, and again each time that it is twice as far.
  std::string compression(const Statistics& statistics);
  /// Once, of free particles that are pressed into each other, further than they were at first.
  std::string overlap(const Statistics& statistics);
  /// Once, of a feed that has fallen behind.
  std::string backlog(const Statistics& statistics);

  double compression_limit_;
  bool watches_overlap_;
  double expected_gap_;  ///< the least that is no surprise
  bool first_ = true;
  bool watches_backlog_ = true;
};

}  // namespace kolloid::detail
