#pragma once

#include <string>

namespace kolloid::detail {

/// A JSON Schema (draft 7) of a case. It leaves out the rules that span several keys.
std::string case_schema();

}  // namespace kolloid::detail
