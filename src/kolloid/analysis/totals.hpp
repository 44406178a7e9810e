#pragma once

// Reductions over all ranks. Each is collective, and gives every rank the same bits.

#include <mpi.h>

#include <array>
#include <cstdint>

#include "kolloid/halo/exact_sum.hpp"
#include "kolloid/particles/forces/near_contact.hpp"
#include "kolloid/particles/forces/pairs.hpp"

namespace kolloid::detail {

/// Over the fluid sites, in the user's units.
struct FluidTotals {
  double mass, red_mass;
  Vec3 momentum, velocity, red_velocity;
  double volume, red_volume;
  double interface_area;
  double max_speed, max_compression;
};

template <class Real>
FluidTotals fluid_totals(const Space& space, const Lattice<Real>& lattice, const Mixture& mixture,
                         MPI_Comm communicator);

struct ParticleTotals {
  std::int64_t count, on_interface, removed;
  double owed_red, owed_blue, max_owed;
  Vec3 momentum;
  double disc_area;  ///< that the adsorbed spheres cut from the interface
  double min_gap;
  std::array<Vec3, Faces::count> face_force;
};

ParticleTotals particle_totals(const Space& space, const SphereStore& store,
                               const PairList& pair_list, const NearContact& laws,
                               const Faces& faces, const Mixture& mixture, MPI_Comm communicator);

}  // namespace kolloid::detail
