#pragma once

// selftest/: what `kolloid selftest` runs: small cases whose answers are known, to show whether
// this build is right on this machine, and in `speed/` the paper's cases, to show how fast it is.

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace kolloid::detail::selftest {

/// How far one quantity is from what it should be.
struct Finding {
  std::string quantity;
  double error;
  double limit;

  [[nodiscard]] bool holds() const { return error <= limit; }
};

using Findings = std::vector<Finding>;

struct Check {
  std::string name;
  /// Collective. Gives every rank the same findings, or throws an InstabilityError on all of them.
  std::function<Findings(MPI_Comm)> run;
};

/// A check that each rank makes alone, and so on its own GPU. The worst rank's errors count.
Check on_each_rank(std::string name, Findings (*run)());

/// |measured / exact - 1|.
double relative_error(double measured, double exact);

/// Against theory: flows without particles, particles in a flow, and particles in contact.
std::vector<Check> exact_flows();
std::vector<Check> exact_particles();
std::vector<Check> exact_contacts();

/// The kernels against the TwoSetModel, site by site.
std::vector<Check> plain_model_checks();

/// Each colour's mass and the momentum, in a dense suspension.
std::vector<Check> conservation_checks();

/// The same bits on two grids of the ranks. It needs more than one rank.
std::vector<Check> rank_grid_checks();

/// The same bits across a checkpoint, which is written in a temporary folder inside `parent`.
std::vector<Check> checkpoint_checks(const std::filesystem::path& parent);

}  // namespace kolloid::detail::selftest
