#pragma once

// forces/: pairs, contact and lubrication, and Newton's equations.

#include "kolloid/particles/forces/near_contact.hpp"
#include "kolloid/particles/forces/pairs.hpp"

namespace kolloid::detail {

/// How a sphere's new velocities (v, Omega) and the fluid's load on it depend on the lubrication
/// force F from other spheres, which is not yet known.
struct Response {
  double velocity[6][4];  ///< column 0 + columns 1 to 3 times F
  double load[6][4];      ///< likewise, without F itself
};

struct ExtraLoad {
  Vec3 force, torque;
};

/// Newton's equations for the owned spheres. Lubrication is implicit, and so is the drag of a light
/// sphere's links; contact is explicit.
struct Dynamics {
  Space space;
  Mixture mixture;
  Faces faces;
  NearContact laws;
  const SphereStore& store;
  const PairList& pair_list;
  Array<Response> responses;
  Array<Motion> motions;

  /// Solves each sphere's 6 x 6 system, and sets its motion as if no other lubricated it. `extra`
  /// may be empty.
  void solve(const Array<LinkSums>& sums, const Array<ExtraLoad>& extra) const;

  /// One Jacobi sweep over the pairs' lubrication forces, from `motions` to `next`.
  /// After any number of sweeps the forces are equal and opposite, and take energy out.
  void lubricate(const Array<Motion>& next) const;

  /// Records the fluid's load, and stops a sphere whose motion the lattice could not follow.
  void accept() const;

  /// Moves the spheres, and books what they took from the fluid.
  void advance(const Array<Transfer>& transfers) const;

  void record_surface_phase(const Array<Transfer>& transfers) const;
};

}  // namespace kolloid::detail
