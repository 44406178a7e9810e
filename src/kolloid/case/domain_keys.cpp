#include "kolloid/case/keys.hpp"

namespace kolloid::detail {
namespace {

using Ends = std::array<Face, 2>;

Table face_keys(const Face& face, const Case& whole) {
  const Need wall{face.type == Face::Type::wall, "on a wall"};
  const Need inlet{face.type == Face::Type::velocity, "on a velocity face"};
  return {
      "face",
      {
          Key("type", choice(face.type),
              "Walls and inlets keep spheres in. Those that cross another open face are removed "
              "and counted.")
              .required("wall"),
          Key("velocity", face.velocity,
              "Of a wall, in its own plane, or of the fluid at a velocity face, which requires it.")
              .in(dimension::velocity)
              .required("[0.01, 0, 0]", inlet.met)
              .when({wall.met || inlet.met, "on a wall or a velocity face"}),
          Key("contact_angle", face.contact_angle, "Through the red fluid.")
              .angle()
              .when(two_fluids(whole))
              .when(wall),
          Key("fluid", choice(face.fluid), "What the face injects.")
              .only(inlet)
              .when(two_fluids(whole)),
          Key("density", face.density,
              "As a density of the lighter fluid. The pressure is a third of it.")
              .in(dimension::density)
              .from(1e-6, 1e6)
              .by_default("the lighter fluid's")
              .when({face.type == Face::Type::pressure, "on a pressure face"}),
      },
      Table::Short::first_key};
}

Table end_keys(const Ends& ends, const Case& whole) {
  return {
      "ends",
      {
          Key("low", part(ends[0], face_keys, whole), "The face at 0.").required("wall"),
          Key("high", part(ends[1], face_keys, whole), "The face at the far end.").required("wall"),
      },
      Table::Short::one_for_all};
}

Table axis_keys(const std::array<Ends, 3>& axes, const Case& whole) {
  Table table{"boundaries", {}};
  for (int axis = 0; axis < 3; ++axis) {
    table.keys.push_back(Key(axis_names[axis], part(axes[axis], end_keys, whole),
                             "Both ends are periodic, or neither.")
                             .by_default("`periodic`"));
  }
  return table;
}

Table geometry_keys(const Geometry& geometry, const Case& whole) {
  return {
      "geometry",
      {
          Key("file", geometry.file, "Raw bytes or a TIFF stack, with one label for each site.")
              .spelt(Key::Spelling::path)
              .required("rock.raw"),
          Key("solid", geometry.solid, "The labels that are solid. -128 to -1 name signed bytes.")
              .from(0, 255)
              .required("[255]"),
          Key("contact_angle", geometry.contact_angle, "Of solid labels without their own.")
              .angle()
              .when(two_fluids(whole)),
          Key("contact_angles", geometry.contact_angles,
              "By solid label, such as `{1: 60, 2: 120}`.")
              .angle()
              .when(two_fluids(whole))
              .if_given(),
      }};
}

}  // namespace

Table domain_keys(const Domain& domain, const Case& whole) {
  return {
      "domain",
      {
          Key("size", domain.size, "Sites along x, y and z.")
              .in(dimension::length)
              .from(1, max_side)
              .required("[64, 64, 64]"),
          Key("ranks", domain.ranks, "The MPI rank grid. Its product must be the number of ranks.")
              .from(1, max_side)
              .by_default("automatic")
              .may_be_blank()
              .free_at_restart(),
          Key("boundaries", part(domain.boundaries, axis_keys, whole), "The faces of the box."),
          Key("geometry", part(domain.geometry, geometry_keys, whole), "Solids from a voxel file."),
      }};
}

}  // namespace kolloid::detail
