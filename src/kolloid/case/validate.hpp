#pragma once

// The parts of validate().

#include "kolloid/case/key.hpp"

namespace kolloid::detail {

/// Throws an InputError with the key's `path`, the allowed range and the value.
void check_range(const std::string& path, const Key& key);
/// Likewise for each key of a table and its parts.
void check_ranges(const std::string& prefix, const Table& table);

/// Of a box with this key.
void validate_corners(const std::string& key, const Vector& min, const Vector& max);
void validate_geometry(const Domain& domain);
void validate_particles(const Case& settings);
/// Where the particles of a group come from, and where they start.
void validate_source(const std::string& key, const ParticleGroup& group, const Case& settings);

/// The part that a schedule can break, and then the rest.
void validate_planes(const Domain& domain);
void validate_shear(const Case& settings);
void validate_schedules(const Case& settings);
/// Of the faces that feed particles. Needs valid schedules.
void validate_inflow(const Case& settings);
/// What must hold of every value that a schedule gives.
void validate_ranges_and_faces(const Case& settings);

}  // namespace kolloid::detail
