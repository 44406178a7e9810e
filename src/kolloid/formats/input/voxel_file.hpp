#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

#include "kolloid/core/types.hpp"

namespace kolloid::detail {

using LabelReader = std::function<std::vector<std::uint8_t>(const Box&)>;

/// A reader of boxes of a raw 8-bit file or a TIFF stack, which must have `size` voxels. It reads
/// just the rows, strips or tiles that a box touches, and keeps none.
LabelReader open_voxels(const std::filesystem::path& file, const Index& size);

/// The same for a file that is known to be a TIFF stack.
LabelReader open_tiff_stack(const std::filesystem::path& file, const Index& size);

}  // namespace kolloid::detail
