#pragma once

namespace kolloid::detail {

inline constexpr double pi = 3.14159265358979323846;

constexpr double sphere_volume(double radius) { return 4 * pi / 3 * radius * radius * radius; }

/// A flat interface has phase = tanh(kappa x), with kappa = kappa_per_beta * beta.
inline constexpr double kappa_per_beta = 0.8046;

}  // namespace kolloid::detail
