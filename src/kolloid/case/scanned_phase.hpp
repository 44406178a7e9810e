#pragma once

#include <functional>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// The fields of a fluid at rest whose `initial.file` is a scan, with the equilibrium profile
/// around the voxels that `initial.red` picks. If that is the geometry's file too, it is cropped,
/// mirrored and buffered alike.
std::function<Fields(const Box&)> open_scanned_phase(const Domain& domain, const Fluid& fluid);

}  // namespace kolloid::detail
