#include "kolloid/analysis/structure/arrangement.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <complex>

#include "kolloid/core/constants.hpp"
#include "kolloid/placement/cells.hpp"

namespace kolloid::detail {

namespace {

placement::Space space_of(const SiteBox& box) {
  Domain domain;
  domain.size = box.size;
  for (int axis = 0; axis < 3; ++axis) {
    for (Face& face : domain.boundaries[axis]) {
      if (!box.periodic[axis]) face.type = Face::Type::wall;
      if (axis != box.sliding_axis) continue;
      face.type = Face::Type::lees_edwards;
      face.offset = box.offset;
    }
  }
  return placement::Space(domain);
}

/// As a point in the box.
placement::Body point_at(const placement::Space& space, const Vector& position) {
  Vector centre = space.wrap(position);
  for (int axis = 0; axis < 3; ++axis)
    centre[axis] = std::clamp(centre[axis], 0.0, space.length(axis));
  return {centre};
}

}  // namespace

double bond_order(const SiteBox& box, const std::vector<Adsorbed>& layer) {
  const placement::Space space = space_of(box);
  std::vector<placement::Body> points;
  double reach = 0;
  for (const Adsorbed& one : layer) {
    points.push_back(point_at(space, one.centre));
    reach += 6 * one.radius / static_cast<double>(layer.size());
  }
  placement::Cells cells(space, points, reach);
  for (int n = 0; n < static_cast<int>(points.size()); ++n) cells.add(n);
  double sum = 0;
  double count = 0;
  for (std::size_t n = 0; n < points.size(); ++n) {
    const Vec3& normal = layer[n].normal;
    std::vector<Vec3> bonds;
    cells.visit_near(points[n], [&](int other, const Index&, const Vector& d) {
      // The layer of a facing drop is no part of this one.
      const Vec3 bond = to_triple(d);
      if (dot(normal, layer[other].normal) > 0 && std::abs(dot(bond, normal)) < 0.7 * norm(bond))
        bonds.push_back(bond);
      return true;
    });
    constexpr int neighbours = 6;
    if (bonds.size() < neighbours) continue;
    std::partial_sort(bonds.begin(), bonds.begin() + neighbours, bonds.end(),
                      [](const Vec3& a, const Vec3& b) { return dot(a, a) < dot(b, b); });
    const Vec3 across = cross(normal, bonds[0]);
    const Vec3 along = cross(across, normal);
    std::complex<double> order;
    for (int k = 0; k < neighbours; ++k)
      order +=
          std::polar(1.0 / neighbours, 6 * std::atan2(dot(bonds[k], across), dot(bonds[k], along)));
    sum += std::abs(order);
    ++count;
  }
  return count > 0 ? sum / count : NAN;
}

std::vector<std::array<double, 2>> pair_distribution(const SiteBox& box,
                                                     const std::vector<Particle>& particles) {
  constexpr int bins = 100;
  const auto count = static_cast<double>(particles.size());
  const placement::Space space = space_of(box);
  std::vector<placement::Body> points;
  double reach = 0;
  for (const Particle& one : particles) {
    points.push_back(point_at(space, one.position));
    reach += 10 * one.radius / count;
  }
  reach = std::min(reach, 0.5 * *std::min_element(box.size.begin(), box.size.end()));
  if (count < 2 || !(reach > 0)) return {};

  std::vector<std::array<double, 2>> shells(bins);
  placement::Cells(space, points, reach).visit_pairs([&](int, int, const Index&, const Vector& d) {
    // Between faces, only this share of the centres has room for a partner at d.
    double room = 1;
    for (int axis = 0; axis < 3; ++axis)
      room *= space.periodic(axis) ? 1 : 1 - std::abs(d[axis]) / box.size[axis];
    shells[std::min(static_cast<int>(bins * magnitude(d) / reach), bins - 1)][1] += 1 / room;
  });
  const double pairs_per_volume = count * (count - 1) / 2 / static_cast<double>(box.count());
  for (int n = 0; n < bins; ++n) {
    shells[n][0] = (n + 0.5) * reach / bins;
    shells[n][1] /= pairs_per_volume *
                    (sphere_volume((n + 1) * reach / bins) - sphere_volume(n * reach / bins));
  }
  return shells;
}

NematicOrder nematic_order(const std::vector<Particle>& particles) {
  Eigen::Matrix3d tensor = -0.5 * Eigen::Matrix3d::Identity();
  for (const Particle& one : particles) {
    const Vector& a = one.semi_axes;
    const auto rest = [&](int axis) {
      return std::abs(std::log(a[(axis + 1) % 3] / a[(axis + 2) % 3]));
    };
    const int odd = std::min({0, 1, 2}, [&](int p, int q) { return rest(p) < rest(q); });
    const Vec3 e = to_rotation(one.orientation).normalised().of(to_vec(unit_step(odd)));
    const Eigen::Vector3d axis(e.x, e.y, e.z);
    tensor += 1.5 / static_cast<double>(particles.size()) * axis * axis.transpose();
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(tensor);
  Eigen::Vector3d director = solver.eigenvectors().col(2);
  if (director.maxCoeff() < -director.minCoeff()) director = -director;
  return {solver.eigenvalues()[2], {director[0], director[1], director[2]}};
}

Displacements::Displacements(const Index& size, std::int64_t frames, std::int64_t particles)
    : size_(size), stride_(1 + frames * particles / 10'000'000) {}

void Displacements::add(std::int64_t step, const std::vector<Particle>& particles) {
  auto& frame = frames_[step];
  for (const Particle& one : particles) {
    if (one.id % stride_ != 0) continue;
    Vector& place = frame.emplace_back(one.id, one.position).second;
    for (int axis = 0; axis < 3; ++axis)
      place[axis] += static_cast<double>(one.image[axis]) * size_[axis];
  }
  std::sort(frame.begin(), frame.end());
}

std::map<std::int64_t, Vector> Displacements::by_lag() const {
  if (frames_.size() < 2) return {};
  std::map<std::int64_t, int> intervals;
  for (auto frame = std::next(frames_.begin()); frame != frames_.end(); ++frame)
    ++intervals[frame->first - std::prev(frame)->first];
  const std::int64_t unit =
      std::max_element(intervals.begin(), intervals.end(), [](auto a, auto b) {
        return a.second < b.second;
      })->first;
  std::map<std::int64_t, Vector> result;
  for (std::int64_t n = 1; n * unit <= frames_.rbegin()->first - frames_.begin()->first;
       n += 1 + n / 4) {
    Vector sums{};
    double count = 0;
    for (const auto& [step, before] : frames_) {
      const auto later = frames_.find(step + n * unit);
      if (later == frames_.end()) continue;
      auto from = before.begin();
      for (const auto& [id, place] : later->second) {
        while (from != before.end() && from->first < id) ++from;
        if (from == before.end() || from->first != id) continue;
        for (int axis = 0; axis < 3; ++axis)
          sums[axis] += std::pow(place[axis] - from->second[axis], 2);
        ++count;
      }
    }
    if (count > 0) result[n * unit] = {sums[0] / count, sums[1] / count, sums[2] / count};
  }
  return result;
}

}  // namespace kolloid::detail
