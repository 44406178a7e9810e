#pragma once

#include "kolloid/boundary/faces.hpp"
#include "kolloid/core/fixed_point.hpp"
#include "kolloid/fluid/mixture.hpp"
#include "kolloid/particles/link_list.hpp"

namespace kolloid::detail {

/// Wall terms and drag use the resting density rounded to this fraction, so the drag sums exactly.
inline constexpr double density_scale = 1024;

/// Sums over a sphere's links before bounce-back. With e = (c, r x c) for a link, and r counted in
/// whole sites from the sphere's cell, the load at velocity V is `load` - `drag` V.
struct LinkSums : Sums<34> {
  static constexpr int load = 0;       ///< 6 fixed-point: the sum of 2 f e
  static constexpr int drag = 6;       ///< 21 whole numbers: the lower triangle of 36 w rho e e
  static constexpr int pressure = 27;  ///< fixed-point: the sum of f
  static constexpr int weight = 28;    ///< whole number: the sum of 36 w
  // Contact with geometry, from the voxels that are closer than the gap by some depth.
  static constexpr int push = 29;         ///< 3 fixed-point: the sum of depth^4 times the normal
  static constexpr int push_weight = 32;  ///< fixed-point: the sum of depth^4
  static constexpr int depth = 33;        ///< fixed-point: the largest depth, not a sum

  KOKKOS_FORCEINLINE_FUNCTION static constexpr int drag_entry(int row, int column) {
    return drag + row * (row + 1) / 2 + column;
  }
};

/// What a sphere takes from the fluid in a step, apart from the load on its links. In fixed point.
struct Transfer : Sums<10> {
  static constexpr int momentum = 0;
  static constexpr int angular_momentum = 3;
  static constexpr int red = 6;
  static constexpr int blue = 7;
  static constexpr int phase = 8;   ///< the sum over links of w phase / 64
  static constexpr int weight = 9;  ///< whole number: the sum of 36 w
};

/// Marks the rows in which a sphere's footprint changes in a step, by their y and z modulo 32.
struct ChangedRows {
  std::uint32_t y, z;

  KOKKOS_FORCEINLINE_FUNCTION static std::uint32_t bit(int n) { return 1U << (n & 31); }
};

/// The kernels in which spheres meet the lattice. Each runs a team for every sphere or copy, and
/// serves the links of this rank's own fluid sites.
template <class Real>
struct Coupling {
  Space space;
  Lattice<Real> lattice;
  Mixture mixture;
  Faces faces;
  Array<Sphere> spheres;
  Array<Motion> motions;
  LinkList links;
  int count;

  /// Sets the ghost phases of the spheres for which recolouring's neutral ones won't do.
  void wet() const;

  /// Overwrites `sums`. Also lists the links, which bounce() and sense_phase() need.
  void sum_links(const Array<LinkSums>& sums) const;
  void sum_geometry_contact(const Array<LinkSums>& sums, double gap) const;

  /// Bounces the populations back from the moving surfaces. Overwrites `transfers`.
  void bounce(const Array<Transfer>& transfers) const;

  /// Overwrites `transfers` with the surface phases alone.
  void sense_phase(const Array<Transfer>& transfers) const;

  /// Marks the covered sites of spheres that are new to the lattice.
  void map() const;

  /// Moves the footprints by the spheres' velocities. Adds to `transfers`; `changes` is scratch.
  void remap(const Array<Transfer>& transfers, const Array<ChangedRows>& changes) const;
};

}  // namespace kolloid::detail
