#include "kolloid/placement/placement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "kolloid/core/constants.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/placement/listed.hpp"
#include "kolloid/placement/pack.hpp"

namespace kolloid::detail {
namespace {

using placement::Packing;
using placement::Space;
using placement::Sphere;

// Equal spheres jam at 0.64, and take ever longer to relax as they come near it.
constexpr double densest = 0.6;

bool is_random(const ParticleGroup& group) { return group.volume_fraction || group.count; }

std::string amount_key(const std::vector<ParticleGroup>& groups, std::size_t index) {
  return fmt::format("particles.{}.{}", index, groups[index].count ? "count" : "volume_fraction");
}

std::vector<std::int64_t> count_in(std::int64_t open_sites,
                                   const std::vector<ParticleGroup>& groups) {
  std::vector<std::int64_t> counts;
  double total = 0;
  for (const ParticleGroup& group : groups) {
    auto count = static_cast<double>(group.count.value_or(group.list.size()));
    if (group.volume_fraction) {
      count = std::round(*group.volume_fraction * static_cast<double>(open_sites) /
                         sphere_volume(group.radius));
    }
    total += count;
    if (!(total <= std::numeric_limits<int>::max())) {
      throw InputError(amount_key(groups, counts.size()),
                       fmt::format("asks for {:.3g} spheres, and at most 2^31 can be placed. Ask "
                                   "for fewer or larger ones",
                                   total));
    }
    counts.push_back(static_cast<std::int64_t>(count));
  }
  return counts;
}

/// What is asked for, before any sphere is placed.
struct Demand {
  const std::vector<ParticleGroup>& groups;
  std::vector<std::int64_t> counts;
  double open_volume;

  /// The share of the open volume that spheres take, with half of `gap` around each. Prescribed
  /// lists are left out, because their spheres may overlap.
  [[nodiscard]] double fraction(double gap) const {
    double volume = 0;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const ParticleGroup& group = groups[g];
      if (is_random(group)) {
        volume += static_cast<double>(counts[g]) * sphere_volume(group.radius + gap / 2);
      } else if (group.motion == ParticleGroup::Motion::free) {
        for (const ListedParticle& one : group.list) {
          volume += sphere_volume(one.radius.value_or(group.radius) + gap / 2);
        }
      }
    }
    return volume / open_volume;
  }

  /// The widest gap up to `wanted` that leaves the spheres well short of jamming.
  [[nodiscard]] double practical_gap(double wanted) const {
    double low = placement::least_gap;
    double high = std::max(wanted, low);
    if (fraction(high) <= densest) return high;
    for (int i = 0; i < 20; ++i) {
      const double middle = (low + high) / 2;
      (fraction(middle) <= densest ? low : high) = middle;
    }
    return low;
  }

  void require_room(const Space& space) const {
    std::size_t largest = 0;
    double largest_volume = 0;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      if (!is_random(groups[g]) || counts[g] == 0) continue;
      for (int axis = 0; axis < 3; ++axis) {
        if (2 * groups[g].radius <= space.length(axis)) continue;
        throw InputError(fmt::format("particles.{}.radius", g),
                         fmt::format("a sphere of radius {:g} does not fit in the {:g} sites along "
                                     "{}. Use a smaller radius or a larger box",
                                     groups[g].radius, space.length(axis), "xyz"[axis]));
      }
      const double volume = static_cast<double>(counts[g]) * sphere_volume(groups[g].radius);
      if (volume > largest_volume) largest = g;
      largest_volume = std::max(largest_volume, volume);
    }
    if (fraction(0) <= densest) return;
    throw InputError(amount_key(groups, largest),
                     fmt::format("the spheres would fill {:.3g} of the open volume, and random "
                                 "placement reaches 0.55. Ask for fewer, or give a denser packing "
                                 "as a `file`",
                                 fraction(0)));
  }

