// kolloid._core, which the package wraps. _core.pyi has its types.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "gather.hpp"
#include "kolloid/case/case_file.hpp"
#include "kolloid/case/reader.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/output/stats_file.hpp"
#include "session.hpp"

namespace {

namespace py = pybind11;
using namespace kolloid;
using python::Session;

/// From the text of a case if there is one, and otherwise from the file.
std::unique_ptr<Session> open_session(const std::string& file, const std::string& text,
                                      const std::vector<std::string>& overrides) {
  const auto read = [&] {
    return detail::read_case_text(
        text.empty() ? detail::read_text(file, detail::case_limits::bytes) : text, file, overrides);
  };
  const auto locate = [&](const InputError& error) {
    return text.empty() ? detail::locate_error(error, file, overrides) : error.what();
  };
  return std::make_unique<Session>(read, locate);
}

}  // namespace

PYBIND11_MODULE(_core, module) {  // NOLINT: the macro's own code
  const py::object unstable = py::module_::import("kolloid.errors").attr("InstabilityError");
  static const py::handle unstable_type = unstable.inc_ref();
  py::register_exception_translator([](std::exception_ptr thrown) {  // NOLINT: pybind11's signature
    try {
      std::rethrow_exception(thrown);
    } catch (const InstabilityError& error) {
      PyErr_SetString(unstable_type.ptr(), error.what());
    }
  });

  py::class_<Session>(module, "Session")
      .def(py::init(&open_session))
      .def("step", &Session::step)
      .def("add_force", &Session::add_force)
      .def("current_step", [](const Session& self) { return self.simulation().current_step(); })
      .def("warnings", [](const Session& self) { return self.simulation().warnings(); })
      .def("local_box",
           [](const Session& self) {
             const Box box = self.simulation().local_box();
             return std::pair(box.low, box.high);
           })
      .def("fields",
           [](const Session& self, bool local) {
             return python::field_arrays(self.simulation(), self.settings(), local);
           })
      .def("particles",
           [](const Session& self, bool local) {
             return python::particle_arrays(python::all_particles(self.simulation(), local),
                                            self.ellipsoids());
           })
      .def("statistics", [](const Session& self) {
        return detail::stats_values(self.simulation().statistics());
      });

  module.def("rank", [] { return detail::rank_in(MPI_COMM_WORLD); });
  module.def("ranks", [] { return detail::size_of(MPI_COMM_WORLD); });
  module.def("abort", [] { MPI_Abort(MPI_COMM_WORLD, 1); });
  module.def("shut_down", &Session::shut_down);
}
