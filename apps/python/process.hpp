#pragma once

// MPI and Kokkos in a Python process, which has threads, forks, and may end on one rank alone.

#include <mpi.h>

#include <memory>
#include <optional>
#include <string>

#include "kolloid/halo/collective.hpp"
#include "kolloid/job/simulation.hpp"

namespace kolloid::python {

/// The ranks that work on one box. Each collective call starts with a roll call among them, so that
/// none waits for ever on a rank that has ended, or that is making another call.
class Ranks {
 public:
  explicit Ranks(MPI_Comm parent);

  [[nodiscard]] MPI_Comm get() const { return work_.get(); }

  /// Throws on all ranks unless each is still there, and gives the same text.
  void meet(const std::string& call);

  /// Answers one more roll call, to say that this rank has ended. The request ends with that call.
  MPI_Request leave();

 private:
  detail::Communicator work_, roll_;
  bool one_has_left_ = false;
  std::array<std::int64_t, 3> answer_{};
};

/// Marks a call into the library. Throws in a thread or a process that cannot make one.
class Call {
 public:
  Call();
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call();
};

/// Collective; needs a Call. Starts MPI and Kokkos at first need. `handle` is a communicator as
/// Fortran has it, and without one the ranks are all.
Ranks& ranks_of(std::optional<int> handle);

/// A place for a simulation, which shut_down() empties.
using Slot = std::optional<Simulation>;
std::shared_ptr<Slot> make_slot();

/// For Python's collector, which runs in any thread. In the wrong one, the simulation lives on
/// until the next Call.
void discard(std::shared_ptr<Slot> slot);

/// Raises what Ctrl-C has left, or SystemExit if shut_down() is waiting for this thread's Call.
void check_for_an_interrupt();

/// Ends all simulations, and then Kokkos and MPI.
void shut_down();

}  // namespace kolloid::python
