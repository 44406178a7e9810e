#include "kolloid/selftest/speed/subject.hpp"

#include <mpi.h>

#include <cmath>

#include "kolloid/halo/collective.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail::selftest {
namespace {

class CaseSubject : public Subject {
 public:
  explicit CaseSubject(const Case& settings)
      : engine_(make_engine(settings, MPI_COMM_WORLD)), domain_{{}, settings.domain.size} {}

  void advance(int steps) override {
    for (int step = 0; step < steps; ++step) engine_->step();
    engine_->wait();
  }

  [[nodiscard]] double sites() const override { return static_cast<double>(domain_.volume()); }

 private:
  std::unique_ptr<Engine> engine_;
  Box domain_;
};

}  // namespace

double time_steps(Subject& subject, int steps) {
  check_mpi(MPI_Barrier(MPI_COMM_WORLD), "MPI_Barrier");
  const double start = MPI_Wtime();
  subject.advance(steps);
  double seconds = MPI_Wtime() - start;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD),
            "MPI_Allreduce");
  return seconds;
}

int steps_for(Subject& subject, double seconds) {
  // Whole pairs, since odd and even steps of in-place streaming differ.
  return 2 * static_cast<int>(std::ceil(seconds / time_steps(subject, 2)));
}

std::unique_ptr<Subject> make_case_subject(const Case& settings) {
  return std::make_unique<CaseSubject>(settings);
}

}  // namespace kolloid::detail::selftest
