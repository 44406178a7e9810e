#include "kolloid/particles/sphere_store.hpp"

#include <algorithm>
#include <tuple>

#include "kolloid/core/host_copy.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* spheres_label = "Kolloid::Particles::spheres";
constexpr const char* choices_label = "Kolloid::Particles::routes";

/// The routes whose offset lies in the block.
KOKKOS_INLINE_FUNCTION std::uint32_t routes_within(const Array<Route>& routes,
                                                   const Block& offsets) {
  std::uint32_t bits = 0;
  for (unsigned r = 0; r < routes.size(); ++r) {
    if (offsets.contains(routes(r).offset)) bits |= 1U << r;
  }
  return bits;
}

struct PackSphere {
  Array<Sphere> spheres;
  Int3 size;

  KOKKOS_FUNCTION Sphere operator()(int n, const Int3& crossing) const {
    Sphere sphere = spheres(n);
    for (int axis = 0; axis < 3; ++axis) sphere.position.cell[axis] -= crossing[axis] * size[axis];
    sphere.image += crossing;
    return sphere;
  }
};

struct PackMotion {
  Array<Motion> motions;

  KOKKOS_FUNCTION Motion operator()(int n, const Int3&) const { return motions(n); }
};

template <class Total>
struct AddSums {
  Array<Total> totals;

  KOKKOS_FUNCTION void operator()(int n, Total part) const {
    if constexpr (std::is_same_v<Total, LinkSums>) {
      Kokkos::atomic_fetch_max(&totals(n)[LinkSums::depth], part[LinkSums::depth]);
      part[LinkSums::depth] = 0;
    }
    part.add_to(totals(n));
  }
};

}  // namespace

SphereStore::SphereStore(const Space& space, const Decomposition& decomposition, const Faces& faces,
                         const Reach& reach, const std::vector<ParticleRecord>& own)
    : space_(space),
      grid_(decomposition.grid()),
      faces_(faces),
      reach_(reach),
      distributor_(space, decomposition),
      owned_(static_cast<int>(own.size())) {
  for (std::size_t r = 0; r < decomposition.routes().size(); ++r) {
    if (decomposition.routes()[r].to != MPI_PROC_NULL) open_routes_ |= 1U << r;
  }
  // A few spheres can all come to lie in corners, where each has seven copies.
  const int room = owned_ + 8 * std::min(owned_, 16) + 32;
  reserve(spheres_, spheres_label, room);
  reserve(choices_, choices_label, room);
  std::vector<Sphere> spheres(own.size());
  std::transform(own.begin(), own.end(), spheres.begin(), to_sphere);
  // Spheres that follow each other then share pages of memory.
  std::sort(spheres.begin(), spheres.end(), [](const Sphere& a, const Sphere& b) {
    const auto key = [](const Int3& cell) { return std::tuple(cell.z / 12, cell.y, cell.x); };
    return key(a.position.cell) < key(b.position.cell);
  });
  copy_to_device(space, spheres_, spheres);
  distributor_.reserve_items(room, sizeof(Sphere));
  copy_to_neighbours();
}

void SphereStore::redistribute() {
  migrate();
  copy_to_neighbours();
}

void SphereStore::migrate() {
  const auto spheres = spheres_;
  const auto choices = choices_;
  const auto routes = distributor_.routes();
  const auto grid = grid_;
  const auto open = open_routes_;
  for_each(
      "Kolloid::Particles::choose_owner", space_, owned_, KOKKOS_LAMBDA(std::int64_t n) {
        const Int3 cell = spheres(n).position.cell - grid.origin;
        Int3 offset{};
        for (int axis = 0; axis < 3; ++axis) {
          offset[axis] = cell[axis] < 0 ? -1 : cell[axis] >= grid.size[axis] ? 1 : 0;
        }
        choices(n) = open & routes_within(routes, {offset, offset + Int3{1, 1, 1}});
      });
  distributor_.plan(choices_, owned_);
  removed_ += owned_ - distributor_.sent();
  owned_ = distributor_.received();
  reserve(spheres_, spheres_label, owned_);
  reserve(choices_, choices_label, owned_);
  distributor_.send(spheres_.data(), PackSphere{spheres, faces_.size});
}

void SphereStore::copy_to_neighbours() {
  const auto spheres = spheres_;
  const auto choices = choices_;
  const auto routes = distributor_.routes();
  const auto grid = grid_;
  const auto open = open_routes_;
  const double margin = reach_.largest_radius + reach_.range;
  for_each(
      "Kolloid::Particles::choose_copies", space_, owned_, KOKKOS_LAMBDA(std::int64_t n) {
        const Int3 cell = spheres(n).position.cell - grid.origin;
        const double reach = spheres(n).radius + margin;
        Block offsets{};
        for (int axis = 0; axis < 3; ++axis) {
          offsets.low[axis] = cell[axis] < reach ? -1 : 0;
          offsets.high[axis] = grid.size[axis] - 1 - cell[axis] < reach ? 2 : 1;
        }
        choices(n) = offsets.volume() == 1 ? 0
                                           : open & routes_within(routes, offsets) &
                                                 ~routes_within(routes, {{0, 0, 0}, {1, 1, 1}});
      });
  distributor_.plan(choices_, owned_);
  total_ = owned_ + distributor_.received();
  if (total_ > capacity()) {
    reserve(spheres_, spheres_label, total_);
    copy_bytes<Memory, Memory>(space_, spheres_.data(), spheres.data(), owned_ * sizeof(Sphere));
  }
  distributor_.send(spheres_.data() + owned_, PackSphere{spheres, faces_.size});
}

void SphereStore::broadcast(const Array<Motion>& motions) {
  distributor_.send(motions.data() + owned_, PackMotion{motions});
}

void SphereStore::collect(const Array<LinkSums>& sums) {
  distributor_.reply(sums.data() + owned_, AddSums<LinkSums>{sums});
}

void SphereStore::collect(const Array<Transfer>& transfers) {
  distributor_.reply(transfers.data() + owned_, AddSums<Transfer>{transfers});
}

}  // namespace kolloid::detail
