#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Reads and validates a whole case, whose input paths are relative to `folder`.
Case read_tree(const YamlNode& tree, const std::filesystem::path& folder);

/// The same from YAML text and overrides, as if the text were that of `file`.
Case read_case_text(const std::string& text, const std::filesystem::path& file,
                    const std::vector<std::string>& overrides);

}  // namespace kolloid::detail
