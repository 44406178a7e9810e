#pragma once

#include "kolloid/report/findings.hpp"

namespace kolloid::detail {

/// One answer about a run, and the figures that it rests on. Neither holds a user's text.
struct Verdict {
  std::string answer, evidence;
};

/// What the fluids have made, whether that still coarsens, and whether the box was large enough.
std::vector<Verdict> structure_verdicts(const Findings& findings);

/// The permeability, and the viscosities or moduli.
std::vector<Verdict> flow_verdicts(const Findings& findings);

/// All that apply.
inline std::vector<Verdict> verdicts(const Findings& findings) {
  std::vector<Verdict> all = structure_verdicts(findings);
  for (Verdict& one : flow_verdicts(findings)) all.push_back(std::move(one));
  return all;
}

}  // namespace kolloid::detail
