#include <gtest/gtest.h>
#include <mpi.h>

#include <iostream>
#include <memory>

#include "kolloid/halo/collective.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace {

/// What the ranks after the first print in place of the usual report.
class FailurePrinter : public testing::EmptyTestEventListener {
 public:
  explicit FailurePrinter(int rank) : rank_(rank) {}

  void OnTestPartResult(const testing::TestPartResult& result) override {
    if (result.failed()) std::cerr << "On rank " << rank_ << ": " << result;
  }

 private:
  int rank_;
};

}  // namespace

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const kolloid::Runtime runtime;
  if (const int rank = kolloid::detail::rank_in(MPI_COMM_WORLD); rank != 0) {
    testing::TestEventListeners& listeners = testing::UnitTest::GetInstance()->listeners();
    const std::unique_ptr<testing::TestEventListener> usual(
        listeners.Release(listeners.default_result_printer()));
    listeners.Append(new FailurePrinter(rank));  // GoogleTest takes ownership
  }
  return RUN_ALL_TESTS();
}
