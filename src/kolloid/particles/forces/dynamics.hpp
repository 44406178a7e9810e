#pragma once

// forces/: pairs, contact, potentials and lubrication, and Newton's equations.

#include "kolloid/core/threefry.hpp"
#include "kolloid/particles/bodies/group_traits.hpp"
#include "kolloid/particles/forces/potentials.hpp"
#include "kolloid/particles/forces/sliding.hpp"

namespace kolloid::detail {

/// The fluid's load about a body's centre, at velocity V, is load - drag V.
struct LinearLoad {
  double load[6];
  double drag[6][6];
};

/// How a body's new velocities (v, Omega) and the fluid's load on it depend on the lubrication
/// force F from other bodies, which is not yet known.
struct Response {
  double velocity[6][4];  ///< column 0 + columns 1 to 3 times F
  double load[6][4];      ///< likewise, without F itself
};

/// The same for their torque, with tangential lubrication or ellipsoids.
struct TorqueResponse {
  double velocity[6][3], load[6][3];
};

/// What acts on the bodies, apart from the fluid's links.
struct ForceLaws {
  Mixture mixture;
  Faces faces;
  NearContact near;
  Potentials potentials;
  Array<GroupTraits> traits;
  Vec3 magnetic_field;

  /// Contact and potentials, along the normal.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double push(const Body& own, const Body& other,
                                                   const Touch& touch) const {
    const double contact = near.push(touch.gap, own.mass * other.mass / (own.mass + other.mass),
                                     parting_speed(touch, own.twist(), other.twist()));
    return potentials.any() ? contact + potentials.push(own, other, touch.gap) : contact;
  }
};

/// What the sweeps of lubrication work with.
struct Lubrication {
  Array<Response> responses;
  // Empty unless lubrication exerts torques, or has noise.
  Array<TorqueResponse> torque_responses;
  Array<LinearLoad> loads;  ///< scratch, for which a GPU has no registers left then
  Array<Slide> slides;      ///< beside Pairs::all; only with tangential lubrication

  [[nodiscard]] KOKKOS_FORCEINLINE_FUNCTION bool turns() const {
    return torque_responses.size() > 0;
  }
};

/// Newton's equations for the owned bodies. Lubrication is implicit, and so is the drag of a light
/// body's links; contact is explicit.
struct Dynamics {
  Space space;
  ForceLaws laws;
  const BodyStore& store;
  const PairList& pair_list;
  Lubrication lubrication;
  Array<Motion> motions;

  /// Solves each body's 6 x 6 system, and sets its motion as if no other lubricated it. `extra`
  /// may be empty.
  void solve(const Array<LinkSums>& sums, const Array<Wrench>& extra,
             const Threefry& generator) const;

  /// One Jacobi sweep over the pairs' lubrication forces, from `motions` to `next`.
  /// After any number of sweeps the forces are equal and opposite, and take energy out.
  void lubricate(const Array<Motion>& next) const;

  /// Records the fluid's load, and stops a body whose motion the lattice could not follow.
  void accept() const;

  /// Moves the bodies, and books what they took from the fluid.
  void advance(const Array<Transfer>& transfers) const;

  void record_surface_phase(const Array<Transfer>& transfers) const;
};

}  // namespace kolloid::detail
