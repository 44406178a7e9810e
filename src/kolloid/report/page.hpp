#pragma once

#include "kolloid/report/findings.hpp"

namespace kolloid::detail {

/// One HTML page that refers to no other file and runs no script.
std::string report_page(const Findings& findings);

}  // namespace kolloid::detail
