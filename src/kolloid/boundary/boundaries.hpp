#pragma once

// boundary/: what does not move: walls, open faces and voxel geometry.

#include "kolloid/boundary/pressure_faces.hpp"

namespace kolloid::detail {

/// Three components for each face, in units of the reference density.
using WallForces = WideSums<3 * Faces::count>;

/// Walls and open faces, as passes over lists of sites. Voxels are left to the fluid's sweeps.
template <class Real>
class Boundaries {
 public:
  /// Marks the solid sites in the lattice.
  Boundaries(const Space& space, const Lattice<Real>& lattice, const Domain& domain,
             const Fluid& fluid, const Conditions& conditions, const Survey& survey,
             MPI_Comm communicator);

  /// Collective. Call before the collision.
  void sample_pressure_faces(const AnyLinks<Real>& links) const { pressure_faces_.sample(links); }

  /// Call after recolouring: returns the populations that streamed out, and injects fluid.
  void apply(const AnyLinks<Real>& links) const;

  /// Sets the ghost phases beyond the faces. Needs the phase's ghost layer, and outdates it.
  void wet() const;

  /// This rank's part of what the fluid exerted in the last step, on the faces as they were then.
  [[nodiscard]] WallForces wall_forces(const AnyLinks<Real>& links, const Faces& faces) const;

 private:
  Space space_;
  const Lattice<Real>& lattice_;
  const Mixture& mixture_;
  const Faces& faces_;
  bool moving_;
  PressureFaces<Real> pressure_faces_;
  Array<BouncingSite> bouncing_;
  Array<WettedSite> wetted_;
};

}  // namespace kolloid::detail
