#pragma once

#include <string>
#include <string_view>

#include "kolloid/io/case/yaml_tree.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// The case in lattice units with every default filled in. It reads back to the same bits.
std::string case_to_yaml(const Case& settings);

/// Each key that has an effect on the case, with its value as YAML text. A vector is one scalar,
/// and so is a listed sphere.
YamlNode case_tree(const Case& settings);

/// As a YAML scalar in double quotes.
std::string yaml_string(std::string_view text);

/// The shortest text that reads back to the same bits.
std::string yaml_number(double value);
std::string yaml_vector(const Vector& value);
/// Checkpoints hold a checksum of this text, so write a new member only where it is given.
std::string yaml_sphere(const ListedParticle& sphere);

}  // namespace kolloid::detail
