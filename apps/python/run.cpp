#include "run.hpp"

#include <map>

#include "process.hpp"

namespace kolloid::python {
namespace {

namespace py = pybind11;

constexpr const char* interrupt = "Ctrl-C";
constexpr const char* exception = "an exception";

/// Calls into Python from a running job, and keeps the first exception for later.
class Callbacks {
 public:
  void call(const std::function<void()>& work) {
    const py::gil_scoped_acquire locked;
    try {
      work();
    } catch (const py::error_already_set& error) {
      if (raised_) return;
      raised_ = std::current_exception();
      reason_ = error.matches(PyExc_KeyboardInterrupt) ? interrupt : exception;
    }
  }

  std::string reason_to_stop(const py::function& stop) {
    std::string asked;
    call([&] {
      check_for_an_interrupt();
      asked = stop().cast<std::string>();
    });
    return raised_ ? reason_ : asked;
  }

  /// Raises this rank's exception, or one for that of another rank.
  void raise(const std::string& stopped_by) const {
    if (raised_) std::rethrow_exception(raised_);
    if (stopped_by != interrupt && stopped_by != exception) return;
    PyErr_SetString(stopped_by == interrupt ? PyExc_KeyboardInterrupt : PyExc_RuntimeError,
                    "another rank has raised an exception");
    throw py::error_already_set();
  }

 private:
  std::exception_ptr raised_;
  std::string reason_;
};

}  // namespace

py::tuple run_job(const Request& request, const std::string& start, const std::string& from,
                  std::optional<int> communicator, const py::function& warn,
                  const py::function& progress, const py::function& stop) {
  const Call call;
  Ranks& ranks = ranks_of(communicator);
  ranks.meet("run(" + start + (from.empty() ? "" : ", from " + from) + ")" + request.arrays_text());

  using Start = JobOptions::Start;
  const std::map<std::string, Start> starts{{"fresh", Start::fresh},
                                            {"overwrite", Start::overwrite},
                                            {"restart", Start::restart},
                                            {"resume", Start::resume}};
  Callbacks python;
  JobOptions options;
  options.start = starts.at(start);
  options.from = from;
  if (!request.text) options.case_file = request.file;
  options.warn = [&](const std::string& text) { python.call([&] { warn(to_python(text)); }); };
  options.progress = [&](const JobProgress& now) { python.call([&] { progress(now); }); };
  options.stop = [&] { return python.reason_to_stop(stop); };

  std::string folder;
  JobResult result;
  request.use(ranks.get(), options, [&](Case settings) {
    const py::gil_scoped_release unlocked;
    folder = std::filesystem::absolute(settings.output.directory).string();
    result = Job(std::move(settings), ranks.get(), options).run();
  });
  python.raise(result.stopped_by);
  return py::make_tuple(py::bytes(folder), result.stopped_by, result.step);
}

}  // namespace kolloid::python
