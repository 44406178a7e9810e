#include "kolloid/particles/bodies/sphere_store.hpp"

#include <algorithm>
#include <tuple>

#include "kolloid/core/host_copy.hpp"
#include "kolloid/halo/collective.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* spheres_label = "Kolloid::Particles::spheres";

struct ChooseOwner {
  Array<Sphere> spheres;
  Home home;

  KOKKOS_FUNCTION Block operator()(int n) const {
    const Int3 cell = home.wrap(spheres(n));
    Int3 offset{};
    for (int axis = 0; axis < 3; ++axis) {
      offset[axis] = cell[axis] < 0 ? -1 : cell[axis] >= home.size[axis] ? 1 : 0;
    }
    return {offset, offset + Int3{1, 1, 1}};
  }
};

struct ChooseCopies {
  Array<Sphere> spheres;
  Home home;
  double margin;

  KOKKOS_FUNCTION Block operator()(int n) const {
    const Int3 cell = home.wrap(spheres(n));
    const double reach = spheres(n).radius + margin;
    Block offsets{};
    for (int axis = 0; axis < 3; ++axis) {
      offsets.low[axis] = cell[axis] < reach ? -1 : 0;
      offsets.high[axis] = home.size[axis] - 1 - cell[axis] < reach ? 2 : 1;
    }
    return offsets;
  }
};

/// Moves the last spheres into the places of those that have gone. They are few, so one thread
/// does.
struct FillHoles {
  Array<Sphere> spheres;
  Home home;
  Array<Distributor::Entry> holes;
  int hole_count, kept;

  KOKKOS_FUNCTION void operator()(std::int64_t) const {
    const Block box{home.origin, home.origin + home.size};
    int next = kept;
    for (int n = 0; n < hole_count; ++n) {
      if (holes(n).item >= kept) continue;
      while (!box.contains(spheres(next).position.cell)) ++next;
      spheres(holes(n).item) = spheres(next++);
    }
  }
};

struct PackSphere {
  Array<Sphere> spheres;
  Int3 size;

  KOKKOS_FUNCTION Sphere operator()(int n, const Int3& crossing, bool local) const {
    Sphere sphere = spheres(n);
    for (int axis = 0; axis < 3; ++axis) sphere.position.cell[axis] -= crossing[axis] * size[axis];
    sphere.image += crossing;
    sphere.original = local ? n : -1;
    return sphere;
  }
};

struct PackMotion {
  Array<Motion> motions;

  KOKKOS_FUNCTION Motion operator()(int n, const Int3&, bool) const { return motions(n); }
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
      home_{decomposition.grid().origin, decomposition.grid().size, {}},
      size_(faces.size),
      reach_(reach),
      distributor_(space, decomposition),
      may_leave_(size_of(decomposition.communicator()) > 1),
      owned_(static_cast<int>(own.size())) {
  for (int face = 0; face < Faces::count; ++face) {
    const bool periodic = faces.type[face] == Face::Type::periodic;
    if (periodic && decomposition.ranks()[face / 2] == 1) home_.period[face / 2] = size_[face / 2];
    may_leave_ = may_leave_ || (!periodic && faces.type[face] != Face::Type::wall);
  }
  for (std::size_t r = 0; r < decomposition.routes().size(); ++r) {
    if (decomposition.routes()[r].to != MPI_PROC_NULL) open_routes_ |= 1U << r;
  }
  // A few spheres can all come to lie in corners, where each has seven copies.
  const int room = owned_ + 8 * std::min(owned_, 16) + 32;
  reserve(spheres_, spheres_label, room);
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
  if (may_leave_) hand_over();
  copy_to_neighbours();
}

void SphereStore::receive_after_owned() {
  total_ = owned_ + distributor_.received();
  if (total_ > capacity()) {
    const Array<Sphere> old = spheres_;
    reserve(spheres_, spheres_label, total_);
    copy_bytes<Memory, Memory>(space_, spheres_.data(), old.data(), owned_ * sizeof(Sphere));
  }
  distributor_.send(spheres_.data() + owned_, PackSphere{spheres_, size_});
}

void SphereStore::hand_over() {
  distributor_.plan(owned_, ~0U, ChooseOwner{spheres_, home_});
  for (int r = 0; r < route_count; ++r) {
    if (((open_routes_ >> r) & 1U) == 0) removed_ += distributor_.sent_along(r);
  }
  receive_after_owned();
  const int gone = distributor_.sent();
  owned_ = total_ - gone;
  for_each("Kolloid::Particles::fill_holes", space_, gone > 0 ? 1 : 0,
           FillHoles{spheres_, home_, distributor_.entries(), gone, owned_});
}

void SphereStore::copy_to_neighbours() {
  distributor_.plan(owned_, open_routes_,
                    ChooseCopies{spheres_, home_, reach_.largest_radius + reach_.range});
  receive_after_owned();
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
