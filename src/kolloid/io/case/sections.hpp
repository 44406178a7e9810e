#pragma once

#include <string_view>

#include "kolloid/io/case/value.hpp"

namespace kolloid::detail {

/// The keys of each map in a case file.
namespace case_keys {
using Keys = std::string_view;
inline constexpr Keys root =
    "name units domain precision seed fluid particles interactions run output";
inline constexpr Keys units = "spacing time_step density";
inline constexpr Keys domain = "size ranks boundaries geometry";
inline constexpr Keys boundaries = "x y z";
inline constexpr Keys axis = "low high";
inline constexpr Keys face = "type velocity contact_angle fluid density";
inline constexpr Keys geometry = "file solid contact_angle contact_angles";
inline constexpr Keys fluid =
    "model collision viscosity density surface_tension perturbation beta body_force initial";
inline constexpr Keys per_colour = "red blue";
inline constexpr Keys initial = "fill red_fraction noise velocity shapes file";
inline constexpr Keys shape = "type fluid centre radius axis min max";
inline constexpr Keys group =
    "radius density mass contact_angle janus volume_fraction count file list motion rotation "
    "velocity angular_velocity force torque";
inline constexpr Keys janus = "cap_angle cap rest";
inline constexpr Keys sphere =
    "position velocity angular_velocity orientation radius contact_angle image";
inline constexpr Keys interactions = "contact lubrication";
inline constexpr Keys contact = "stiffness gap";
inline constexpr Keys lubrication = "cutoff";
inline constexpr Keys run = "steps max_wall_time";
inline constexpr Keys output = "directory snapshot_every stats_every checkpoint_every";
}  // namespace case_keys

inline constexpr const char* with_one_fluid = "with `fluid.model: single`";

/// Reads a contact angle, which only two fluids can give an effect.
inline void read_wetting(const CaseValue& value, bool two_fluids, double& angle) {
  value.read_angle(angle);
  value.refuse_if(!two_fluids && angle != 90, with_one_fluid);
}

/// Reads and validates a whole case, whose input paths are relative to `folder`.
Case read_tree(const YamlNode& tree, const std::filesystem::path& folder);

Domain read_domain(const CaseValue& section, bool two_fluids);
Fluid read_fluid(const CaseValue& section, Fluid::Model model, const Index& size);
std::vector<ParticleGroup> read_groups(const CaseValue& section, const Case& settings);
Interactions read_interactions(const CaseValue& section);

}  // namespace kolloid::detail
