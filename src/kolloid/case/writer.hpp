#pragma once

#include <string>
#include <string_view>

#include "kolloid/case/key.hpp"
#include "kolloid/case/yaml_tree.hpp"

namespace kolloid::detail {

/// The case in lattice units with every default filled in. It reads back to the same bits.
std::string case_to_yaml(const Case& settings);

/// The case without its listed particles, which may be too many for a text.
Case without_lists(Case settings);

/// Each key that has an effect on the case, with its value as YAML text. A vector is one scalar,
/// and so is a listed sphere. `for_restart` leaves out those that a restart may change.
YamlNode case_tree(Case settings, bool for_restart);

/// The YAML text of a key of a table of defaults; empty if it has no plain default.
std::string default_of(const Key& key);
/// Its line of help, with when it applies and whether a restart may change it.
std::string help_of(const Key& key);

/// As a YAML scalar in double quotes.
std::string yaml_string(std::string_view text);

/// The shortest text that reads back to the same bits.
std::string yaml_number(double value);
std::string yaml_vector(const Vector& value);

std::string yaml_sphere(const ListedParticle& sphere);

}  // namespace kolloid::detail
