#pragma once

#include <string>

namespace kolloid::detail::selftest {

/// What runs this rank's kernels: the GPU, or the CPU with its threads and vectors. Needs a
/// Runtime.
std::string device_description();

/// The compilers that built the kernels.
std::string compiler_description();

}  // namespace kolloid::detail::selftest
