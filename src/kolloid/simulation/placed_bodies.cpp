#include "kolloid/simulation/placed_bodies.hpp"

#include <algorithm>
#include <numeric>

#include "kolloid/core/particle_sizes.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/placement/placement.hpp"

namespace kolloid::detail {
namespace {

/// Bodies that are sent at once.
constexpr int batch = 1 << 16;

void broadcast(std::vector<std::string>& lines, MPI_Comm communicator) {
  std::uint64_t count = lines.size();
  check_mpi(MPI_Bcast(&count, 1, MPI_UINT64_T, 0, communicator), "MPI_Bcast");
  lines.resize(count);
  for (std::string& line : lines) detail::broadcast(line, 0, communicator);
}

/// Adds rank 0's `bodies` to their owners' `own`.
void scatter(std::vector<Body> bodies, const Decomposition& decomposition, std::vector<Body>& own) {
  MPI_Comm communicator = decomposition.communicator();
  const auto owner = [&](const Body& one) {
    return decomposition.owner_of(to_array(one.position.cell));
  };
  std::stable_sort(bodies.begin(), bodies.end(),
                   [&](const auto& a, const auto& b) { return owner(a) < owner(b); });
  std::vector<int> bytes(size_of(communicator));
  for (const Body& body : bodies) bytes[owner(body)] += sizeof body;
  std::vector<int> starts(bytes.size() + 1);
  std::partial_sum(bytes.begin(), bytes.end(), starts.begin() + 1);

  int received = 0;
  check_mpi(MPI_Scatter(bytes.data(), 1, MPI_INT, &received, 1, MPI_INT, 0, communicator),
            "MPI_Scatter");
  const std::size_t before = own.size();
  own.resize(before + received / sizeof(Body));
  check_mpi(MPI_Scatterv(bodies.data(), bytes.data(), starts.data(), MPI_BYTE, own.data() + before,
                         received, MPI_BYTE, 0, communicator),
            "MPI_Scatterv");
}

}  // namespace

PlacedBodies place_and_share(const Case& settings, const Domain& at_start,
                             const Decomposition& decomposition) {
  MPI_Comm communicator = decomposition.communicator();
  const bool root = rank_in(communicator) == 0;
  Placement placement;
  all_or_none(communicator, [&] {
    if (!root) return;
    placement =
        place_particles(settings.domain, settings.particles, settings.interactions, settings.seed);
  });
  PlacedBodies placed{{}, placement.warnings};
  broadcast(placed.warnings, communicator);

  std::int64_t id = 0;
  for (std::size_t g = 0; g < settings.particles.size(); ++g) {
    std::int64_t count = root ? static_cast<std::int64_t>(placement.groups[g].size()) : 0;
    check_mpi(MPI_Bcast(&count, 1, MPI_INT64_T, 0, communicator), "MPI_Bcast");
    for (std::int64_t first = 0; first < count; first += batch) {
      std::vector<Body> bodies;
      for (std::int64_t n = first; root && n < std::min(first + batch, count); ++n) {
        bodies.push_back(
            initial_body(id++, settings.particles[g], placement.groups[g][n], at_start));
      }
      scatter(std::move(bodies), decomposition, placed.own);
    }
  }
  return placed;
}

void assign_groups(const Case& settings, std::vector<Body>& bodies, MPI_Comm communicator) {
  std::vector<std::int64_t> starts(settings.particles.size() + 1);
  all_or_none(communicator, [&] {
    if (rank_in(communicator) != 0 || settings.particles.size() < 2) return;
    const std::vector<std::int64_t> counts = count_particles(settings.domain, settings.particles);
    std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  });
  starts.pop_back();
  check_mpi(MPI_Bcast(starts.data(), static_cast<int>(starts.size()), MPI_INT64_T, 0, communicator),
            "MPI_Bcast");
  for (Body& body : bodies) {
    body.group = static_cast<int>(std::upper_bound(starts.begin() + 1, starts.end(), body.id) -
                                  starts.begin()) -
                 1;
    const ParticleGroup& group = settings.particles[body.group];
    const Ellipsoid shape = group.list.empty()
                                ? shape_of(group)
                                : shape_of(group, group.list.at(body.id - starts[body.group]));
    body.shape.semi_axes = shape.semi_axes;
  }
}

}  // namespace kolloid::detail
