#include "failure.hpp"

#include <chrono>
#include <cstdio>
#include <functional>
#include <new>
#include <thread>

#include "kolloid/core/error.hpp"
#include "kolloid/halo/collective.hpp"

namespace kolloid::driver {
namespace {

using namespace std::chrono_literals;

bool happens_within(std::chrono::milliseconds patience, const std::function<bool()>& happened) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!happened()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(1ms);
  }
  return true;
}

bool all_have_failed(MPI_Comm channel) {
  MPI_Request request = MPI_REQUEST_NULL;
  if (MPI_Ibarrier(channel, &request) != MPI_SUCCESS) return false;
  return happens_within(3s, [&] {
    int done = 0;
    return MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done != 0;
  });
}

/// Each failed rank tells those above it, so the lowest hears from nobody.
bool a_lower_rank_has_failed(MPI_Comm channel) {
  for (int other = detail::rank_in(channel) + 1; other < detail::size_of(channel); ++other) {
    MPI_Request request = MPI_REQUEST_NULL;
    if (MPI_Isend(nullptr, 0, MPI_BYTE, other, 0, channel, &request) == MPI_SUCCESS) {
      MPI_Request_free(&request);
    }
  }
  return happens_within(1s, [&] {
    int heard = 0;
    return MPI_Iprobe(MPI_ANY_SOURCE, 0, channel, &heard, MPI_STATUS_IGNORE) == MPI_SUCCESS &&
           heard != 0;
  });
}

}  // namespace

Failure current_failure() {
  try {
    throw;
  } catch (const InputError& error) {
    return {exit_bad_input, error.what()};
  } catch (const InstabilityError& error) {
    return {exit_unstable, error.what()};
  } catch (const std::bad_alloc&) {
    return {exit_failed, "out of memory. Use a smaller box, single precision or more nodes."};
  } catch (const std::exception& error) {
    return {exit_failed, error.what()};
  } catch (...) {
    return {exit_failed, "an exception of an unknown type"};
  }
}

int report(const Failure& failure) {
  std::fflush(stdout);
  std::fprintf(stderr, "kolloid: error: %s\n", failure.message.c_str());
  return failure.status;
}

int report_once(const Failure& failure, MPI_Comm channel) {
  const int rank = detail::rank_in(channel);
  if (all_have_failed(channel)) {
    if (rank == 0) report(failure);
    // Also holds the others back, since mpirun ends every rank when one exits.
    int status = failure.status;
    MPI_Bcast(&status, 1, MPI_INT, 0, channel);
    return status;
  }
  // The lowest failed rank's abort ends this wait.
  if (a_lower_rank_has_failed(channel)) std::this_thread::sleep_for(30s);
  report({failure.status, "on rank " + std::to_string(rank) + ": " + failure.message});
  MPI_Abort(MPI_COMM_WORLD, failure.status);
  return failure.status;
}

}  // namespace kolloid::driver
