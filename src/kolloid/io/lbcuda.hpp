#pragma once

#include <filesystem>
#include <string>

namespace kolloid::detail {

/// LBcuda's input.dat, in either form, as a commented case for a cube of side `size`. The text runs
/// from any folder. Throws an InputError for what cannot be carried over at all.
std::string convert_lbcuda(const std::filesystem::path& file, int size);

}  // namespace kolloid::detail
