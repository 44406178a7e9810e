#include "watches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>
#include <utility>

namespace kolloid::driver {
namespace {

void warn(std::int64_t step, const std::string& text) {
  std::fputs(fmt::format("kolloid: warning: at step {} {}\n", step, text).c_str(), stderr);
}

}  // namespace

// A tenth is allowed, more for the odd site that spheres squeeze, and what the tension does in a
// drop of radius 2.
CompressionWatch::CompressionWatch(const Case& settings)
    : limit_(settings.particles.empty() ? 0.1 : 0.3) {
  const Fluid& fluid = settings.fluid;
  limit_ += 6 * std::sqrt(3 * fluid.temperature / fluid.density.blue);  // the rarest thermal swing
  if (!fluid.two_fluids()) return;
  limit_ += 3 * fluid.surface_tension / std::min(fluid.density.red, fluid.density.blue);
}

void CompressionWatch::look(const Statistics& statistics) {
  if (statistics.max_compression <= limit_) return;
  limit_ = 2 * statistics.max_compression;
  warn(statistics.step,
       fmt::format("a density is {:.0f} % from its fluid's own, so this is no longer a liquid; see "
                   "`max_compression` in stats.csv. Lower the forces, speeds or pressures that "
                   "drive it, and give any inflow a way out.",
                   100 * statistics.max_compression));
}

OverlapWatch::OverlapWatch(const Case& settings)
    : active_(settings.interactions.contact.stiffness > 0),
      expected_(std::min(settings.interactions.contact.gap, 0.0)) {
  for (const ParticleGroup& group : settings.particles)
    active_ = active_ && group.motion == ParticleGroup::Motion::free;
}

void OverlapWatch::look(const Statistics& statistics) {
  if (!active_ || !statistics.min_gap) return;
  const double gap = *statistics.min_gap;
  if (std::exchange(first_, false)) expected_ = std::min(expected_, gap);
  if (gap > expected_ - 1) return;
  active_ = false;
  warn(statistics.step,
       fmt::format("two particles overlap by {:.2g}, since their contact cannot bear its load; see "
                   "`min_gap` in stats.csv. Raise interactions.contact.stiffness or gap, or lower "
                   "the forces and speeds that press them.",
                   -gap));
}

}  // namespace kolloid::driver