  [[noreturn]] void refuse(const Packing& packing) const {
    const int g = packing.group;
    if (packing.outcome == Packing::Outcome::no_pore) {
      throw InputError(fmt::format("particles.{}.radius", g),
                       fmt::format("no pore was found that holds a sphere of radius {:g}. Use a "
                                   "smaller radius, or give the centres as a `list`",
                                   groups[g].radius));
    }
    throw InputError(
        amount_key(groups, g),
        fmt::format("{} spheres of radius {:g} jam before they are clear of each other "
                    "and of the solids, at a total volume fraction of {:.3g}. Narrow "
                    "spaces hold less than the 0.55 of a large box: ask for fewer or "
                    "smaller spheres",
                    counts[g], groups[g].radius, fraction(0)));
  }
};

/// Uniform over rotations, by rejection: sines would differ between maths libraries.
Quaternion random_orientation(placement::Draws& draw) {
  for (;;) {
    Quaternion q;
    double norm2 = 0;
    for (double& component : q) {
      component = 2 * draw() - 1;
      norm2 += component * component;
    }
    if (norm2 > 1 || norm2 < 1e-4) continue;
    for (double& component : q) component /= std::sqrt(norm2);
    return q;
  }
}

}  // namespace

std::vector<std::int64_t> count_particles(const Domain& domain,
                                          const std::vector<ParticleGroup>& groups) {
  const bool by_fraction =
      std::any_of(groups.begin(), groups.end(),
                  [](const ParticleGroup& group) { return group.volume_fraction.has_value(); });
  return count_in(by_fraction ? placement::count_open_sites(domain) : 0, groups);
}

Placement place_particles(const Domain& domain, const std::vector<ParticleGroup>& groups,
                          const Interactions& interactions, std::uint64_t seed) {
  Placement result;
  if (groups.empty()) return result;
  const Space space(domain);
  const Demand demand{groups, count_in(space.open_sites(), groups),
                      static_cast<double>(space.open_sites())};

  std::vector<Sphere> spheres;
  for (int g = 0; g < static_cast<int>(groups.size()); ++g) {
    result.groups.push_back(groups[g].list);
    for (const ListedParticle& one : groups[g].list) {
      spheres.push_back({space.wrap(one.position), one.radius.value_or(groups[g].radius), g, true});
    }
  }
  result.warnings = placement::check_listed(domain, space, groups, spheres);

  bool any_random = false;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    any_random = any_random || (is_random(groups[g]) && demand.counts[g] > 0);
    if (groups[g].volume_fraction.value_or(0) > 0 && demand.counts[g] == 0) {
      result.warnings.push_back(amount_key(groups, g) +
                                " is less than half a sphere in this box, "
                                "so the group is empty");
    }
  }
  if (!any_random) return result;
  demand.require_room(space);

  for (int g = 0; g < static_cast<int>(groups.size()); ++g) {
    if (!is_random(groups[g])) continue;
    spheres.insert(spheres.end(), demand.counts[g], Sphere{{}, groups[g].radius, g, false});
    result.groups[g].reserve(demand.counts[g]);
  }
  const double wanted = interactions.contact.gap;
  const Packing packing = placement::pack(space, spheres, demand.practical_gap(wanted), seed);
  if (packing.outcome != Packing::Outcome::packed) demand.refuse(packing);
  if (packing.gap < wanted) {
    result.warnings.push_back(fmt::format(
        "the random spheres start with gaps down to {:.2g}, for want of room for "
        "interactions.contact.gap = {:g}, so they press on each other from the first step",
        packing.gap, wanted));
  }

  placement::Draws draw(seed, RandomStream::orientation);
  for (const Sphere& sphere : spheres) {
    if (sphere.listed) continue;
    ListedParticle& one = result.groups[sphere.group].emplace_back();
    one.position = sphere.centre;
    one.orientation = random_orientation(draw);
  }
  return result;
}

}  // namespace kolloid::detail
