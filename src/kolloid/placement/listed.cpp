#include "kolloid/placement/listed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kolloid/core/error.hpp"
#include "kolloid/placement/cells.hpp"

namespace kolloid::detail::placement {
namespace {

/// The overlaps of one kind.
struct Tally {
  std::int64_t count = 0;
  double deepest = 0;
  int first = 0;
  int second = 0;

  void add(double depth, int i, int j = 0) {
    if (depth <= 1e-9) return;  // bodies meant to touch, as far as their digits can say
    ++count;
    if (depth > deepest) *this = {count, depth, i, j};
  }
};

class Inspection {
 public:
  Inspection(const std::vector<ParticleGroup>& groups, const std::vector<Body>& listed)
      : groups_(groups), listed_(listed), starts_(1) {
    for (const ParticleGroup& group : groups) starts_.push_back(starts_.back() + group.list.size());
  }

  [[nodiscard]] Tally faces(const Domain& domain) const {
    Tally tally;
    for (int i = 0; i < size(); ++i) {
      double depth = 0;
      for (int axis = 0; axis < 3; ++axis) {
        if (domain.periodic(axis)) continue;
        for (int side = 0; side < 2; ++side) {
          const double x = listed_[i].centre[axis];
          const double distance = side == 0 ? x : domain.size[axis] - x;
          if (distance < 0) {
            refuse(i, fmt::format("lies outside the box, whose {} axis is not periodic. Keep its "
                                  "centre between 0 and {}",
                                  "xyz"[axis], domain.size[axis]));
          }
          if (is_free(i) && domain.boundaries[axis][side].type == Face::Type::wall) {
            depth = std::max(depth, listed_[i].shape.extents()[axis] - distance);
          }
        }
      }
      tally.add(depth, i);
    }
    return tally;
  }

  [[nodiscard]] Tally geometry(const Space& space) const {
    Tally tally;
    for (int i = 0; i < size(); ++i) {
      if (!is_free(i)) continue;
      const double radius = listed_[i].shape.shortest();
      const double distance = space.solid_distance(listed_[i].centre, radius);
      if (distance == 0) {
        refuse(i,
               "has its centre inside the solid geometry. Move it into a pore, or check "
               "domain.geometry.solid");
      }
      tally.add(radius - distance, i);
    }
    return tally;
  }

  [[nodiscard]] Tally pairs(const Space& space) const {
    Tally tally;
    Cells(space, listed_, 0).visit_pairs([&](int i, int j, const Index&, const Vector& d) {
      if (!is_free(i) && !is_free(j)) return;
      const double depth = -gap_between(listed_[i], listed_[j], d, 0);
      const auto holds_the_other = [&](int k) {
        return dot(to_triple(d), listed_[k].shape.metric() * to_triple(d)) < 1 - 1e-12;
      };
      if (holds_the_other(i) || holds_the_other(j)) {
        refuse(i, fmt::format("overlaps {} by {:.3g}, too deeply to relax: one centre lies inside "
                              "the other sphere. Move them apart, or check the radii and the box's "
                              "size",
                              name(j), depth));
      }
      tally.add(depth, i, j);
    });
    return tally;
  }

  [[nodiscard]] std::string name(int i) const {
    const ParticleGroup& group = groups_[listed_[i].group];
    const Vector& at = group.list[row(i)].position;
    const std::string which =
        group.file.empty() ? key(i) : fmt::format("sphere {} of {}", row(i) + 1, group.file);
    return fmt::format("{} at ({:g}, {:g}, {:g})", which, at[0], at[1], at[2]);
  }

 private:
  [[nodiscard]] int size() const { return static_cast<int>(listed_.size()); }
  [[nodiscard]] std::size_t row(int i) const { return i - starts_[listed_[i].group]; }
  [[nodiscard]] bool is_free(int i) const {
    return groups_[listed_[i].group].motion == ParticleGroup::Motion::free;
  }
  [[nodiscard]] std::string key(int i) const {
    const int group = listed_[i].group;
    return groups_[group].file.empty() ? fmt::format("particles.{}.list.{}", group, row(i))
                                       : fmt::format("particles.{}.file", group);
  }
  [[noreturn]] void refuse(int i, const std::string& reason) const {
    const bool from_file = !groups_[listed_[i].group].file.empty();
    throw InputError(key(i), fmt::format("{} {}", from_file ? name(i) : "this sphere", reason));
  }

  const std::vector<ParticleGroup>& groups_;
  const std::vector<Body>& listed_;
  std::vector<std::size_t> starts_;
};

}  // namespace

std::vector<std::string> check_listed(const Domain& domain, const Space& space,
                                      const std::vector<ParticleGroup>& groups,
                                      const std::vector<Body>& listed) {
  const Inspection inspection(groups, listed);
  const Tally walls = inspection.faces(domain);
  const Tally geometry = inspection.geometry(space);
  const Tally pairs = inspection.pairs(space);

  std::vector<std::string> warnings;
  if (pairs.count > 0) {
    warnings.push_back(
        fmt::format("{} of listed spheres overlap{}, by up to {:.3g} ({} and {})",
                    pairs.count == 1 ? "1 pair" : fmt::format("{} pairs", pairs.count),
                    pairs.count == 1 ? "s" : "", pairs.deepest, inspection.name(pairs.second),
                    inspection.name(pairs.first)));
  }
  for (const auto& [tally, what] :
       {std::pair(walls, "a wall"), std::pair(geometry, "the geometry")}) {
    if (tally.count == 0) continue;
    warnings.push_back(fmt::format("{} listed {} {}, by up to {:.3g} ({})", tally.count,
                                   tally.count == 1 ? "sphere overlaps" : "spheres overlap", what,
                                   tally.deepest, inspection.name(tally.first)));
  }
  return warnings;
}

}  // namespace kolloid::detail::placement
