#include "kolloid/case/keys.hpp"

namespace kolloid::detail {

// clang-format off
Table shape_keys(const Shape& shape, const Case& /*whole*/) {
  const Need box{shape.type == Shape::Type::box, "on a box"};
  const Need round{!box.met, "on a sphere or a cylinder"};
  return {"shape", {
    Key("type", choice(shape.type), "The kind of shape.").required("sphere"),
    Key("fluid", choice(shape.fluid), "What it is filled with."),
    point({"centre", shape.centre, "For a cylinder, any point on its axis."})
        .only(round).required("[16, 16, 16]"),
    Key("radius", shape.radius, "To the middle of the interface.")
        .in(dimension::length).above(0, far).only(round).required("8"),
    Key("axis", choice(shape.axis, axis_names), "The direction of its length.")
        .from(0, 2).only({shape.type == Shape::Type::cylinder, "on a cylinder"}),
    point({"min", shape.min, "The low corner."}).only(box).required("[0, 0, 0]"),
    point({"max", shape.max, "The high corner, above `min`."}).only(box).required("[32, 32, 16]")}};
}

Table initial_keys(const InitialState& initial, const Case& whole) {
  using Fill = InitialState::Fill;
  const Need no_file{initial.file.empty(), "without `file`"};
  const Need mixed{initial.fill == Fill::mixed, "if `fill` is mixed"};
  return {"initial", {
    Key("file", initial.file, "Fields from an HDF5 file.").path().if_given().may_be_blank(),
    Key("fill", choice(initial.fill), "Random makes each site pure; mixed is uniform plus noise.")
        .when(two_fluids(whole)).when(no_file),
    Key("red_fraction", initial.red_fraction, "By volume.").from(0, 1)
        .when({mixed.met || initial.fill == Fill::random, "if `fill` is random or mixed"}),
    Key("noise", initial.noise, "The red fraction varies uniformly by up to this much.")
        .from(0, 0.5).when(mixed),
    Key("velocity", initial.velocity, "Uniform.").in(dimension::velocity).when(no_file),
    Key("shapes", list(initial.shapes, shape_keys, whole, case_limits::shapes), "Painted in order "
        "over the rest, with the equilibrium profile at the edge.").when(two_fluids(whole))}};
}

Table fluid_keys(const Fluid& fluid, const Case& whole) {
  return {"fluid", {
    Key("model", choice(fluid.model), "One fluid, or two: `red` and `blue`.")
        .required("colour_gradient"),
    Key("collision", choice(fluid.collision), "With TRT, the viscosity does not move a wall.")
        .free_later(),
    Key("density", fluid.density, "Of each pure fluid, in a ratio of up to 20.")
        .in(dimension::density).above(1e-6, 1e6),
    Key("viscosity", fluid.viscosity, "Kinematic, ν. The relaxation time is 3ν + ½.")
        .in(dimension::viscosity).above(0, 1e6).free_later(),
    Key("surface_tension", fluid.surface_tension, "Between red and blue.")
        .in(dimension::surface_tension).from(0, 1e6).when(two_fluids(whole)).free_later(),
    Key("perturbation", choice(fluid.perturbation), "The form of the tension. `lbcuda` is the "
        "paper's, with seven times the spurious currents.").when(two_fluids(whole)).free_later(),
    Key("beta", fluid.beta, "Recolouring: a flat interface is tanh(0.80 β x).")
        .above(0, 1).when(two_fluids(whole)).free_later(),
    Key("body_force", fluid.body_force, "Per unit volume, on fluid sites, and not on spheres.")
        .in(dimension::body_force).free_later(),
    Key("pressure_gradient", fluid.pressure_gradient, "Pushes fluid and spheres alike, by their "
        "volume, toward the lower pressure.").in(dimension::body_force).free_later(),
    Key("temperature", fluid.temperature, "kT, for thermal noise; with `units`, also as `300 K`. "
        "Best below 0.0001 times the density.").in(dimension::energy).from(0, Key::unbounded)
        .free_later(),
    Key("storage", choice(fluid.storage), "`auto` keeps only density, momentum and phase where that "
        "gives the same physics, which is faster and takes half the memory.").free_at_restart(),
    Key("initial", part(fluid.initial, initial_keys, whole), "The state at step 0.")}};
}
// clang-format on

}  // namespace kolloid::detail
