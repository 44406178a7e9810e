#pragma once

// What the headings of a particle file mean.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/formats/input/particle_file.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {

/// The numbers that a column can hold. The components of a quantity follow its first.
namespace column {
enum : std::size_t {
  position = 0,
  velocity = 3,
  angular_velocity = 6,
  image = 9,
  dipole = 12,
  quaternion = 15,
  phi = 19,
  theta,
  psi,
  blockiness,  ///< the two exponents of a superquadric, which are 2 for an ellipsoid
  radius = blockiness + 2,
  diameter,
  contact_angle,
  semi_axes,
  diameters = semi_axes + 3,
  count = diameters + 3
};
}  // namespace column

std::string_view name_of_column(std::size_t meaning);

/// What a heading usually means, such as "radius" for "R" or "x" for "Position.X"; empty if
/// nothing.
std::string_view usual_meaning(std::string_view heading);

bool names_a_position(const std::vector<std::string_view>& headings,
                      const ParticleRequest& request);

struct ColumnPlaces {
  std::array<std::optional<std::size_t>, column::count> of{};  ///< by meaning
  std::vector<std::string> unread;
};

/// Throws, at the line of `header`, if a meaning repeats, if a vector lacks a component, or if an
/// unknown heading looks like something that the run needs.
ColumnPlaces place_columns(const std::vector<std::string>& headings, const ParticleRequest& request,
                           const Lines& header);

}  // namespace kolloid::detail
