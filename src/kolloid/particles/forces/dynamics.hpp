#pragma once

// forces/: pairs, contact, potentials and lubrication, and Newton's equations.

#include "kolloid/particles/bodies/group_traits.hpp"
#include "kolloid/particles/forces/potentials.hpp"
#include "kolloid/particles/forces/sliding.hpp"

namespace kolloid::detail {

/// How a sphere's new velocities (v, Omega) and the fluid's load on it depend on the lubrication
/// force F from other spheres, which is not yet known.
struct Response {
  double velocity[6][4];  ///< column 0 + columns 1 to 3 times F
  double load[6][4];      ///< likewise, without F itself
};

/// The same for their torque, with tangential lubrication.
struct TorqueResponse {
  double velocity[6][3], load[6][3];
};

/// What acts on the spheres, apart from the fluid's links.
struct ForceLaws {
  Mixture mixture;
  Faces faces;
  NearContact near;
  Potentials potentials;
  Array<GroupTraits> traits;
  Vec3 magnetic_field;
};

/// What the sweeps of lubrication work with. Only tangential lubrication needs the last two.
struct Lubrication {
  Array<Response> responses;
  Array<TorqueResponse> torque_responses;
  Array<Slide> slides;  ///< beside Pairs::all
};

/// Newton's equations for the owned spheres. Lubrication is implicit, and so is the drag of a light
/// sphere's links; contact is explicit.
struct Dynamics {
  Space space;
  ForceLaws laws;
  const SphereStore& store;
  const PairList& pair_list;
  Lubrication lubrication;
  Array<Motion> motions;

  /// Solves each sphere's 6 x 6 system, and sets its motion as if no other lubricated it. `extra`
  /// may be empty.
  void solve(const Array<LinkSums>& sums, const Array<Wrench>& extra) const;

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
