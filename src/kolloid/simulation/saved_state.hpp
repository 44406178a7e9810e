#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "kolloid/lattice/fields.hpp"
#include "kolloid/particles/contacts/history.hpp"

namespace kolloid::detail {

/// The sums over a step's populations that its statistics need, as their fixed-point words. The
/// moments alone could not give them again. One that is empty is not known.
struct PopulationSums {
  std::vector<std::uint64_t> wall_forces, stress;
};

/// Where a restart takes its state from. Every rank calls each function the same number of times
/// (with an empty box where it has no more to read), so they may be collective.
struct SavedState {
  std::int64_t step = 0;
  std::int64_t particles_removed = 0;
  Store store = Store::populations;  ///< of the run that saved it
  PopulationSums sums;
  /// The bodies whose `cell` lies in the box.
  std::function<std::vector<Body>(const Box&)> particles;
  /// The histories of these bodies' contacts, in order. Unset if the run had no friction.
  std::function<std::vector<History>(const std::vector<Body>&)> histories;
  /// One array of that store's state over the box, as Engine::state gave it.
  std::function<std::vector<double>(const FieldArray&, const Box&)> sites;

  /// For a restart into the other store: the density less 1 and the momentum of each site in turn.
  [[nodiscard]] std::vector<double> moments(const Contents& now, const Box& box) const;
};

}  // namespace kolloid::detail
