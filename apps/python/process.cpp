#include "process.hpp"

#include <pybind11/pybind11.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <list>
#include <stdexcept>
#include <thread>
#include <vector>

#include "../kolloid/mpi_session.hpp"
#include "kolloid/core/checksum.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace kolloid::python {
namespace {

namespace py = pybind11;
using detail::check_mpi;

/// Python's lock guards it.
struct Process {
  std::optional<driver::MpiSession> mpi;
  std::optional<Runtime> runtime;
  pid_t id = 0;  ///< of the process that made the first Call
  bool survives_fork = true;
  bool ending = false;
  int calls = 0;  ///< under way
  std::list<Ranks> groups;
  std::vector<std::weak_ptr<Slot>> slots;
  std::vector<std::shared_ptr<Slot>> discarded;
};

/// It is never destroyed, since a forked process must not end its parent's MPI.
Process& process() {
  static auto* const one = new Process;
  return *one;
}

/// Kokkos's OpenMP back end, and MPI as it is started here, serve one thread.
thread_local bool is_first_thread = false;

bool may_call() { return is_first_thread && (process().id == getpid() || process().survives_fork); }

bool mpi_has(int (*query)(int*)) {
  int yes = 0;
  query(&yes);
  return yes != 0;
}

void pause() {
  const py::gil_scoped_release unlocked;
  std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

Ranks::Ranks(MPI_Comm parent)
    : work_(detail::Communicator::duplicate(parent)),
      roll_(detail::Communicator::duplicate(parent)) {}

void Ranks::meet(const std::string& call) {
  if (detail::size_of(get()) == 1) return;
  if (!one_has_left_) {
    const auto sum = static_cast<std::int64_t>(detail::checksum(call.data(), call.size(), 0) >> 1U);
    answer_ = {0, sum, -sum};
    const py::gil_scoped_release unlocked;
    MPI_Request request = MPI_REQUEST_NULL;
    check_mpi(MPI_Iallreduce(MPI_IN_PLACE, answer_.data(), 3, MPI_INT64_T, MPI_MAX, roll_.get(),
                             &request),
              "MPI_Iallreduce");
    check_mpi(MPI_Wait(&request, MPI_STATUS_IGNORE), "MPI_Wait");
    one_has_left_ = answer_[0] != 0;
  }
  if (one_has_left_)
    throw std::runtime_error("another rank has ended, and " + call + " needs them all");
  if (answer_[1] == -answer_[2]) return;
  throw std::runtime_error(
      "all ranks must make the same calls, but this one's differs from another's: " + call);
}

MPI_Request Ranks::leave() {
  MPI_Request request = MPI_REQUEST_NULL;
  if (one_has_left_ || detail::size_of(get()) == 1) return request;
  answer_ = {1, 0, 0};
  check_mpi(
      MPI_Iallreduce(MPI_IN_PLACE, answer_.data(), 3, MPI_INT64_T, MPI_MAX, roll_.get(), &request),
      "MPI_Iallreduce");
  return request;  // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): the caller waits
}

Call::Call() {
  Process& state = process();
  if (state.ending) throw std::runtime_error("Python is ending, and Kolloid with it");
  if (state.id == 0) {
    state.id = getpid();
    is_first_thread = true;
  }
  if (state.id != getpid() && !may_call()) {
    throw std::runtime_error(
        "this process was forked from one that has run Kolloid, whose threads and MPI do not "
        "survive "
        "that; start the workers with multiprocessing.get_context(\"spawn\")");
  }
  if (!may_call()) {
    throw std::runtime_error(
        "Kolloid runs in the one thread that first used it, and this is another; make all calls "
        "there, or use several processes");
  }
  if (state.calls++ == 0) state.discarded.clear();
}

Call::~Call() { --process().calls; }

Ranks& ranks_of(std::optional<int> handle) {
  Process& state = process();
  if (!mpi_has(MPI_Initialized)) {
    if (handle) {
      throw std::runtime_error("mpi4py uses another MPI library than Kolloid; build it against " +
                               detail::mpi_library());
    }
    state.mpi.emplace();
  }
  MPI_Comm parent = handle ? MPI_Comm_f2c(*handle) : MPI_COMM_WORLD;
  if (parent == MPI_COMM_NULL) throw std::invalid_argument("comm is COMM_NULL, which has no ranks");
  if (!state.runtime) {
    state.runtime.emplace(parent);
    state.survives_fork = detail::concurrency() == 1 && detail::size_of(MPI_COMM_WORLD) == 1;
  }
  for (Ranks& known : state.groups) {
    int likeness = MPI_UNEQUAL;
    check_mpi(MPI_Comm_compare(known.get(), parent, &likeness), "MPI_Comm_compare");
    if (likeness == MPI_CONGRUENT) return known;
  }
  return state.groups.emplace_back(parent);
}

std::shared_ptr<Slot> make_slot() {
  auto& slots = process().slots;
  const auto is_gone = [](const std::weak_ptr<Slot>& slot) { return slot.expired(); };
  slots.erase(std::remove_if(slots.begin(), slots.end(), is_gone), slots.end());
  auto slot = std::make_shared<Slot>();
  slots.push_back(slot);
  return slot;
}

void discard(std::shared_ptr<Slot> slot) {
  if (!may_call()) process().discarded.push_back(std::move(slot));
}

void check_for_an_interrupt() {
  if (process().ending) PyErr_SetNone(PyExc_SystemExit);
  if (process().ending || PyErr_CheckSignals() != 0) throw py::error_already_set();
}

void shut_down() {
  Process& state = process();
  if (state.id != getpid()) return;
  state.ending = true;
  while (state.calls > 0 && !is_first_thread) pause();
  for (const std::weak_ptr<Slot>& known : state.slots) {
    if (const auto slot = known.lock()) slot->reset();
  }
  if (!state.groups.empty() && !mpi_has(MPI_Finalized)) {
    std::vector<MPI_Request> requests;
    for (Ranks& ranks : state.groups) requests.push_back(ranks.leave());
    for (int done = 0; done == 0; pause()) {
      check_mpi(MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done,
                            MPI_STATUSES_IGNORE),
                "MPI_Testall");
    }
  }
  state.groups.clear();
  state.runtime.reset();
  state.mpi.reset();
}

}  // namespace kolloid::python
