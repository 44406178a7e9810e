#pragma once

// The parts of validate(), for readers that need one value to be sound before they go on.

#include <string>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

inline constexpr double max_speed = 0.5;  ///< sound travels at 0.577
inline constexpr std::int64_t max_particles = (std::int64_t{1} << 29) - 1;

void validate_size(const Index& size);
void validate_units(const Units& units);
void validate_particles(const Case& settings);

// Each throws an InputError with the key, the allowed range and the value.
void require_finite(const std::string& key, const Vector& value);
void require_within(const std::string& key, double value, double low, double high);
/// Above `low`, and at most `high`.
void require_above(const std::string& key, double value, double low, double high);
void require_speed(const std::string& key, const Vector& velocity);

double magnitude(const Vector& vector);

}  // namespace kolloid::detail
