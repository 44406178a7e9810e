#pragma once

// A simulation's state as NumPy arrays, shaped as in a snapshot.

#include <pybind11/pybind11.h>

#include "kolloid/job/simulation.hpp"

namespace kolloid::python {

/// Collective, and gives every rank the whole domain. With MPI_COMM_NULL it gives this rank's part.
pybind11::dict field_arrays(const Simulation& simulation, MPI_Comm communicator);

/// Collective.
std::vector<Particle> all_particles(const Simulation& simulation, MPI_Comm communicator);

pybind11::dict particle_arrays(const std::vector<Particle>& particles, bool ellipsoids);

}  // namespace kolloid::python
