#pragma once

// Numbers as the report's sentences have them.

#include <string>

namespace kolloid::detail {

/// "no axis", "1 axis" or "3 axes".
std::string counted(double count, const char* one, const char* several);

/// "has grown by 3.2 %", "has fallen by 3.2 %" or "has not changed", for a ratio of new to old.
std::string change_text(double ratio);

/// "1.23 ± 0.04", with no more digits than the error leaves, and at most four.
std::string with_error(double value, double error);

}  // namespace kolloid::detail
