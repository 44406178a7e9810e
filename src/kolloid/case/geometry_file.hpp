#pragma once

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// Throws an InputError unless the geometry's crop, mirrors and buffers can make domain.size.
void validate_layout(const Domain& domain);

/// Opens the geometry's file, checks its size, and sets `labels` and `values` to read it.
void open_geometry(Domain& domain);

}  // namespace kolloid::detail
