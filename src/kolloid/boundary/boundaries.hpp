#pragma once

// boundary/: what does not move: walls, open faces and voxel geometry.

#include "kolloid/boundary/survey.hpp"
#include "kolloid/core/fixed_point.hpp"

namespace kolloid::detail {

/// Three components for each face, in units of the reference density.
using WallForces = WideSums<3 * Faces::count>;

/// What a pressure face needs to know of a site from before the collision.
struct VentState {
  double density;
  Vec3 velocity;
  Vec3 shear;    ///< the viscous momentum flux in xy, xz and yz, times 2 - omega
  Vec3 bending;  ///< for a face across each axis: what that adds at the middle of a diagonal link
};

/// Walls and open faces, as passes over lists of sites. Voxels are left to the fluid's sweeps.
template <class Real>
class Boundaries {
 public:
  /// Marks the solid sites in the lattice.
  Boundaries(const Space& space, const Lattice<Real>& lattice, const Domain& domain,
             const Fluid& fluid, const Survey& survey);

  /// Call before the collision.
  void sample_pressure_faces() const;

  /// Call after recolouring: returns the populations that streamed out, and injects fluid.
  void apply() const;

  /// Sets the ghost phases beyond the faces. Needs the phase's ghost layer, and outdates it.
  void wet() const;

  /// This rank's part of what the fluid exerted in the last step.
  [[nodiscard]] WallForces wall_forces() const;

 private:
  Space space_;
  const Lattice<Real>& lattice_;
  Mixture mixture_;
  Faces faces_;
  bool trt_;
  Array<LinkedSite> bouncing_, venting_;
  Array<VentState> vent_states_;
  Array<WettedSite> wetted_;
};

}  // namespace kolloid::detail
