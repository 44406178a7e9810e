#include "kolloid/case/keys.hpp"
#include "kolloid/core/constants.hpp"

namespace kolloid::detail {
namespace {

// clang-format off
Table janus_keys(const Janus& janus, const Case& /*whole*/) {
  return {"janus", {
    Key("cap_angle", janus.cap_angle, "The cap's half-angle, around the body's x axis.").angle(),
    Key("cap", janus.cap, "The contact angle of the cap.").angle(),
    Key("rest", janus.rest, "The contact angle elsewhere.").angle(),
  }, Table::Short::true_or_false};
}

Table contact_keys(const Interactions::Contact& contact, const Case& /*whole*/) {
  return {"contact", {
    Key("stiffness", contact.stiffness, "The factor in U.").in(dimension::stiffness).from(0, 1e12),
    Key("gap", contact.gap, "Where the repulsion starts. Below 0, spheres overlap first.")
        .in(dimension::length).from(-4, 4),
    Key("friction", contact.friction, "Coulomb's coefficient, also at walls and voxels.")
        .from(0, 100),
    Key("rolling_friction", contact.rolling_friction, "The largest torque against rolling, over the "
        "normal force and the reduced radius.").from(0, 100),
    Key("adhesion", contact.adhesion, "The force that pulls a particle off another, a wall or voxels.")
        .in(dimension::force).from(0, 1e12)}};
}

Table dipole_keys(const Interactions::Dipoles& dipoles, const Case& /*whole*/) {
  return {"dipoles", {
    Key("strength", dipoles.strength, "μ₀/4π, which in SI is `1e-7 N/A^2`.")
        .in(dimension::permeability).above(0, 1e30),
    Key("range", dipoles.range, "The gap at which the force has been tapered to 0.")
        .in(dimension::length).above(0, 1000).required("20")}};
}

Table lubrication_keys(const Interactions::Lubrication& lubrication, const Case& /*whole*/) {
  return {"lubrication", {
    Key("cutoff", lubrication.cutoff, "The surface gap below which it acts in full. It fades out by a gap "
        "of 1, or of 1.5 times this if that is less.")
        .in(dimension::length).above(0.01, 4),
    Key("tangential", lubrication.tangential, "Adds sliding and rolling, at gaps below 0.38."),
  }, Table::Short::true_or_false};
}

Table squirmer_keys(const Squirmer& squirmer, const Case& /*whole*/) {
  return {"squirmer", {
    Key("b1", squirmer.b1, "A lone sphere swims at 2/3 of it.").in(dimension::velocity),
    Key("b2", squirmer.b2, "Below 0 it pushes, and above 0 it pulls.").in(dimension::velocity)}};
}

Table region_keys(const Region& region, const Case& /*whole*/) {
  return {"region", {
    point({"min", region.min, "The low corner."}).required("[0, 0, 0]"),
    point({"max", region.max, "The high corner."}).required("[32, 64, 64]")}};
}

Table feed_keys(const Feed& feed, const Case& /*whole*/) {
  return {"feed", {
    Key("face", choice(feed.face, face_names), "A velocity face.").from(0, 5).required("x.low"),
    Key("volume_fraction", feed.volume_fraction, "The particles' share of what flows in there.")
        .above(0, 0.35).required("0.1")}};
}

Table column_keys(const FileColumns& columns, const Case& /*whole*/) {
  const auto headings = [](Key key) { return key.if_given().by_default("the usual names"); };
  return {"columns", {
    headings({"position", columns.position, "Three headings, for x, y and z."}),
    headings({"velocity", columns.velocity, "Likewise."}),
    headings({"angular_velocity", columns.angular_velocity, "Likewise."}),
    headings({"image", columns.image, "Likewise, for the crossings of the box."}),
    headings({"orientation", columns.orientation, "Four, for a quaternion with its scalar first."}),
    headings({"radius", columns.radius, "One."}),
    headings({"diameter", columns.diameter, "One, in its place."})
        .when({columns.radius.empty(), "without `radius`"}),
    headings({"contact_angle", columns.contact_angle, "One, in degrees."}),
    headings({"semi_axes", columns.semi_axes, "Three, along the body's x, y and z."}),
    headings({"diameters", columns.diameters, "Three, in their place."})
        .when({columns.semi_axes.empty(), "without `semi_axes`"}),
    headings({"dipole", columns.dipole, "Three, in the laboratory frame."})}};
}

}  // namespace

// Checkpoints hold a checksum of a sphere's text, so these keep their order, and more are optional.
Table sphere_keys(const ListedParticle& sphere, const Case& whole) {
  const auto own = [](Key key) { return key.by_default("the group's"); };
  return {"sphere", {
    point({"position", sphere.position, "Wrapped along periodic axes; in the box along others."})
        .required("[16, 16, 16]"),
    own({"velocity", sphere.velocity, "At the start."}).in(dimension::velocity),
    own({"angular_velocity", sphere.angular_velocity, "Likewise."}).in(dimension::angular_velocity),
    Key("orientation", sphere.orientation,
        "Scalar first, and not 0; turns the body into the laboratory. It is normalised."),
    own({"radius", sphere.radius, "Within the same limits."}).in(dimension::length).from(1, 1000),
    own({"contact_angle", sphere.contact_angle, "Makes it uniform, even in a Janus group."})
        .angle().when(two_fluids(whole)),
    Key("image", sphere.image, "Crossings of the periodic box so far.").from(-far, far).if_given(),
    own({"semi_axes", sphere.semi_axes, "In place of `radius`."})
        .in(dimension::length).from(1, 1000).only({!sphere.radius, "without `radius`"}),
  }, Table::Short::first_key};
}

Table group_keys(const ParticleGroup& group, const Case& whole) {
  const Need from_file{!group.file.empty(), "with `file`"};
  return {"group", {
    Key("radius", group.radius, "The diameter may be at most each side, less 1 if it is periodic.")
        .in(dimension::length).from(1, 1000).if_given().by_default("each particle's own"),
    Key("semi_axes", group.semi_axes, "Make ellipsoids: along the body's x, y and z, with the same "
        "limits. Between two faces, one need only fit as it lies at the start.").in(dimension::length).from(1, 1000).only({group.radius == 0, "without `radius`"}),
    Key("mass", group.mass, "Of each particle.").in(dimension::mass).above(0, 1e24),
    Key("density", group.density, "In the units of `fluid.density`; not a ratio.")
        .in(dimension::density).above(0, 1e12).when({!group.mass, "without `mass`"}),
    Key("janus", part(group.janus, janus_keys, whole), "A cap with a contact angle of its own.")
        .if_given().when(two_fluids(whole)).free_later(),
    Key("contact_angle", group.contact_angle, "Through the red fluid.")
        .angle().when(two_fluids(whole)).when({!group.janus, "without `janus`"}).free_later(),
    Key("motion", choice(group.motion), "If prescribed, it keeps its velocities."),
    Key("rotation", group.rotation, "If false, the angular velocity stays as it starts."),
    Key("velocity", group.velocity, "At the start.").in(dimension::velocity),
    Key("angular_velocity", group.angular_velocity, "At the start, in the laboratory frame, with "
        "a surface speed below 0.5.").in(dimension::angular_velocity),
    Key("force", group.force, "On each free particle.")
        .in(dimension::force).free_later(),
    Key("torque", group.torque, "On each free particle that rotates, in the laboratory frame.")
        .in(dimension::torque).free_later(),
    Key("dipole", group.dipole, "Magnetic, in the body's frame. Dipoles act on each other with "
        "`interactions.dipoles`.")
        .in(dimension::dipole).free_later(),
    Key("squirmer", part(group.squirmer, squirmer_keys, whole), "Makes each particle swim along "
        "the body's x axis.").if_given().free_later(),
    Key("volume_fraction", group.volume_fraction, "Random particles that fill this share of what "
        "the geometry leaves open.").from(0, max_volume_fraction),
    spread({"spread", group.spread, "Of log-normal sizes of random and fed particles: their standard "
        "deviation over their mean."}).when({!group.mass, "without `mass`"}),
    Key("place", choice(group.place), "Random particles start wholly in one fluid, whose share "
        "`volume_fraction` then is, or on the interface.").if_given().by_default("`anywhere`")
        .when(two_fluids(whole)),
    Key("coverage", group.coverage, "Random particles whose sections add up to this share of the "
        "interface's area.").from(0, 0.85)
        .when({group.place == ParticleGroup::Place::interface, "with `place: interface`"}),
    Key("region", part(group.region, region_keys, whole), "Holds the centres of the random particles. "
        "`volume_fraction` and `coverage` are then of what lies in it.").if_given(),
    Key("feed", part(group.feed, feed_keys, whole), "More particles come in through an inlet.")
        .if_given().free_later(),
    Key("file", group.file, "Particles from a particle file.").path().if_given(),
    Key("scale", group.scale, "Multiplies the file's positions, sizes and box.")
        .in(dimension::length).from(1e-20, 1e20).when(from_file),
    Key("ignore", choices(group.ignore), "What not to take from the file.")
        .from(0, 7).if_given().when(from_file),
    Key("columns", part(group.columns, column_keys, whole), "What the file's headings mean, if they "
        "are not the usual ones.").if_given().when(from_file),
    Key("count", group.count, "This many random particles; with `file`, its first rows.")
        .from(0, max_particles),
    Key("list", list(group.list, sphere_keys, whole, case_limits::values), "Particles, one by one.")
        .if_given().only({group.file.empty(), "without `file`"})}};
}

Table pair_keys(const PairPotential& pair, const Case& /*whole*/) {
  const Need table{pair.potential == PairPotential::Kind::table, "for a table"};
  const Need formula{!table.met, "for a formula"};
  return {"pair", {
    Key("groups", pair.groups, "Two places in `particles`, from 0. They may be the same.")
        .from(0, far).required("[0, 1]"),
    Key("potential", choice(pair.potential), "Its form.").required("yukawa"),
    Key("strength", pair.strength, "The energy ε.")
        .in(dimension::energy).only(formula).required("0.1"),
    Key("length", pair.length, "The length λ.")
        .in(dimension::length).from(0.01, 1000).only(formula).required("1"),
    Key("file", pair.file, "Rows of h and U, in lattice units.")
        .path().only(table).required("potential.csv"),
    Key("range", pair.range, "The gap at which the force ends. A formula requires it.")
        .in(dimension::length).above(0, 1000).required("4", formula.met)
        .by_default("a table's last gap")}};
}

Table interaction_keys(const Interactions& laws, const Case& whole) {
  return {"interactions", {
    Key("contact", part(laws.contact, contact_keys, whole),
        "Hertz repulsion: U = stiffness (gap − h)^2.5 for a surface gap h below `gap`; and friction "
        "and adhesion there."),
    Key("lubrication", part(laws.lubrication, lubrication_keys, whole),
        "The squeeze force that the lattice does not resolve."),
    Key("pairs", list(laws.pairs, pair_keys, whole, case_limits::groups),
        "Potentials between groups, on top of contact."),
    Key("dipoles", part(laws.dipoles, dipole_keys, whole), "Makes dipoles act on each other.")
        .if_given()}};
}
// clang-format on

}  // namespace kolloid::detail
