#include "kolloid/simulation/summary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kolloid/fluid/evaporation.hpp"
#include "kolloid/simulation/feeder.hpp"
#include "kolloid/simulation/plan.hpp"

namespace kolloid::detail {
namespace {

/// Darcy's law, if one fluid is driven past solids that all stand still.
std::optional<double> permeability(const Case& settings, const Mixture& mixture, const Faces& faces,
                                   const Vec3& flow) {
  if (settings.fluid.two_fluids() || !settings.schedules.empty() ||
      sliding_axis(settings.domain) >= 0)
    return std::nullopt;
  const auto moves = [](const Vector& v) { return v != Vector{}; };
  for (const ParticleGroup& group : settings.particles) {
    if (group.motion == ParticleGroup::Motion::free || moves(group.velocity) || group.squirmer)
      return std::nullopt;
    for (const ListedParticle& listed : group.list) {
      if (moves(listed.velocity.value_or(Vector{}))) return std::nullopt;
    }
  }
  bool solids = settings.domain.geometry || !settings.particles.empty();
  const double density = settings.fluid.density.blue;
  Vec3 drive = density * mixture.force;
  for (int face = 0; face < Faces::count; ++face) {
    if (moves(to_array(faces.velocity[face]))) return std::nullopt;
    solids = solids || faces.type[face] == Face::Type::wall;
    if (faces.type[face] == Face::Type::pressure && faces.type[face ^ 1] == Face::Type::pressure) {
      drive += (density * faces.pressure[face] / 3 / faces.size[face / 2]) * Faces::inward(face);
    }
  }
  if (!solids || dot(drive, drive) == 0) return std::nullopt;
  return density * settings.fluid.viscosity.blue * dot(flow, drive) / dot(drive, drive);
}

}  // namespace

Statistics summarise(const Case& settings, std::int64_t step, const FluidTotals& fluid,
                     const std::optional<WallForces>& walls,
                     const std::optional<ParticleTotals>& particles) {
  const Mixture mixture(settings.fluid, {settings.domain, settings.fluid, settings.gravity});
  const Faces faces(settings.domain, mixture.reference);
  const auto volume = static_cast<double>(Box{{}, settings.domain.size}.volume());
  const ParticleTotals bodies = particles.value_or(ParticleTotals{});
  const Vec3 flow = (1 / volume) * fluid.velocity;

  Statistics result;
  result.step = step;
  result.mass = fluid.mass + (bodies.owed_red + bodies.owed_blue);
  result.momentum = to_array(fluid.momentum + bodies.momentum);
  result.max_velocity = fluid.max_speed;
  result.mean_velocity = to_array(flow);
  result.permeability = permeability(settings, mixture, faces, flow);
  result.max_compression = fluid.max_compression;
  if (settings.fluid.two_fluids()) {
    const double area = fluid.interface_area + bodies.disc_area;
    result.mass_red = fluid.red_mass + bodies.owed_red;
    result.mass_blue = (fluid.mass - fluid.red_mass) + bodies.owed_blue;
    result.saturation = fluid.red_volume / std::max(fluid.volume, 1.0);
    result.flux_red = to_array((1 / volume) * fluid.red_velocity);
    result.flux_blue = to_array((1 / volume) * (fluid.velocity - fluid.red_velocity));
    result.interface_area = area;
    result.pressure_red = fluid.pressure.red;
    result.pressure_blue = fluid.pressure.blue;
    result.domain_size = area > 0 ? volume / area : std::numeric_limits<double>::infinity();
    if (particles) result.particles_on_interface = bodies.on_interface;
  }
  if (particles) {
    result.particles = bodies.count;
    result.mass_owed = bodies.owed_red + bodies.owed_blue;
    result.max_mass_owed = bodies.max_owed;
    if (bodies.count + bodies.removed > 1 || has_feed(settings.particles))
      result.min_gap = bodies.min_gap;
    const auto ratio = [](std::int64_t part, std::int64_t whole) {
      return whole > 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
    };
    result.contacts = ratio(bodies.contacts, bodies.count);
    if (settings.interactions.contact.friction > 0)
      result.sliding_contacts = ratio(bodies.slipping, bodies.contacts);
  }
  for (int face = 0; face < Faces::count; ++face) {
    if (faces.type[face] == Face::Type::wall) {
      Vec3 force{};
      for (int axis = 0; axis < 3; ++axis) force[axis] = walls ? walls->get(3 * face + axis) : NAN;
      result.wall_force[face / 2][face % 2] =
          to_array(mixture.reference * force + bodies.face_force[face]);
    } else if (faces.type[face] != Face::Type::periodic && particles) {
      result.particles_removed = bodies.removed;
    }
  }
  return result;
}

void add_rheology(const Case& settings, const std::optional<StressSums>& sums,
                  const ShearHistory& shear, Statistics& statistics) {
  const Index& size = settings.domain.size;
  if (settings.output.stress) {
    const double scale =
        Mixture(settings.fluid).reference / static_cast<double>(Box{{}, size}.volume());
    std::array<double, 6>& stress = statistics.stress.emplace();
    for (int n = 0; n < 6; ++n) stress[n] = sums ? scale * sums->get(n) : NAN;
  }
  const std::optional<ShearAxes>& axes = shear.axes();
  if (!axes || !(shear.now().on() || settings.output.stress)) return;
  statistics.shear_rate = shear.now().speed / size[axes->across];
  statistics.strain = (shear.now().offset() - shear.travel().start) / size[axes->across];
  if (statistics.stress)
    statistics.shear_stress = (*statistics.stress)[2 + axes->across + axes->along];
}

void add_tallies(const Case& settings, const Tallies& tallies, Statistics& statistics) {
  if (const auto& evaporation = settings.fluid.evaporation) {
    const double red =
        from_words<EvaporatedMass>(tallies.evaporated).value_or(EvaporatedMass{}).get(0);
    statistics.evaporated =
        Mixture(settings.fluid).reference * (evaporation->fluid == Colour::red ? red : 0 - red);
  }
  if (!has_feed(settings.particles)) return;
  const FeedCounts counts = count_fed(settings.particles, tallies);
  statistics.particles_fed = counts.fed;
  statistics.particles_waiting = counts.waiting;
}

Statistics blank_statistics(const Case& settings) {
  std::optional<ParticleTotals> bodies;
  for (const ParticleGroup& group : settings.particles) {
    if (!bodies) bodies = ParticleTotals{};
    bodies->count += group.volume_fraction || group.coverage
                         ? 2
                         : group.count.value_or(static_cast<std::int64_t>(group.list.size()));
  }
  Statistics blank = summarise(settings, 0, {}, {}, bodies);
  add_rheology(settings, {}, ShearHistory(settings, 0), blank);
  add_tallies(settings, {}, blank);
  return blank;
}

}  // namespace kolloid::detail
