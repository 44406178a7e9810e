#include "kolloid/placement/depths.hpp"

#include <algorithm>
#include <cmath>

#include "kolloid/core/slabs.hpp"

namespace kolloid::detail::placement {

Depths::Depths(const Space& space, const InitialFields& fields, double kappa)
    : space_(space), kappa_(kappa) {
  values_.reserve(Box{{}, space.size()}.volume());
  for_each_slab(space.size(), [&](const Box& slab) {
    for (const double phase : fields(slab).phase) {
      constexpr double purest = 1 - 1e-9;
      values_.push_back(static_cast<float>(std::atanh(std::clamp(phase, -purest, purest)) / kappa));
    }
  });
}

double Depths::at(Int3 site) const {
  const Index& size = space_.size();
  for (int axis = 0; axis < 3; ++axis) {
    site[axis] = space_.periodic(axis) ? (site[axis] + size[axis]) % size[axis]
                                       : std::clamp(site[axis], 0, size[axis] - 1);
  }
  return values_[site.x + size[0] * (site.y + std::int64_t{size[1]} * site.z)];
}

double Depths::red_share(const Int3& site) const {
  return 0.5 + 0.5 * std::tanh(kappa_ * at(site));
}

Depths::Local Depths::near(const Vector& point) const {
  Vec3 far = to_triple(space_.wrap(point)) - Vec3{0.5, 0.5, 0.5};
  Int3 first{};
  for (int axis = 0; axis < 3; ++axis) {
    first[axis] = static_cast<int>(std::floor(far[axis]));
    far[axis] -= first[axis];
  }
  Local found{};
  for_block({{}, {2, 2, 2}}, [&](const Int3& corner) {
    const double value = at(first + corner);
    Vec3 w{};
    for (int axis = 0; axis < 3; ++axis) w[axis] = corner[axis] == 1 ? far[axis] : 1 - far[axis];
    found.depth += value * w.x * w.y * w.z;
    found.gradient += value * Vec3{(2 * corner.x - 1) * w.y * w.z, (2 * corner.y - 1) * w.x * w.z,
                                   (2 * corner.z - 1) * w.x * w.y};
  });
  return found;
}

}  // namespace kolloid::detail::placement
