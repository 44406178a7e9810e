#include "kolloid/case/keys.hpp"

namespace kolloid::detail {

// clang-format off
Table face_keys(const Face& face, const Case& whole) {
  const Need wall{face.type == Face::Type::wall, "on a wall"};
  const Need inlet{face.type == Face::Type::velocity, "on a velocity face"};
  return {"face", {
    Key("type", choice(face.type), "Walls and inlets keep spheres in. Those that cross another "
        "open face are removed and counted.").required("wall"),
    Key("velocity", face.velocity, "Of a wall, in its own plane, or of the fluid at a velocity "
        "face, which requires it.").in(dimension::velocity).required("[0.01, 0, 0]", inlet.met)
        .when({wall.met || inlet.met, "on a wall or a velocity face"}),
    Key("contact_angle", face.contact_angle, "Through the red fluid.")
        .angle().when(two_fluids(whole)).when(wall),
    Key("fluid", choice(face.fluid), "What the face injects.").only(inlet).when(two_fluids(whole)),
    Key("density", face.density, "Of the lighter fluid. The pressure is a third of it.")
        .in(dimension::density).from(1e-6, 1e6).by_default("the lighter fluid's")
        .when({face.type == Face::Type::pressure, "on a pressure face"}),
  }, Table::Short::first_key};
}

namespace {

Table end_keys(const std::array<Face, 2>& ends, const Case& whole) {
  return {"ends", {
    Key("low", part(ends[0], face_keys, whole), "The face at 0.").required("wall"),
    Key("high", part(ends[1], face_keys, whole), "The face at the far end.").required("wall"),
  }, Table::Short::one_for_all};
}

Table axis_keys(const decltype(Domain::boundaries)& axes, const Case& whole) {
  const auto axis = [&](int n) {
    return Key(axis_names[n], part(axes[n], end_keys, whole), "Both ends are periodic, or neither.")
        .by_default("`periodic`");
  };
  return {"boundaries", {axis(0), axis(1), axis(2)}};
}

Table geometry_keys(const Geometry& geometry, const Case& whole) {
  return {"geometry", {
    Key("file", geometry.file, "One label for each site.").path().required("rock.raw"),
    Key("solid", geometry.solid, "The labels that are solid. -128 to -1 name signed bytes.")
        .from(0, 255).required("[255]"),
    Key("contact_angle", geometry.contact_angle, "Of solid labels without their own.")
        .angle().when(two_fluids(whole)),
    Key("contact_angles", geometry.contact_angles, "By solid label, such as `{1: 60, 2: 120}`.")
        .angle().when(two_fluids(whole)).if_given()}};
}

}  // namespace

Table domain_keys(const Domain& domain, const Case& whole) {
  return {"domain", {
    Key("size", domain.size, "Sites along x, y and z.")
        .in(dimension::length).from(1, max_side).required("[64, 64, 64]"),
    Key("ranks", domain.ranks, "The MPI rank grid. Its product must be the number of ranks.")
        .from(1, max_side).by_default("automatic").may_be_blank().free_at_restart(),
    Key("boundaries", part(domain.boundaries, axis_keys, whole), "The faces of the box."),
    Key("geometry", part(domain.geometry, geometry_keys, whole), "Solid voxels.").if_given()}};
}
// clang-format on

}  // namespace kolloid::detail
