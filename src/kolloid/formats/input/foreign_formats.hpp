#pragma once

// Formats that are not read. Each is refused by its name, with a way to convert it.

#include <filesystem>

namespace kolloid::detail {

/// These throw an InputError if they know the format, and otherwise do nothing.
void refuse_foreign_particles(const std::filesystem::path& file);
void refuse_foreign_scan(const std::filesystem::path& file);

}  // namespace kolloid::detail
