#include "kolloid/fluid/solver.hpp"

#include "kolloid/fluid/populations/agitate.hpp"
#include "kolloid/fluid/populations/collide.hpp"
#include "kolloid/fluid/populations/colour.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* collide_label = "Kolloid::Fluid::collide";
constexpr const char* complete_label = "Kolloid::Fluid::complete";

/// Cuts off `interior` the sides whose halo the sweep cannot wait for, and returns them: those that
/// face another rank, and in a fused sweep those that face this rank's own far side. In x they are
/// cut at whole vectors, which also keeps a GPU's accesses coalesced.
std::vector<Block> peel_shell(const Decomposition& decomposition, const Grid& grid, bool fused,
                              Block& interior) {
  std::vector<Block> shell;
  for (int axis = 2; axis >= (grid.wraps_x ? 1 : 0); --axis) {
    if (!fused && decomposition.ranks()[axis] == 1) continue;
    const int unit = axis == 0 ? Grid::row_alignment : 1;
    if (decomposition.has_neighbour(axis, 0)) {
      shell.push_back(interior);
      shell.back().high[axis] = interior.low[axis] = lesser(unit, grid.size[axis]);
    }
    if (decomposition.has_neighbour(axis, 1)) {
      shell.push_back(interior);
      shell.back().low[axis] = interior.high[axis] =
          greater((grid.size[axis] - 1) / unit * unit, interior.low[axis]);
    }
  }
  return shell;
}

/// Calls run(collision, completion) with the site kernels that suit a lattice, which is given
/// before and after streaming. Without marks there is no completion.
template <class Real, class Run>
void with_kernels(const Lattice<Real>& before, const Lattice<Real>& after, const Mixture& mixture,
                  const Run& run) {
  if (before.two_fluids && before.solids()) {
    run(Collide<Real, true, true>(before, mixture), Recolour<Real>(after, mixture));
  } else if (before.two_fluids) {
    run(Collide<Real, true, false>(before, mixture), Recolour<Real>(after, mixture));
  } else if (before.solids()) {
    run(Collide<Real, false, true>(before, mixture), BounceBack<Real>(after, mixture));
  } else {
    run(Collide<Real, false, false>(before, mixture), nullptr);
  }
}

template <class Collision, class Completion>
void sweep(const Traversal& traversal, const Block& block, const Collision& collide,
           const Completion& complete) {
  if constexpr (std::is_null_pointer_v<Completion>) {
    for_sites(collide_label, traversal, block, collide);
  } else {
    for_sites_fused(collide_label, complete_label, traversal, block, collide, complete);
  }
}

template <class Blocks, class Completion>
void finish(const Traversal& traversal, const Blocks& blocks, const Completion& complete) {
  if constexpr (!std::is_null_pointer_v<Completion>) {
    for (const Block& block : blocks) for_sites(complete_label, traversal, block, complete);
  }
}

template <class Real>
struct WetVoxels {
  Recolour<Real> recolour;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Lattice<Real>& lattice = recolour.lattice;
    const Int3 site = lattice.grid.interior().site(n);
    const std::int64_t at = lattice.grid.index(site);
    if (is_number(lattice.share(at))) return;
    recolour.wet_voxels(OneLane<Real>{}, Cursor<Real>(lattice, at), lattice.share(at));
    lattice.set_phase(site, lattice.phase(at));
  }
};

}  // namespace

template <class Real>
FluidSolver<Real>::FluidSolver(const Space& space, const Decomposition& decomposition,
                               Lattice<Real>& lattice, const Mixture& mixture)
    : lattice_(lattice),
      domain_size_(decomposition.domain_size()),
      mixture_(mixture),
      traversal_(space, lattice.grid),
      interior_(lattice.grid.interior()) {
  shell_ = peel_shell(decomposition, lattice.grid, !traversal_.thread_per_site, interior_);
  std::vector<int> colour_fields;
  if (lattice.two_fluids) {
    for (int field = Lattice<Real>::share_field; field < Lattice<Real>::phase_field; ++field) {
      colour_fields.push_back(field);
    }
    phase_halo_.emplace(space, decomposition, lattice, false,
                        std::vector<int>{Lattice<Real>::phase_field});
  }
  Lattice<Real> later = lattice;
  for (auto& halo : stream_halo_) {
    later.stream();
    halo.emplace(space, decomposition, later, true, colour_fields);
  }
}

template <class Real>
void FluidSolver<Real>::advance(Profile& profile, const Threefry& generator) {
  FieldHalo<Real>& halo = *stream_halo_[parity_];
  parity_ = 1 - parity_;
  const Lattice<Real> before = lattice_;
  lattice_.stream();
  const auto run = [&](const auto& collide, const auto& complete) {
    profile.enter(Phase::fluid);
    for (const Block& block : shell_) for_sites(collide_label, traversal_, block, collide);
    profile.enter(Phase::halo);
    halo.start();
    if (traversal_.thread_per_site) {
      profile.enter(Phase::fluid);
      for_sites(collide_label, traversal_, interior_, collide);
      profile.enter(Phase::halo);
      halo.wrap();
      halo.finish();
      profile.enter(Phase::fluid);
      finish(traversal_, std::array{lattice_.grid.interior()}, complete);
    } else {
      halo.wrap();
      profile.enter(Phase::fluid);
      sweep(traversal_, interior_, collide, complete);
      profile.enter(Phase::halo);
      halo.finish();
      profile.enter(Phase::fluid);
      finish(traversal_, shell_, complete);
    }
  };
  with_kernels(before, lattice_, mixture_, [&](const auto& collide, const auto& complete) {
    if (mixture_.temperature == 0) return run(collide, complete);
    using Noisy = Sequence<std::decay_t<decltype(collide)>, Agitate<Real>>;
    run(Noisy{collide, {before, mixture_, {mixture_, generator, domain_size_}}}, complete);
  });
}

template <class Real>
void FluidSolver<Real>::wet_voxels() const {
  if (!lattice_.two_fluids || !lattice_.voxels) return;
  for_each("Kolloid::Fluid::wet_voxels", traversal_.space, lattice_.grid.interior().volume(),
           WetVoxels<Real>{Recolour<Real>(lattice_, mixture_)});
}

template <class Real>
void FluidSolver<Real>::exchange_phase() {
  if (!phase_halo_) return;
  phase_halo_->start();
  phase_halo_->wrap();
  phase_halo_->finish();
}

template class FluidSolver<float>;
template class FluidSolver<double>;

}  // namespace kolloid::detail
