// The commands that need neither MPI nor Kokkos to be running.

#include <fmt/format.h>
#include <hdf5.h>
#include <mpi.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <limits>
#include <system_error>

#include "commands.hpp"
#include "kolloid/case/check/description.hpp"
#include "kolloid/case/lbcuda/convert.hpp"
#include "kolloid/case/schema.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/job/case_source.hpp"
#include "kolloid/job/job_log.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/output/steadiness.hpp"
#include "kolloid/placement/placement.hpp"
#include "kolloid/report/analyse.hpp"
#include "kolloid/simulation/plan.hpp"
#include "kolloid/simulation/runtime.hpp"
#include "kolloid/simulation/schedule.hpp"
#include "kolloid/version.hpp"
#include "progress.hpp"

namespace kolloid::driver {
namespace {

/// The text is the command's result, so losing it is an error.
void print_result(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

int ranks_in(const Domain& domain) {
  const Index grid = domain.ranks.value_or(Index{1, 1, 1});
  return static_cast<int>(
      std::min<double>(1.0 * grid[0] * grid[1] * grid[2], std::numeric_limits<int>::max()));
}

}  // namespace

void check_command(const CaseArguments& arguments, std::optional<int> ranks) {
  const detail::CaseSource source(arguments.file, arguments.overrides);
  try {
    const Case settings = source.read();
    detail::require_steady_columns(settings);
    print_result(detail::describe_case(settings, ranks.value_or(ranks_in(settings.domain))));
    // Only placing the spheres shows whether they fit.
    detail::require_placement_memory(settings);
    const detail::Placement placement =
        detail::place_particles(settings.domain, detail::fluid_at_step_0(settings),
                                settings.particles, settings.interactions, settings.seed);
    for (const std::string& warning : placement.warnings)
      print_result("warning: " + warning + '\n');
  } catch (const InputError& error) {
    throw InputError(source.locate(error));
  }
}

void convert_command(const std::string& file, int size) {
  print_result(detail::convert_lbcuda(file, size));
}

void schema_command() { print_result(detail::case_schema()); }

void analyse_command(const std::string& directory) {
  const detail::Stopwatch clock;
  double shown = 0;
  const auto progress = [&](std::size_t done, std::size_t wanted) {
    const double seconds = clock.seconds();
    if (done == 0) print_result(fmt::format("Snapshots to measure: {}\n", wanted));
    if (done == 0 || (done < wanted && seconds < shown + 2)) return;
    shown = seconds;
    const double left =
        seconds * static_cast<double>(wanted - std::min(done, wanted)) / static_cast<double>(done);
    print_result(fmt::format("  {} of {} in {}, {} left\n", done, wanted,
                             detail::duration_text(seconds), detail::duration_text(left)));
  };
  for (const auto& [answer, evidence] : detail::analyse_directory(directory, progress)) {
    print_result(fmt::format("{} {}\n", answer, evidence));
  }
  print_result(
      fmt::format("Wrote {}\n", (std::filesystem::path(directory) / detail::report_name).string()));
}

std::string version_text() {
  return fmt::format("Kolloid {}\n{}\nMPI {}.{}, {}\nHDF5 {}.{}.{}, parallel", KOLLOID_VERSION,
                     detail::kokkos_description(), MPI_VERSION, MPI_SUBVERSION,
                     detail::mpi_library(), H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
}

}  // namespace kolloid::driver
