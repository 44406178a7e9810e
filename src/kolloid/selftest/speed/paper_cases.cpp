#include "kolloid/selftest/speed/paper_cases.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <paper_case_texts.hpp>  // CMake writes it

#include "kolloid/case/case_file.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/simulation/plan.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace kolloid::detail::selftest {
namespace {

double sites_of_a_rank(int side) { return std::pow(side, 3) / size_of(MPI_COMM_WORLD); }

constexpr int turns = 5;

double median(std::array<double, turns> values) {
  std::sort(values.begin(), values.end());
  return values[turns / 2];
}

}  // namespace

std::vector<Case> paper_cases(int side) {
  std::vector<Case> cases;
  for (const char* text : paper_case_texts) {
    Case& settings = cases.emplace_back(read_case_text(text, "selftest", {}));
    settings.name.erase(0, settings.name.find("case"));
    const double scale = std::pow(1.0 * side / settings.domain.size[0], 3);
    settings.domain.size = {side, side, side};
    for (ParticleGroup& group : settings.particles) {
      group.count = std::max(1LL, std::llround(scale * static_cast<double>(group.count.value())));
    }
  }
  return cases;
}

bool paper_cases_fit(int side) {
  const double ceiling = sites_of_a_rank(side) * floats_in_a_site * sizeof(float);
  const double room = 0.8 * free_memory_per_rank(MPI_COMM_WORLD) - ceiling;
  const std::vector<Case> cases = paper_cases(side);
  return std::all_of(cases.begin(), cases.end(), [&](const Case& settings) {
    return memory_per_rank(settings, plan_ranks(settings, size_of(MPI_COMM_WORLD))) <= room;
  });
}

int side_for_timing() {
  // A million sites for each of a CPU's threads, up to the paper's 256^3 for a rank. So a GPU,
  // with its thousands of threads, gets the paper's size.
  double sites = std::min(0x1p20 * concurrency(), 0x1p24);
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &sites, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD),
            "MPI_Allreduce");
  constexpr int unit = 32;
  int side = unit * static_cast<int>(std::lround(std::cbrt(sites) / unit));
  while (side > unit && !paper_cases_fit(side)) side -= unit;
  return side;
}

std::unique_ptr<Subject> make_ceiling_for(int side) { return make_ceiling(sites_of_a_rank(side)); }

Speed time_case(const Case& settings, Subject& ceiling) {
  const std::unique_ptr<Subject> subject = make_case_subject(settings);
  time_steps(*subject, 2);  // the first steps load the kernels
  const int steps = steps_for(*subject, 0.3);
  const int streams = steps_for(ceiling, 0.1);
  std::array<double, turns> speeds{}, ceilings{}, shares{};
  for (int turn = 0; turn < turns; ++turn) {
    speeds[turn] = subject->sites() * steps / time_steps(*subject, steps);
    ceilings[turn] = ceiling.sites() * streams / time_steps(ceiling, streams);
    shares[turn] = speeds[turn] / ceilings[turn];
  }
  constexpr double bytes_a_site = 2 * floats_in_a_site * sizeof(float);
  return {median(speeds) / 1e6, median(shares), median(ceilings) * bytes_a_site / 1e9};
}

}  // namespace kolloid::detail::selftest
