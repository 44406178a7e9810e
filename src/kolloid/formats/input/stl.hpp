#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/core/vec3.hpp"

namespace kolloid::detail {

using Triangle = std::array<Vec3, 3>;

inline constexpr std::size_t max_stl_bytes = std::size_t{1} << 30U;

/// The triangles of an STL file, binary or text. Throws an InputError that starts with `name`.
std::vector<Triangle> parse_stl(std::string_view bytes, const std::string& name);
std::vector<Triangle> read_stl(const std::filesystem::path& file);

}  // namespace kolloid::detail
