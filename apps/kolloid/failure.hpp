#pragma once

#include <mpi.h>

#include <string>

namespace kolloid::driver {

inline constexpr int exit_done = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_unstable = 3;

struct Failure {
  int status = exit_failed;
  std::string message;
};

/// Describes the exception that is being handled.
Failure current_failure();

/// Prints the message, and returns the status.
int report(const Failure& failure);

/// Prints one message for the whole job. If every rank has failed, returns the status on all of
/// them; if not, the others are waiting for this one, and it aborts the job. Nothing else may use
/// `channel`.
int report_once(const Failure& failure, MPI_Comm channel);

}  // namespace kolloid::driver
