#pragma once

// An earlier snapshot as the start of a case.

#include <filesystem>
#include <functional>
#include <vector>

#include "kolloid/formats/input/particle_file.hpp"
#include "kolloid/formats/input/scan.hpp"

namespace kolloid::detail {

/// Of a site with this phase, at the resting pressure.
double mixed_density(const PerColour& pure, double phase);

/// A reader of boxes of the file's fields, with the pure fluids' densities and no flow where it
/// lacks those datasets. Checks the shapes now, and each value as it is read.
std::function<Fields(const Box&)> open_fields(const std::filesystem::path& file, const Index& size,
                                              const Fluid& fluid);

/// Throws an InputError if the phase spans just 0 to 1, as a mask or a volume fraction does.
void refuse_mask(const std::function<Fields(const Box&)>& fields, const Index& size,
                 const std::string& name);

/// A snapshot as a scan, with 1 where a site is one of these parts and 0 elsewhere.
Scan open_snapshot_parts(const std::filesystem::path& file,
                         const std::vector<Geometry::Part>& parts);

Frame read_snapshot_spheres(const std::filesystem::path& file);

}  // namespace kolloid::detail
