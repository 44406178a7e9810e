// kolloid._core, which the package wraps. _core.pyi has its types.

#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "../kolloid/progress.hpp"
#include "kolloid/job/job_log.hpp"
#include "run.hpp"
#include "session.hpp"

namespace {

namespace py = pybind11;
using namespace kolloid;
using namespace kolloid::python;

void translate(std::exception_ptr thrown) {  // NOLINT: pybind11's signature
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    set_input_error(error.what(), error.key());
  } catch (const InstabilityError& error) {
    const py::object type = py::module_::import("kolloid.errors").attr("InstabilityError");
    PyErr_SetString(type.ptr(), error.what());
  }
}

int ranks_in_the_world() {
  int running = 0;
  int ended = 0;
  MPI_Initialized(&running);
  MPI_Finalized(&ended);
  return running != 0 && ended == 0 ? detail::size_of(MPI_COMM_WORLD) : 1;
}

}  // namespace

PYBIND11_MODULE(_core, module) {  // NOLINT: the macro's own code
  using Text = std::optional<std::string>;
  using Texts = std::vector<std::string>;
  py::register_exception_translator(translate);

  py::class_<Request>(module, "Request")
      .def(py::init<std::string, Text, Texts, std::optional<Sites<double>>,
                    std::optional<Sites<std::uint8_t>>, Text>());

  py::class_<JobProgress>(module, "Progress")
      .def_readonly("seconds", &JobProgress::seconds)
      .def_readonly("final", &JobProgress::final)
      .def_property_readonly("share", detail::share_done)
      .def_property_readonly("text", detail::progress_text);

  py::class_<driver::Progress>(module, "ProgressLine")
      .def(py::init<std::function<void(const std::string&)>, bool>())
      .def("update", &driver::Progress::update)
      .def("end_line", &driver::Progress::end_line);

  py::class_<Session>(module, "Session")
      .def(py::init<const Request&, std::optional<int>>())
      .def(py::init<const std::string&, const Texts&, std::optional<int>>())
      .def("step", &Session::step)
      .def("set", &Session::set)
      .def("save", &Session::save)
      .def("write_snapshot", &Session::write_snapshot)
      .def("close", &Session::close)
      .def("fields", &Session::fields)
      .def("particles", &Session::particles)
      .def("statistics", &Session::statistics)
      .def("current_step", &Session::current_step)
      .def("is_open", &Session::is_open)
      .def("has_blown_up", &Session::has_blown_up)
      .def("rank", &Session::rank)
      .def("ranks", &Session::ranks)
      .def("case_text", [](const Session& self) { return to_python(self.case_text()); })
      .def("warnings", &Session::warnings)
      .def("local_box", [](const Session& self) {
        return std::pair(self.local_box().low, self.local_box().high);
      });

  module.def("run", run_job);
  module.def("on_terminal", driver::on_terminal);
  module.def("ranks_in_the_world", ranks_in_the_world);
  module.def("abort", [] { MPI_Abort(MPI_COMM_WORLD, 1); });
  module.def("shut_down", shut_down);
}
