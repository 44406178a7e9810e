#include "kolloid/selftest/checks.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "kolloid/halo/collective.hpp"

namespace kolloid::detail::selftest {

Check on_each_rank(std::string name, Findings (*run)()) {
  const auto worst_of_ranks = [run](MPI_Comm communicator) {
    Findings findings;
    all_or_none(communicator, [&] { findings = run(); });
    for (Finding& finding : findings) {
      // A maximum may pass over a NaN.
      if (std::isnan(finding.error)) finding.error = std::numeric_limits<double>::infinity();
      check_mpi(MPI_Allreduce(MPI_IN_PLACE, &finding.error, 1, MPI_DOUBLE, MPI_MAX, communicator),
                "MPI_Allreduce");
    }
    return findings;
  };
  return {std::move(name), worst_of_ranks};
}

double relative_error(double measured, double exact) { return std::abs(measured / exact - 1); }

}  // namespace kolloid::detail::selftest
