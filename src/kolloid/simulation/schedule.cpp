#include "kolloid/simulation/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "kolloid/core/constants.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

Target all_of(Vector& vector) { return {vector.data(), vector.size()}; }

std::string face_path(int face) { return fmt::format("domain.boundaries.{}.", face_names[face]); }

Target angle(double& degrees) { return {&degrees, 1, 90}; }

/// Among the keys that only two fluids have.
Target find_interface_target(Case& settings, const std::string& key) {
  if (key == "fluid.surface_tension") return {&settings.fluid.surface_tension, 1};
  if (key == "fluid.beta") return {&settings.fluid.beta, 1, 1};
  if (auto& evaporation = settings.fluid.evaporation;
      evaporation && key == "fluid.evaporation.flux")
    return {&evaporation->flux, 1};
  for (int n = 0; n < 6; ++n) {
    Face& face = settings.domain.boundaries[n / 2][n % 2];
    if (face.type == Face::Type::wall && key == face_path(n) + "contact_angle")
      return angle(face.contact_angle);
  }
  if (auto& geometry = settings.domain.geometry) {
    const auto has_own = [&](int label) { return geometry->contact_angles.count(label) > 0; };
    const std::vector<int>& solid = geometry->solid;
    if (key == "domain.geometry.contact_angle" &&
        (solid.empty() || !std::all_of(solid.begin(), solid.end(), has_own))) {
      return angle(geometry->contact_angle);
    }
    for (auto& [label, degrees] : geometry->contact_angles) {
      if (key == fmt::format("domain.geometry.contact_angles.{}", label)) return angle(degrees);
    }
  }
  return {};
}

/// `key` is what follows "particles.".
Target find_particle_target(Case& settings, const std::string& key) {
  std::size_t n = 0;
  std::from_chars(key.data(), key.data() + key.size(), n);
  if (n >= settings.particles.size()) return {};
  ParticleGroup& group = settings.particles[n];
  const auto is = [&](const char* name) { return key == fmt::format("{}.{}", n, name); };
  const bool free = group.motion == ParticleGroup::Motion::free;
  if (free && is("force")) return all_of(group.force);
  if (free && group.rotation && is("torque")) return all_of(group.torque);
  const auto has_own = [](const ListedParticle& one) { return one.contact_angle.has_value(); };
  if (!settings.fluid.two_fluids() ||
      (!group.list.empty() && std::all_of(group.list.begin(), group.list.end(), has_own))) {
    return {};
  }
  if (!group.janus && is("contact_angle")) return angle(group.contact_angle);
  if (group.janus && is("janus.cap")) return angle(group.janus->cap);
  if (group.janus && is("janus.rest")) return angle(group.janus->rest);
  return {};
}

}  // namespace

Target find_target(Case& settings, const std::string& key) {
  Fluid& fluid = settings.fluid;
  if (constexpr std::string_view groups = "particles."; key.rfind(groups, 0) == 0)
    return find_particle_target(settings, key.substr(groups.size()));
  if (key == "gravity") return all_of(settings.gravity);
  if (key == "magnetic_field") return all_of(settings.magnetic_field);
  if (key == "fluid.body_force") return all_of(fluid.body_force);
  if (key == "fluid.pressure_gradient") return all_of(fluid.pressure_gradient);
  for (int n = 0; n < 6; ++n) {
    Face& face = settings.domain.boundaries[n / 2][n % 2];
    const std::string path = face_path(n);
    const bool moves = face.type == Face::Type::wall || face.type == Face::Type::velocity;
    if (moves && key == path + "velocity") return all_of(face.velocity);
    // The engine reads the high face of a pair of sliding planes.
    if (face.type == Face::Type::lees_edwards && n % 2 == 1 &&
        (key == path + "velocity" ||
         key == fmt::format("domain.boundaries.{}.velocity", axis_names[n / 2]))) {
      return all_of(face.velocity);
    }
    if (face.type != Face::Type::pressure || key != path + "density") continue;
    const double density = face.density.value_or(std::min(fluid.density.red, fluid.density.blue));
    return {&face.density.emplace(density), 1};
  }
  return fluid.two_fluids() ? find_interface_target(settings, key) : Target{};
}

bool is_scheduled(const Case& settings, const std::string& prefix, const std::string& part) {
  return std::any_of(settings.schedules.begin(), settings.schedules.end(),
                     [&](const Schedule& one) {
                       return one.key.rfind(prefix, 0) == 0 &&
                              one.key.find(part, prefix.size()) != std::string::npos;
                     });
}

