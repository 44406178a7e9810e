#pragma once

#include <optional>
#include <string_view>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Powers of metre, second and kilogram.
struct Dimension {
  double length = 0;
  double time = 0;
  double mass = 0;
  const char* si = "";  ///< its SI unit, as a case may write it

  [[nodiscard]] bool same_as(const Dimension& other) const {
    return length == other.length && time == other.time && mass == other.mass;
  }
};

namespace dimension {
inline constexpr Dimension none{};
inline constexpr Dimension length{1, 0, 0, "m"};
inline constexpr Dimension time{0, 1, 0, "s"};
inline constexpr Dimension mass{0, 0, 1, "kg"};
inline constexpr Dimension density{-3, 0, 1, "kg/m^3"};
inline constexpr Dimension velocity{1, -1, 0, "m/s"};
inline constexpr Dimension angular_velocity{0, -1, 0, "rad/s"};
inline constexpr Dimension viscosity{2, -1, 0, "m^2/s"};
inline constexpr Dimension dynamic_viscosity{-1, -1, 1, "Pa s"};
inline constexpr Dimension surface_tension{0, -2, 1, "N/m"};
inline constexpr Dimension pressure{-1, -2, 1, "Pa"};
inline constexpr Dimension force{1, -2, 1, "N"};
inline constexpr Dimension acceleration{1, -2, 0, "m/s^2"};
inline constexpr Dimension body_force{-2, -2, 1, "N/m^3"};
inline constexpr Dimension torque{2, -2, 1, "N m"};
inline constexpr Dimension energy{2, -2, 1, "J"};
// With the ampere as the lattice's unit of current, which cancels in dipole x field.
inline constexpr Dimension magnetic_field{0, -2, 1, "T"};
inline constexpr Dimension dipole{2, 0, 0, "J/T"};
inline constexpr Dimension permeability{1, -2, 1, "N/A^2"};  ///< magnetic
inline constexpr Dimension stiffness{-0.5, -2, 1, "N/m^1.5"};
}  // namespace dimension

/// A number as a user wrote it. With a unit, `value` is in SI.
struct Quantity {
  double value = 0;
  std::optional<Dimension> unit;
};

/// Reads `0.03`, `1/6` or `30 mN/m`. Throws an InputError without a key for anything else.
Quantity parse_quantity(std::string_view text);

/// Reads `90`, `90 deg` or `1.57 rad`, as degrees. Throws likewise.
double parse_angle(std::string_view text);

/// Reads `7200`, `2h`, `1h 30min`, `2:00:00` or `1-12:00:00`, as seconds. Throws likewise.
double parse_duration(std::string_view text);

/// One lattice unit of this kind, in SI.
double lattice_unit(const Units& units, const Dimension& kind);

}  // namespace kolloid::detail
