#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "kolloid/core/error.hpp"

namespace kolloid::detail {

/// Empty if the variable is not set.
inline std::string environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): read only at set-up
  return value == nullptr ? "" : value;
}

/// Like environment(), but refuses a value that is not one of the choices.
inline std::string environment_choice(const char* name, const std::array<std::string, 2>& choices) {
  std::string value = environment(name);
  if (!value.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
    throw InputError("the environment variable " + std::string(name) + " is '" + value +
                     "'; set it to " + choices[0] + " or " + choices[1] + ", or unset it");
  }
  return value;
}

}  // namespace kolloid::detail
