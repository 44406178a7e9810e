#include "kolloid/boundary/survey.hpp"

#include <array>

#include "kolloid/core/geometry.hpp"
#include "kolloid/fluid/wetting.hpp"

namespace kolloid::detail {
namespace {

/// What lies at each of a rank's sites and ghosts.
class Materials {
 public:
  Materials(const Domain& domain, const Decomposition& decomposition, const Faces& faces)
      : domain_(domain), faces_(faces), grid_(decomposition.grid()), solid_(grid_.stride(), 0) {
    if (domain.geometry) labels_.resize(grid_.stride());
    for_block({{-1, -1, -1}, {2, 2, 2}}, [&](const Int3& side) {
      Block block = grid_.interior();
      for (int axis = 0; axis < 3; ++axis) {
        if (side[axis] == 0) continue;
        block.low[axis] = side[axis] < 0 ? -1 : grid_.size[axis];
        block.high[axis] = block.low[axis] + 1;
      }
      if (faces.outside(grid_.origin + block.low)) {
        for_block(block, [&](const Int3& site) { solid_[grid_.index(site)] = 1; });
      } else if (domain.geometry) {
        read_geometry(block);
      }
    });
  }

  [[nodiscard]] bool solid(const Int3& site) const { return solid_[grid_.index(site)] != 0; }

  /// Whether a site lies beyond pressure faces alone, and not behind a solid voxel.
  [[nodiscard]] bool vents(const Int3& site) const {
    Int3 inside = site;
    for (int axis = 0; axis < 3; ++axis) {
      const int face = faces_.beyond(grid_.origin + site, axis);
      if (face < 0) continue;
      if (faces_.type[face] != Face::Type::pressure) return false;
      inside[axis] += face % 2 == 0 ? 1 : -1;
    }
    return !solid(inside);
  }

  /// Of a site beyond the faces.
  [[nodiscard]] double contact_angle(const Int3& site) const {
    double sum = 0;
    int walls = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const int face = faces_.beyond(grid_.origin + site, axis);
      if (face < 0 || faces_.type[face] != Face::Type::wall) continue;
      sum += domain_.boundaries[axis][face % 2].contact_angle;
      ++walls;
    }
    return walls == 0 ? 90 : sum / walls;
  }

  void release(Survey& survey) {
    survey.solid = std::move(solid_);
    survey.labels = std::move(labels_);
  }

 private:
  void read_geometry(const Block& block) {
    Box box;
    for (int axis = 0; axis < 3; ++axis) {
      const int size = domain_.size[axis];
      box.low[axis] = (grid_.origin[axis] + block.low[axis] + size) % size;
      box.high[axis] = box.low[axis] + block.size()[axis];
    }
    const std::vector<std::uint8_t> labels = labels_in(*domain_.geometry, box);
    const std::array<bool, 256> is_solid = solid_labels(*domain_.geometry);
    std::size_t n = 0;
    for_block(block, [&](const Int3& site) {
      labels_[grid_.index(site)] = labels[n];
      solid_[grid_.index(site)] = is_solid[labels[n++]] ? 1 : 0;
    });
  }

  const Domain& domain_;
  Faces faces_;
  Grid grid_;
  std::vector<std::uint8_t> solid_;
  std::vector<std::uint8_t> labels_;
};

std::vector<float> label_cosines(const Geometry& geometry) {
  std::vector<float> cosines(256, static_cast<float>(wetting_cosine(geometry.contact_angle)));
  for (const auto& [label, angle] : geometry.contact_angles) {
    cosines.at(label) = static_cast<float>(wetting_cosine(angle));
  }
  return cosines;
}

}  // namespace

Survey survey_boundaries(const Domain& domain, const Fluid& fluid,
                         const Decomposition& decomposition) {
  if (!domain.geometry && !has_faces(domain)) return {};
  const Faces faces(domain, Mixture(fluid).reference);
  const Grid grid = decomposition.grid();
  Materials materials(domain, decomposition, faces);

  Survey survey;
  for_block(decomposition.own_sites(), [&](const Int3& site) {
    const Int3 global = grid.origin + site;
    if (!faces.outside(global - Int3{1, 1, 1}) && !faces.outside(global + Int3{1, 1, 1})) return;
    std::uint32_t unlike = 0;
    std::uint32_t vents = 0;
    for (int i = 1; i < direction_count; ++i) {
      const Int3 next = site + velocity(i);
      if (!grid.with_ghosts().contains(next) || materials.solid(next) == materials.solid(site)) {
        continue;
      }
      unlike |= 1U << i;
      if (!materials.solid(site) && materials.vents(next)) vents |= 1U << i;
    }
    if (!materials.solid(site)) {
      if (vents != 0) survey.venting.push_back({site, vents});
      if (unlike != vents) survey.bouncing.push_back({site, unlike & ~vents});
    } else if (unlike != 0 && fluid.two_fluids() && faces.outside(global)) {
      const double cosine = wetting_cosine(materials.contact_angle(site));
      survey.wetted.push_back({site, static_cast<float>(cosine)});
    }
  });
  materials.release(survey);
  if (domain.geometry) survey.cosines = label_cosines(*domain.geometry);
  return survey;
}

}  // namespace kolloid::detail
