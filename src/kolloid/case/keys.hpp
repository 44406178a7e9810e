#pragma once

// case/: what a user may write, and what follows from it. Each key is declared once, in the tables
// named here. The reader, the writer, the range checks, a restart's comparison, the schema and the
// reference all walk those tables; rules that span several keys are plain code, in validate*.cpp.

#include "kolloid/case/key.hpp"
#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/core/constants.hpp"

namespace kolloid::detail {

/// The whole case, and through it every other table.
Parts whole_case(const Case& settings);

Table domain_keys(const Domain& domain, const Case& whole);
Table face_keys(const Face& face, const Case& whole);
Table shape_keys(const Shape& shape, const Case& whole);
Table solid_shape_keys(const Shape& shape, const Case& whole);
Table fluid_keys(const Fluid& fluid, const Case& whole);
Table initial_keys(const InitialState& initial, const Case& whole);
Table group_keys(const ParticleGroup& group, const Case& whole);
Table sphere_keys(const ListedParticle& sphere, const Case& whole);
Table schedule_keys(const Schedule& schedule, const Case& whole);
Table pair_keys(const PairPotential& pair, const Case& whole);
Table interaction_keys(const Interactions& laws, const Case& whole);

inline constexpr double far = 1e9;  ///< a coordinate and an image within it add up within an int
inline constexpr double max_volume_fraction = 0.55;

inline Need two_fluids(const Case& whole) { return {whole.fluid.two_fluids(), "with two fluids"}; }
inline Key point(Key key) { return key.in(dimension::length).from(-far, far); }

inline Key spread(Key key) { return key.from(0, 0.5).if_given().by_default("0"); }

inline Key raw_type(const RawType& type) {
  return Key("type", choice(type), "Of a raw file's voxels.").if_given().by_default("`uint8`");
}
inline Key byte_order(const ByteOrder& order, RawType type) {
  return Key("byte_order", choice(order), "ImageJ saves raw files as `big`, unless told otherwise.")
      .if_given()
      .by_default("`little`")
      .when({type > RawType::int8, "with a `type` of several bytes"});
}

/// The keys that say where a box, a sphere or a cylinder lies.
std::vector<Key> outline_keys(const Shape& shape);

}  // namespace kolloid::detail