std::int64_t last_scheduled_step(const Case& settings) {
  std::int64_t last = 0;
  for (const Schedule& one : settings.schedules)
    last = std::max(last, one.steps.empty() ? one.start : one.steps.back());
  return last;
}

Timeline::Timeline(const Case& settings) : now_(settings) {
  for (ParticleGroup& group : now_.particles) group.list = std::vector<ListedParticle>();
  for (const Schedule& schedule : settings.schedules) {
    const Target target = find_target(now_, schedule.key);
    auto track = std::find_if(tracks_.begin(), tracks_.end(),
                              [&](const Track& one) { return one.target.first == target.first; });
    if (track == tracks_.end()) {
      const std::vector<double> own(target.first, target.first + target.count);
      track = tracks_.insert(track, {target, {0}, {own}, {}});
    }
    if (schedule.steps.empty()) {
      track->waves.push_back(schedule);
    } else {
      track->steps = schedule.steps;
      track->values = schedule.values;
    }
  }
}

void Timeline::go_to(std::int64_t step) {
  for (const Track& track : tracks_) {
    const std::vector<std::int64_t>& steps = track.steps;
    const std::size_t passed = std::upper_bound(steps.begin(), steps.end(), step) - steps.begin();
    const std::size_t from = passed == 0 ? 0 : passed - 1;
    const std::size_t to = std::min(passed, steps.size() - 1);
    const double share = from == to ? 0
                                    : static_cast<double>(step - steps[from]) /
                                          static_cast<double>(steps[to] - steps[from]);
    for (std::size_t n = 0; n < track.target.count; ++n) {
      double value = track.values[from][n] + share * (track.values[to][n] - track.values[from][n]);
      for (const Schedule& wave : track.waves) {
        if (step < wave.start) continue;
        const double turns =
            std::fmod(static_cast<double>(step - wave.start), wave.period) / wave.period;
        value += wave.amplitude[n] * std::sin(2 * pi * (turns + wave.phase / 360));
      }
      track.target.first[n] = value;
    }
  }
}

void Timeline::go_to(Extreme extreme) {
  for (const Track& track : tracks_) {
    for (std::size_t n = 0; n < track.target.count; ++n) {
      const auto [low, high] =
          std::minmax_element(track.values.begin(), track.values.end(),
                              [&](const auto& a, const auto& b) { return a[n] < b[n]; });
      double swing = 0;
      for (const Schedule& wave : track.waves) swing += std::abs(wave.amplitude[n]);
      const double least = (*low)[n] - swing;
      const double most = (*high)[n] + swing;
      const bool upper = extreme == Extreme::most ||
                         (extreme == Extreme::largest && most + least >= 2 * track.target.mildest);
      track.target.first[n] = upper ? most : least;
    }
  }
}

std::vector<std::int64_t> Timeline::telling_steps() const {
  std::vector<std::int64_t> steps{0};
  for (const Track& track : tracks_) {
    steps.insert(steps.end(), track.steps.begin(), track.steps.end());
    for (const Schedule& wave : track.waves)
      steps.insert(steps.end(), {wave.start, wave.start + 1});
  }
  return steps;
}

std::array<bool, 6> find_inlets(const Case& settings) {
  Timeline timeline(settings);
  std::array<bool, 6> inlets{};
  for (int f = 0; f < 6; ++f) {
    const auto inflow = [&](Timeline::Extreme extreme) {
      timeline.go_to(extreme);
      const Face& face = timeline.now().domain.boundaries[f / 2][f % 2];
      return face.type != Face::Type::velocity ? 0 : (f % 2 == 0 ? 1 : -1) * face.velocity[f / 2];
    };
    const auto [slowest, fastest] =
        std::minmax({inflow(Timeline::Extreme::least), inflow(Timeline::Extreme::most)});
    inlets[f] = fastest > 0 && fastest >= -slowest;
  }
  return inlets;
}

Fluid fluid_at_step_0(const Case& settings) {
  Timeline timeline(settings);
  timeline.go_to(0);
  return timeline.now().fluid;
}

Case at_full_strength(const Case& settings) {
  Timeline timeline(settings);
  timeline.go_to(Timeline::Extreme::largest);
  Case strongest = timeline.now();
  for (std::size_t n = 0; n < settings.particles.size(); ++n) {
    strongest.particles[n].list = settings.particles[n].list;
  }
  return strongest;
}

}  // namespace kolloid::detail
