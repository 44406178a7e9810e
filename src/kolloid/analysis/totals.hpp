#pragma once

// Reductions over all ranks. Each is collective, and gives every rank the same bits.

#include <mpi.h>

#include <array>
#include <cstdint>

#include "kolloid/halo/exact_sum.hpp"
#include "kolloid/particles/forces/dynamics.hpp"

namespace kolloid::detail {

/// Over the fluid sites, in the user's units.
struct FluidTotals {
  double mass, red_mass;
  Vec3 momentum, velocity, red_velocity;
  double volume, red_volume;
  double interface_area;
  double max_speed, max_compression;
  PerColour pressure;  ///< in the bulk, less the resting one
};

template <class Real>
FluidTotals fluid_totals(const Space& space, const Lattice<Real>& lattice, const Mixture& mixture,
                         MPI_Comm communicator);

struct ParticleTotals {
  std::int64_t count, on_interface, removed;
  std::int64_t contacts, slipping;  ///< a pair's counts twice
  double owed_red, owed_blue, max_owed;
  Vec3 momentum;
  double disc_area;  ///< that the adsorbed bodies cut from the interface
  double min_gap;
  std::array<Vec3, Faces::count> face_force;
};

ParticleTotals particle_totals(const Dynamics& dynamics, const Array<LinkSums>& red_sides,
                               const Faces& faces, MPI_Comm communicator);

}  // namespace kolloid::detail
