#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/formats/input/reading.hpp"

namespace kolloid::detail {

inline constexpr std::size_t max_potential_file_bytes = std::size_t{1} << 24U;

/// Rows of a gap and an energy, from decoded text. Messages start with `name` and the line. A table
/// of LAMMPS's needs `touching`, the distance between the centres at a gap of 0.
std::vector<std::array<double, 2>> parse_potential(std::string_view text, const std::string& name,
                                                   std::optional<double> touching = {},
                                                   Reading reading = Reading::careful);

}  // namespace kolloid::detail
