#include <algorithm>
#include <limits>
#include <numeric>

#include "kolloid/analysis/totals.hpp"
#include "kolloid/core/host_copy.hpp"
#include "kolloid/particles/forces/sliding.hpp"

namespace kolloid::detail {
namespace {

enum Term {
  count,
  adsorbed,
  removed,
  owed_red,
  owed_blue,
  discs,
  momentum,
  face_force = momentum + 3,
  terms = face_force + 3 * Faces::count
};

struct Accumulator {
  WideSums<terms> sums;
  double largest[2];  ///< of what is owed, and of minus the gap
};

/// A sphere is on the interface if each fluid wets this much of it. At 30 degrees it is 0.067.
constexpr double least_wetted = 0.03;

/// With no pair in range, up to this many spheres are searched all against all.
constexpr int most_searched = 4096;

struct Ball {
  Position position;
  double radius;
};

/// The smallest gap in a sparse suspension, between nearest images.
double search_all_gaps(const Space& space, const SphereStore& store, const Faces& faces,
                       MPI_Comm communicator) {
  std::vector<Ball> own;
  for (const Sphere& sphere : to_host(space, store.spheres(), store.owned())) {
    own.push_back({sphere.position, sphere.radius});
  }
  const int bytes = static_cast<int>(own.size() * sizeof(Ball));
  std::vector<int> sizes(size_of(communicator));
  check_mpi(MPI_Allgather(&bytes, 1, MPI_INT, sizes.data(), 1, MPI_INT, communicator),
            "MPI_Allgather");
  std::vector<int> starts(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  std::vector<Ball> all(starts.back() / sizeof(Ball));
  check_mpi(MPI_Allgatherv(own.data(), bytes, MPI_BYTE, all.data(), sizes.data(), starts.data(),
                           MPI_BYTE, communicator),
            "MPI_Allgatherv");

  const auto balls = to_device(space, "Kolloid::Statistics::balls", all);
  const auto gap = to_device(space, "Kolloid::Statistics::gap",
                             std::vector<double>{std::numeric_limits<double>::infinity()});
  for_each(
      "Kolloid::Statistics::search_gaps", space, balls.size(), KOKKOS_LAMBDA(std::int64_t n) {
        double least = HUGE_VAL;
        for (std::int64_t m = 0; m < n; ++m) {
          Vec3 apart = balls(n).position.from(balls(m).position);
          for (int axis = 0; axis < 3; ++axis) {
            if (faces.type[2 * axis] != Face::Type::periodic) continue;
            apart[axis] = lesser(::fabs(apart[axis]), faces.size[axis] - ::fabs(apart[axis]));
          }
          least = lesser(least, norm(apart) - (balls(n).radius + balls(m).radius));
        }
        Kokkos::atomic_fetch_min(&gap(0), least);
      });
  return to_host(space, gap)[0];
}

}  // namespace

ParticleTotals particle_totals(const Space& space, const SphereStore& store,
                               const PairList& pair_list, const NearContact& laws,
                               const Faces& faces, const Mixture& mixture, MPI_Comm communicator) {
  const double range = pair_list.range();
  const auto total = to_device(space, "Kolloid::Statistics::particles",
                               std::vector<Accumulator>{{{}, {0, -range}}});
  const auto spheres = store.spheres();
  const auto pairs = pair_list.pairs();
  for_each(
      "Kolloid::Statistics::particles", space, store.owned(), KOKKOS_LAMBDA(std::int64_t n) {
        const Sphere& sphere = spheres(n);
        const double unit = 1 / mixture.reference;
        WideSums<terms> sums{};
        sums.add(count, 1);
        sums.add(owed_red, unit * sphere.owed_red);
        sums.add(owed_blue, unit * sphere.owed_blue);
        for (int axis = 0; axis < 3; ++axis) {
          sums.add(momentum + axis, unit * sphere.mass * sphere.velocity[axis]);
        }
        // A plane that leaves a fraction p of the surface on one side cuts a disc of this area.
        const double p = 0.5 + 0.5 * sphere.surface_phase;
        if (lesser(p, 1 - p) > least_wetted) {
          sums.add(adsorbed, 1);
          sums.add(discs, 4 * pi * sphere.radius * sphere.radius * p * (1 - p));
        }
        for (int face = 0; face < Faces::count; ++face) {
          const auto near = laws.with_face(faces, face, mixture, sphere);
          const double parting = dot(sphere.velocity, Faces::inward(face));
          Vec3 force =
              (near.friction * parting - (sphere.translates ? near.push : 0)) * Faces::inward(face);
          if (laws.tangential) {
            force = force - Slide::along(faces, face, mixture, sphere)
                                .load_at({sphere.velocity, sphere.spin}, {faces.velocity[face], {}})
                                .force;
          }
          for (int axis = 0; axis < 3; ++axis)
            sums.add(face_force + 3 * face + axis, unit * force[axis]);
        }
        sums.add_to(total(0).sums);
        Kokkos::atomic_fetch_max(&total(0).largest[0],
                                 greater(::fabs(sphere.owed_red), ::fabs(sphere.owed_blue)));
        for (const Pair& pair : pairs.of(n))
          Kokkos::atomic_fetch_max(&total(0).largest[1], -pair.gap);
      });
  Accumulator all = to_host(space, total)[0];
  all.sums.add(removed, static_cast<double>(store.removed()));
  sum_over_ranks(all.sums, communicator);
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, all.largest, 2, MPI_DOUBLE, MPI_MAX, communicator),
            "MPI_Allreduce");

  const auto whole = [&](int term) { return static_cast<std::int64_t>(all.sums.get(term)); };
  const auto massive = [&](int term) { return mixture.reference * all.sums.get(term); };
  ParticleTotals totals{whole(count),
                        whole(adsorbed),
                        whole(removed),
                        massive(owed_red),
                        massive(owed_blue),
                        all.largest[0],
                        {massive(momentum), massive(momentum + 1), massive(momentum + 2)},
                        all.sums.get(discs),
                        -all.largest[1],
                        {}};
  for (int face = 0; face < Faces::count; ++face) {
    for (int axis = 0; axis < 3; ++axis)
      totals.face_force[face][axis] = massive(face_force + 3 * face + axis);
  }
  if (totals.min_gap >= range && totals.count <= most_searched) {
    totals.min_gap = search_all_gaps(space, store, faces, communicator);
  }
  return totals;
}

}  // namespace kolloid::detail
