#pragma once

#include <pybind11/numpy.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/job/case_source.hpp"

namespace kolloid::python {

template <class T>
using Sites = pybind11::array_t<T, pybind11::array::c_style | pybind11::array::forcecast>;

/// A case as a script gives it. The arrays are indexed [z, y, x], and the package has checked their
/// values.
struct Request {
  std::string file;
  std::optional<std::string> text;  ///< in place of the file's
  std::vector<std::string> overrides;
  std::optional<Sites<double>> phase;
  std::optional<Sites<std::uint8_t>> solid;
  std::optional<std::string> output;

  /// What all ranks must agree on, beyond the case's keys.
  [[nodiscard]] std::string arrays_text() const;

  /// Collective. Calls use(case). An InputError from either is raised with the line of its key.
  void use(MPI_Comm communicator, const JobOptions& job,
           const std::function<void(Case)>& use) const;
};

/// Sets Python's error to a kolloid.InputError.
void set_input_error(const std::string& message, const std::string& key);

/// Text that holds a file's name may not be UTF-8.
pybind11::str to_python(const std::string& text);

}  // namespace kolloid::python
