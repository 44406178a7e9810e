#pragma once

#include <filesystem>

#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Reads and validates a whole case, whose input paths are relative to `folder`.
Case read_tree(const YamlNode& tree, const std::filesystem::path& folder);

/// Just the values, with no file opened and no rule checked that spans keys. Without a folder, the
/// files need not exist.
Case read_values(const YamlNode& tree, const std::optional<std::filesystem::path>& folder);

}  // namespace kolloid::detail
