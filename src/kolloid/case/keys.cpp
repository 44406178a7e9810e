// The top level of a case, and its short sections.

#include "kolloid/case/keys.hpp"

namespace kolloid::detail {
namespace {

// clang-format off
Key si(Key key) { return key.spelt(Key::Spelling::si).from(1e-20, 1e20); }
/// The limit keeps sums of steps from overflowing.
Key steps(Key key) { return key.in(dimension::time).from(0, 1e15); }

Table unit_keys(const Units& units, const Case& /*whole*/) {
  return {"units", {
    si({"spacing", units.spacing, "The distance between sites."})
        .in(dimension::length).required("1 um"),
    si({"time_step", units.time_step, "One step."}).in(dimension::time).required("0.1 us"),
    si({"density", units.density, "The lattice density 1."})
        .in(dimension::density).required("1000 kg/m^3")}};
}

Table steady_keys(const UntilSteady& steady, const Case& /*whole*/) {
  return {"until_steady", {
    Key("column", steady.column, "Of stats.csv; or a list, of which all must be steady.")
        .required("permeability"),
    Key("tolerance", steady.tolerance, "On its range, relative to its size.").above(0, 1),
    steps({"over", steady.over, "The steps to look back on; `stats_every` or more."}).from(1, 1e15)}};
}

Table run_keys(const Run& run, const Case& whole) {
  return {"run", {
    steps({"steps", run.steps, "The last step, also after a restart."}).required("1000"),
    Key("max_wall_time", run.max_wall_time, "Then the run stops cleanly, with a checkpoint.")
        .spelt(Key::Spelling::duration).above(0, 1e9).may_be_blank(),
    Key("until_steady", part(run.until_steady, steady_keys, whole), "Ends the run before `steps`.")
        .if_given()}};
}

Table output_keys(const Output& output, const Case& whole) {
  return {"output", {
    Key("directory", output.directory, "Relative to where `kolloid` is run."),
    steps({"snapshot_every", output.snapshot_every, "At step 0, each multiple and the last step."}),
    steps({"stats_every", output.stats_every, "At step 0, each multiple and the last step."}),
    steps({"checkpoint_every", output.checkpoint_every,
           "At each multiple and the last step. A requested stop always writes one."}),
    Key("stress", output.stress, "Adds the stress of the box to stats.csv. Not with geometry."),
    steps({"particles_every", output.particles_every, "The particles alone, between snapshots."})
        .when({!whole.particles.empty(), "with particles"}),
    Key("fields", choices(output.fields), "Those that snapshots hold. `analyse` needs `phase`, and "
        "with particles or geometry `solid`.").from(0, 3).if_given().by_default("all"),
    Key("contacts", output.contacts, "Adds a table of the pairs that touch, and of their forces.")
        .when({!whole.particles.empty(), "with particles"})}};
}

Table case_keys(const Case& c, const Case& /*whole*/) {
  return {"case", {
    Key("name", c.name, "The title of the report.").may_be_blank().free_at_restart(),
    Key("units", part(c.units, unit_keys, c), "Lets values carry SI units.")
        .if_given().free_at_restart(),
    Key("precision", choice(c.precision), "Of the fluid. Particles are always in double."),
    Key("seed", c.seed, "For random fills, positions, orientations and noise.").from(0, 0x1p64)
        .free_later(),
    Key("gravity", c.gravity, "An acceleration of the fluids and the free particles, with buoyancy.")
        .in(dimension::acceleration).free_later(),
    Key("magnetic_field", c.magnetic_field, "Uniform. It turns each `dipole`.")
        .in(dimension::magnetic_field).free_later(),
    Key("fluid", part(c.fluid, fluid_keys, c), "The fluids, and how they start.").required(),
    Key("domain", part(c.domain, domain_keys, c), "The box, its faces and its solids.").required(),
    Key("particles", list(c.particles, group_keys, c, case_limits::groups), "Groups of spheres or ellipsoids."),
    Key("interactions", part(c.interactions, interaction_keys, c), "Of particles and solids.")
        .free_later(),
    Key("schedules", list(c.schedules, schedule_keys, c, case_limits::groups),
        "Values that change during the run.").free_later(),
    Key("run", part(c.run, run_keys, c), "When to stop.").required().free_at_restart(),
    Key("output", part(c.output, output_keys, c), "What to write.").free_at_restart()}};
}

}  // namespace

Parts whole_case(const Case& settings) { return part(settings, case_keys, settings); }
// clang-format on

}  // namespace kolloid::detail
