// An optical trap pulls a sphere through a fluid: a force of one's own, through the public API.
// Runs on any number of ranks.

#include <mpi.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <kolloid/kolloid.hpp>

namespace {

constexpr int side = 32;
constexpr kolloid::Vector start{10, 16, 16};
constexpr kolloid::Vector focus{16, 16, 16};
constexpr double stiffness = 0.1;  // force for each site of distance from the focus

kolloid::Case sphere_in_a_box() {
  kolloid::Case settings;
  settings.domain.size = {side, side, side};
  settings.domain.boundaries[2][0].type = kolloid::Face::Type::wall;
  settings.domain.boundaries[2][1].type = kolloid::Face::Type::wall;
  settings.fluid.model = kolloid::Fluid::Model::single;

  kolloid::ParticleGroup& group = settings.particles.emplace_back();
  group.radius = 4;
  group.list.emplace_back().position = start;
  return settings;
}

kolloid::Load trap(const kolloid::Particle& sphere, std::int64_t /*step*/) {
  kolloid::Load load;
  for (int axis = 0; axis < 3; ++axis) {
    load.force[axis] = stiffness * (focus[axis] - sphere.position[axis]);
  }
  return load;
}

/// Only the rank that holds the sphere's centre lists it.
double distance_to_focus(const kolloid::Simulation& simulation) {
  double distance = 0;
  for (const kolloid::Particle& sphere : simulation.particles()) {
    const kolloid::Vector& at = sphere.position;
    distance = std::hypot(at[0] - focus[0], at[1] - focus[1], at[2] - focus[2]);
  }
  MPI_Allreduce(MPI_IN_PLACE, &distance, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return distance;
}

double density_at_corner(const kolloid::Simulation& simulation) {
  const kolloid::Index low = simulation.local_box().low;
  return simulation.fields({low, {low[0] + 1, low[1] + 1, low[2] + 1}}).density[0];
}

/// Whether the sphere ends within a site of the focus, from six away.
bool pull_sphere() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  kolloid::Simulation simulation(sphere_in_a_box(), MPI_COMM_WORLD);
  simulation.add_particle_force(trap);

  double distance = distance_to_focus(simulation);
  while (simulation.current_step() < 1000) {
    simulation.step(100);
    distance = distance_to_focus(simulation);
    const kolloid::Statistics statistics = simulation.statistics();
    if (rank == 0) {
      std::cout << "step " << statistics.step << ": distance " << distance << ", fastest fluid "
                << statistics.max_velocity << ", density " << density_at_corner(simulation) << '\n';
    }
  }
  return distance < 1;
}

}  // namespace

int main() {
  const kolloid::Runtime runtime;
  try {
    return pull_sphere() ? EXIT_SUCCESS : EXIT_FAILURE;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  }
}
