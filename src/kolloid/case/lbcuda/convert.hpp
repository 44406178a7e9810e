#pragma once

// lbcuda/: LBcuda's inputs, read and written again as a case.

#include <filesystem>
#include <string>

namespace kolloid::detail {

/// LBcuda's input.dat, in either form, as a commented case for a cube of side `size`. The text runs
/// from any folder, and its first comment says what was not carried over. Throws an InputError if
/// the input is damaged or would not run.
std::string convert_lbcuda(const std::filesystem::path& file, int size);

}  // namespace kolloid::detail
