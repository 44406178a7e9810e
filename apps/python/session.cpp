#include "session.hpp"

#include <pybind11/numpy.h>

#include <optional>
#include <set>

#include "../kolloid/mpi_session.hpp"
#include "gather.hpp"
#include "kolloid/core/particle_sizes.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace kolloid::python {
namespace {

namespace py = pybind11;

struct Process {
  std::optional<driver::MpiSession> mpi;
  std::optional<Runtime> runtime;
  std::set<Session*> sessions;
};

Process& process() {
  static Process one;
  return one;
}

/// If Python raises on a rank, that rank raises it again, and the others raise too.
void together(const std::function<void()>& work) {
  enum Outcome { fine, failed, interrupted };
  std::exception_ptr own;
  int worst = fine;
  try {
    work();
  } catch (const py::error_already_set& error) {
    own = std::current_exception();
    worst = error.matches(PyExc_KeyboardInterrupt) ? interrupted : failed;
  }
  detail::check_mpi(MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD),
                    "MPI_Allreduce");
  if (own) std::rethrow_exception(own);
  if (worst == fine) return;
  PyErr_SetString(worst == interrupted ? PyExc_KeyboardInterrupt : PyExc_RuntimeError,
                  "another rank has raised an exception");
  throw py::error_already_set();
}

}  // namespace

Session::Session(const std::function<Case()>& read,
                 const std::function<std::string(const InputError&)>& locate) {
  if (!process().runtime) {
    int running = 0;
    detail::check_mpi(MPI_Initialized(&running), "MPI_Initialized");
    if (running == 0) process().mpi.emplace();
    process().runtime.emplace();
  }
  try {
    detail::all_or_none(MPI_COMM_WORLD, [&] { settings_ = read(); });
    simulation_ = std::make_unique<Simulation>(settings_, MPI_COMM_WORLD);
  } catch (const InputError& error) {
    const py::object type = py::module_::import("kolloid.errors").attr("InputError");
    const std::string message = locate(error);
    const auto text = py::reinterpret_steal<py::object>(
        PyUnicode_DecodeUTF8(message.data(), static_cast<py::ssize_t>(message.size()), "replace"));
    PyErr_SetObject(type.ptr(), type(text, error.key()).ptr());
    throw py::error_already_set();
  }
  ellipsoids_ = detail::has_ellipsoids(settings_.particles);
  process().sessions.insert(this);
}

Session::~Session() { process().sessions.erase(this); }

void Session::shut_down() {
  for (Session* session : process().sessions) session->simulation_.reset();
  process().runtime.reset();
  process().mpi.reset();
}

const Simulation& Session::simulation() const {
  if (!simulation_) throw std::runtime_error("Python is ending, and the simulation with it");
  return *simulation_;
}

void Session::step(std::int64_t count) {
  if (count < 0) throw std::invalid_argument("the count of steps is negative");
  for (const std::int64_t last = simulation().current_step() + count;
       simulation_->current_step() < last;) {
    together([&] {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      evaluate_forces();
    });
    simulation_->step();
  }
}

void Session::add_force(py::function force) {
  if (settings_.particles.empty())
    throw std::invalid_argument("the case has no particles for a force to act on");
  if (forces_.empty()) {
    simulation_->add_particle_force(
        [this](const Particle& particle, std::int64_t) { return loads_.at(particle.id); });
  }
  forces_.push_back(std::move(force));
}

void Session::evaluate_forces() {
  if (forces_.empty()) return;
  loads_.clear();
  const std::vector<Particle> own = simulation_->particles();
  for (const py::function& force : forces_) {
    const auto values = force(particle_arrays(own, ellipsoids_), simulation_->current_step())
                            .cast<py::array_t<double>>();
    for (std::size_t n = 0; n < own.size(); ++n) {
      Load& load = loads_[own[n].id];
      for (int axis = 0; axis < 3; ++axis) {
        load.force[axis] += values.at(n, axis);
        load.torque[axis] += values.at(n, 3 + axis);
      }
    }
  }
}

}  // namespace kolloid::python
