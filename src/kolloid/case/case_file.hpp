#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "kolloid/core/error.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid {

/// Reads and validates a YAML case, with the particle files that it names. Each override is
/// KEY.PATH=VALUE, as `--set` takes it. An InputError names the file and line, or the override.
/// Needs no Runtime.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

namespace detail {

/// As read_case(), with `text` in place of the file's own. An error with a key names no line.
Case read_case_text(const std::string& text, const std::filesystem::path& file,
                    const std::vector<std::string>& overrides);

}  // namespace detail
}  // namespace kolloid
