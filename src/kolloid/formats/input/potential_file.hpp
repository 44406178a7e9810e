#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace kolloid::detail {

inline constexpr std::size_t max_potential_file_bytes = std::size_t{1} << 24U;

/// Rows of a gap and an energy, from decoded text. Messages start with `name` and the line.
std::vector<std::array<double, 2>> parse_potential(std::string_view text, const std::string& name);

}  // namespace kolloid::detail
