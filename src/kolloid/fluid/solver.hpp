#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kolloid/core/profile.hpp"
#include "kolloid/fluid/mixture.hpp"
#include "kolloid/halo/field_halo.hpp"

namespace kolloid::detail {

/// Collision, streaming and recolouring on one rank, with their halo exchanges.
template <class Real>
class FluidSolver {
 public:
  FluidSolver(const Space& space, const Decomposition& decomposition, Lattice<Real>& lattice,
              const Fluid& fluid);

  /// Leaves the links to solid sites for bounce-back, and the phase's ghost layer out of date.
  void advance(Profile& profile);

  /// Between these two the phase may be read but not changed. With one fluid they do nothing.
  void start_phase_exchange();
  void finish_phase_exchange();

 private:
  void collide_shell() const;
  void update_interior(const Lattice<Real>& before) const;
  void recolour_shell() const;

  Space space_;
  Lattice<Real>& lattice_;
  Fluid fluid_;
  Mixture mixture_;
  bool thread_per_site_;
  std::vector<Block> shell_;  ///< the sites that send to or receive from the halo
  Block interior_;            ///< the others
  std::array<std::optional<FieldHalo<Real>>, 2> stream_halo_;  ///< for even and odd steps
  int parity_ = 0;
  std::optional<FieldHalo<Real>> phase_halo_;
};

}  // namespace kolloid::detail
