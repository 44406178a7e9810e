#pragma once

#include <mpi.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "kolloid/analysis/statistics.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/particles/particle.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid {
namespace detail {
class Engine;
}

/// A running case. MPI and Kokkos must be initialised before it is made, and outlive it; a Runtime
/// does both. Every rank of the communicator must call the functions marked collective.
class Simulation {
 public:
  /// Collective. Validates the case and sets up step 0, on a duplicate of `communicator`.
  Simulation(const Case& settings, MPI_Comm communicator);
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  ~Simulation();

  /// Collective. Throws an InstabilityError within a few steps of a blow-up.
  void step(std::int64_t count = 1);

  /// The number of steps taken.
  [[nodiscard]] std::int64_t current_step() const;

  /// The sites that this rank holds, in global indices.
  [[nodiscard]] Box local_box() const;

  /// Copies the fields of `part`, which must lie inside local_box().
  [[nodiscard]] Fields fields(const Box& part) const;

  /// The spheres whose centres lie on this rank, in order of id.
  [[nodiscard]] std::vector<Particle> particles() const;

  /// Collective. Throws an InstabilityError if the state has blown up.
  [[nodiscard]] Statistics statistics() const;

  /// Collective. Adds a load on every free sphere from now on, evaluated on the host once a step.
  void add_particle_force(ParticleForce force);

  /// What the set-up found doubtful, such as overlapping spheres. The same on every rank.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

 private:
  std::unique_ptr<detail::Engine> engine_;
  Index size_;
};

}  // namespace kolloid
