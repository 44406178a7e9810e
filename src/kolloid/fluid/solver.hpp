#pragma once

// fluid/: the fluid's step (collision, noise, recolouring, bounce-back and wetting), its initial
// states, and access to its fields.

#include <array>
#include <optional>
#include <vector>

#include "kolloid/core/profile.hpp"
#include "kolloid/core/threefry.hpp"
#include "kolloid/core/traversal.hpp"
#include "kolloid/fluid/mixture.hpp"
#include "kolloid/halo/field_halo.hpp"

namespace kolloid::detail {

/// Collision, streaming, bounce-back and recolouring on one rank, with their halo exchanges.
template <class Real>
class FluidSolver {
 public:
  FluidSolver(const Space& space, const Decomposition& decomposition, Lattice<Real>& lattice,
              const Mixture& mixture);

  /// Leaves the phase's ghost layer out of date. Without marks it leaves the bounce-back too.
  void advance(Profile& profile, const Threefry& generator);

  /// For step 0. In later steps advance() does it.
  void wet_voxels() const;

  void exchange_phase();

 private:
  Lattice<Real>& lattice_;
  Index domain_size_;
  const Mixture& mixture_;
  Traversal traversal_;
  std::vector<Block> shell_;  ///< the sites that are collided before the halo is sent
  Block interior_;            ///< the others
  std::array<std::optional<FieldHalo<Real>>, 2> stream_halo_;  ///< for even and odd steps
  int parity_ = 0;
  std::optional<FieldHalo<Real>> phase_halo_;
};

}  // namespace kolloid::detail
