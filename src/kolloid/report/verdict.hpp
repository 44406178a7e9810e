#pragma once

#include "kolloid/report/findings.hpp"

namespace kolloid::detail {

/// One answer about a run, and the figures that it rests on. Neither holds a user's text.
struct Verdict {
  std::string answer, evidence;
};

/// What the run made, whether that has stopped coarsening, whether the box was large enough, and
/// its rheology; as far as each applies.
std::vector<Verdict> verdicts(const Findings& findings);

}  // namespace kolloid::detail
