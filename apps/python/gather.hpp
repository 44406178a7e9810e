#pragma once

// A simulation's state as NumPy arrays, shaped as in a snapshot.

#include <pybind11/pybind11.h>

#include "kolloid/job/simulation.hpp"

namespace kolloid::python {

/// Unless `local`, these are collective, and give every rank the whole domain.
pybind11::dict field_arrays(const Simulation& simulation, const Case& settings, bool local);
std::vector<Particle> all_particles(const Simulation& simulation, bool local);

pybind11::dict particle_arrays(const std::vector<Particle>& particles, bool ellipsoids);

}  // namespace kolloid::python
