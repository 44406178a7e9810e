#pragma once

#include <pybind11/pybind11.h>

#include "request.hpp"

namespace kolloid::python {

/// Runs a Job, and gives its folder and the reason why it stopped, if it did. Rank 0 calls `warn`
/// and `progress`, and each rank `stop`, as JobOptions says. An exception in one of them, or
/// Ctrl-C, is raised once the job has stopped with a checkpoint.
pybind11::tuple run_job(const Request& request, const std::string& start, const std::string& from,
                        std::optional<int> communicator, const pybind11::function& warn,
                        const pybind11::function& progress, const pybind11::function& stop);

}  // namespace kolloid::python
