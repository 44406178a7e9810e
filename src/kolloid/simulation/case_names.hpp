#pragma once

// The words for each choice in a case, in the order of the enumerators.

#include <array>
#include <cstddef>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

inline constexpr std::array axis_names{"x", "y", "z"};
inline constexpr std::array side_names{"low", "high"};
inline constexpr std::array face_names{"x.low", "x.high", "y.low", "y.high", "z.low", "z.high"};

constexpr auto names_of(Colour /*choice*/) { return std::array{"red", "blue"}; }
constexpr auto names_of(Precision /*choice*/) { return std::array{"single", "double"}; }
constexpr auto names_of(Fluid::Model /*choice*/) { return std::array{"single", "colour_gradient"}; }
constexpr auto names_of(Fluid::Collision /*choice*/) { return std::array{"bgk", "trt"}; }
constexpr auto names_of(Fluid::Perturbation /*choice*/) {
  return std::array{"isotropic", "lbcuda"};
}
constexpr auto names_of(Fluid::Storage /*choice*/) { return std::array{"auto", "populations"}; }
constexpr auto names_of(Shape::Type /*choice*/) {
  return std::array{"sphere", "box", "cylinder", "drops"};
}
constexpr auto names_of(Material /*choice*/) { return std::array{"open", "solid"}; }
constexpr auto names_of(RawType /*choice*/) {
  return std::array{"uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"};
}
constexpr auto names_of(ByteOrder /*choice*/) { return std::array{"little", "big"}; }
constexpr auto names_of(Geometry::Part /*choice*/) {
  return std::array{"red", "blue", "particles", "geometry"};
}
constexpr auto names_of(ParticleGroup::Place /*choice*/) {
  return std::array{"anywhere", "red", "blue", "interface"};
}
constexpr auto names_of(Face::Type /*choice*/) {
  return std::array{"periodic", "wall", "velocity", "pressure", "lees_edwards"};
}
constexpr auto names_of(InitialState::Fill /*choice*/) {
  return std::array{"red", "blue", "random", "mixed"};
}
constexpr auto names_of(ParticleGroup::Motion /*choice*/) {
  return std::array{"free", "prescribed"};
}

constexpr auto names_of(ParticleGroup::Property /*choice*/) {
  return std::array{"velocity", "angular_velocity", "orientation", "radius", "contact_angle",
                    "image",    "semi_axes",        "dipole"};
}

constexpr auto names_of(PairPotential::Kind /*choice*/) {
  return std::array{"yukawa", "lennard_jones", "table"};
}

constexpr auto names_of(Output::Field /*choice*/) {
  return std::array{"density", "phase", "velocity", "solid"};
}

template <class Choice>
constexpr const char* name_of(Choice choice) {
  return names_of(choice)[static_cast<std::size_t>(choice)];
}

}  // namespace kolloid::detail
