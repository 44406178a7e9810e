#pragma once

// The one list of a lattice's fields. Allocation, halo exchanges, checkpoints and the memory plan
// all follow it, so a new field is a name in Field and a line in list_arrays().

#include <string>
#include <vector>

#include "kolloid/core/portable.hpp"
#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// The values that a site can hold. Those of a vector follow each other.
struct Field {
  enum : int {
    /// The 19 that have arrived, in units of the reference density and less their weights, which
    /// keeps single precision accurate.
    population = 0,
    /// (red - blue) / (red + blue) by volume. A solid site holds the ghost value that sets its
    /// wetting, or NaN if it has no fluid neighbour.
    phase = population + 19,
    /// The same ratio by mass, as the last collision saw it; 0 with one fluid. A solid site holds
    /// a mark: NaN in a wall or voxel, and infinity in a body.
    share,
    /// The recolouring vector of the last collision.
    sorting,
    /// In a body, between steps: the velocity of its surface.
    surface_velocity = sorting + 3,
    /// In a body, after the sweep: the force on the site's links, less the resting pressure.
    load = surface_velocity + 3,
    /// Likewise: the volume of red, less that of blue, that its links have added to the fluid.
    colour_flux = load + 3,
    /// In a voxel: the cosine of its contact angle.
    cosine,
    count
  };
};

/// What a lattice holds, which decides its fields.
struct Contents {
  bool two_fluids, voxels, bodies;

  Contents(const Domain& domain, const Fluid& fluid, const std::vector<ParticleGroup>& particles)
      : two_fluids(fluid.two_fluids()),
        voxels(domain.geometry.has_value()),
        bodies(!particles.empty()) {}

  [[nodiscard]] KOLLOID_PORTABLE_INLINED bool solids() const { return voxels || bodies; }
  /// Solid sites are marked in Field::share, and the sweeps do the bounce-back.
  [[nodiscard]] KOLLOID_PORTABLE_INLINED bool marked() const { return two_fluids || solids(); }
};

/// When a field's ghost layer is brought up to date.
enum class Exchange { never, in_sweep, between_steps };

/// One array of a lattice.
struct FieldArray {
  std::string name;  ///< in a checkpoint; empty if it is no part of the state
  /// What it holds. Fields share an array if they belong to different kinds of site, or to
  /// different parts of a step.
  std::vector<int> fields;
  Exchange exchange;
};

std::vector<FieldArray> list_arrays(const Contents& contents);

/// Those that make up the state of a site.
std::vector<FieldArray> list_state(const Contents& contents);

}  // namespace kolloid::detail
