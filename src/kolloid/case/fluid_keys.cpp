#include "kolloid/case/keys.hpp"

namespace kolloid::detail {

// clang-format off
std::vector<Key> outline_keys(const Shape& shape) {
  const Need box{shape.type == Shape::Type::box, "on a box"};
  const Need centred{!box.met && shape.type != Shape::Type::drops, "on a sphere or a cylinder"};
  return {
    point({"centre", shape.centre, "For a cylinder, any point on its axis."})
        .only(centred).required("[16, 16, 16]"),
    Key("radius", shape.radius, "To the middle of the interface, or to the solid's surface.")
        .in(dimension::length).above(0, far).only({!box.met, "on a round shape"}).required("8"),
    Key("axis", choice(shape.axis, axis_names), "The direction of its endless length.")
        .from(0, 2).only({shape.type == Shape::Type::cylinder, "on a cylinder"}),
    point({"min", shape.min, "The low corner."}).only(box).required("[0, 0, 0]"),
    point({"max", shape.max, "The high corner, above `min`."}).only(box).required("[32, 32, 16]")};
}

Table shape_keys(const Shape& shape, const Case& /*whole*/) {
  const Need drops{shape.type == Shape::Type::drops, "on drops"};
  std::vector<Key> keys = outline_keys(shape);
  keys.insert(keys.begin(), {
    Key("type", choice(shape.type), "`drops` is a random pack of them, with films between.")
        .required("sphere"),
    Key("fluid", choice(shape.fluid), "What it is filled with.")});
  keys.insert(keys.end(), {
    Key("volume_fraction", shape.volume_fraction, "Their share of what the geometry leaves open, "
        "without the films.").above(0, 1).only(drops).required("0.5"),
    spread({"spread", shape.spread, "Of log-normal radii: their standard deviation over their mean."})
        .only(drops)});
  return {"shape", keys};
}

namespace {

Table red_keys(const VoxelChoice& red, const Case& /*whole*/) {
  const Need no_labels{red.labels.empty(), "without `labels`"};
  return {"red", {
    Key("labels", red.labels, "The values that are red.").if_given(),
    Key("above", red.above, "Values strictly above it are red.").when(no_labels),
    Key("below", red.below, "Likewise. With both, those in between are.").when(no_labels),
  }, Table::Short::bare_first_key};
}

Table disjoining_keys(const Disjoining& law, const Case& /*whole*/) {
  return {"disjoining", {
    Key("drops", choice(law.drops), "The fluid whose drops do not merge."),
    Key("pressure", law.pressure, "Π₀. A film of thickness h bears Π₀ (1 − h/`range`)².")
        .in(dimension::pressure).above(0, 1e6),
    Key("range", law.range, "The thickness below which a film resists.")
        .in(dimension::length).from(4, 12),
  }, Table::Short::true_or_false};
}

Table evaporation_keys(const Evaporation& evaporation, const Case& /*whole*/) {
  return {"evaporation", {
    Key("fluid", choice(evaporation.fluid), "The one that evaporates."),
    Key("flux", evaporation.flux, "The depth of it that turns into the other fluid in a step. Below "
        "0 it condenses.").in(dimension::velocity).from(-0.01, 0.01).required("1e-4")}};
}

}  // namespace

Table initial_keys(const InitialState& initial, const Case& whole) {
  using Fill = InitialState::Fill;
  const Need no_file{initial.file.empty(), "without `file`"};
  const Need mixed{initial.fill == Fill::mixed, "if `fill` is mixed"};
  return {"initial", {
    Key("file", initial.file, "Fields from an HDF5 file, or with `red` a scan.")
        .spelt(Key::Spelling::path_or_folder).if_given().may_be_blank(),
    Key("red", part(initial.red, red_keys, whole), "The voxels of a scan that are red: a list of labels, "
        "or a threshold.").if_given().when(two_fluids(whole)).when({!no_file.met, "with `file`"}),
    raw_type(initial.type).when({initial.red.has_value(), "with `red`"}),
    byte_order(initial.byte_order, initial.type),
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
    Key("disjoining", part(fluid.disjoining, disjoining_keys, whole), "Films between the drops of one "
        "fluid resist thinning.").if_given().when(two_fluids(whole)).free_later(),
    Key("evaporation", part(fluid.evaporation, evaporation_keys, whole), "One fluid turns into the "
        "other at the interface.").if_given().when(two_fluids(whole)).free_later(),
    Key("initial", part(fluid.initial, initial_keys, whole), "The state at step 0.")}};
}
// clang-format on

}  // namespace kolloid::detail
