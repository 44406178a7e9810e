#include "kolloid/fluid/solver.hpp"

#include "kolloid/core/environment.hpp"
#include "kolloid/core/traversal.hpp"
#include "kolloid/fluid/collide.hpp"
#include "kolloid/fluid/colour.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* collide_label = "Kolloid::Fluid::collide";
constexpr const char* recolour_label = "Kolloid::Fluid::recolour";

/// Cuts the sides that face a neighbour off `interior`, and returns them. In x they are cut at
/// whole vectors, which also keeps a GPU's accesses coalesced.
std::vector<Block> peel_shell(const Decomposition& decomposition, const Grid& grid,
                              Block& interior) {
  std::vector<Block> shell;
  for (int axis = 2; axis >= (grid.wraps_x ? 1 : 0); --axis) {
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

}  // namespace

template <class Real>
FluidSolver<Real>::FluidSolver(const Space& space, const Decomposition& decomposition,
                               Lattice<Real>& lattice, const Fluid& fluid)
    : space_(space),
      lattice_(lattice),
      fluid_(fluid),
      mixture_(fluid),
      thread_per_site_(environment_choice("KOLLOID_TRAVERSAL", {"rows", "sites"}) == "sites" ||
                       !on_cpu),
      interior_(lattice.grid.interior()) {
  shell_ = peel_shell(decomposition, lattice.grid, interior_);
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
void FluidSolver<Real>::advance(Profile& profile) {
  FieldHalo<Real>& halo = *stream_halo_[parity_];
  parity_ = 1 - parity_;
  profile.time(Phase::fluid, [&] { collide_shell(); });
  const Lattice<Real> before = lattice_;
  lattice_.stream();
  profile.time(Phase::halo, [&] { halo.start(); });
  profile.time(Phase::fluid, [&] { update_interior(before); });
  profile.time(Phase::halo, [&] { halo.finish(); });
  if (lattice_.two_fluids) profile.time(Phase::fluid, [&] { recolour_shell(); });
}

template <class Real>
void FluidSolver<Real>::collide_shell() const {
  const Traversal traversal{space_, lattice_.grid, thread_per_site_};
  for (const Block& block : shell_) {
    if (lattice_.two_fluids) {
      for_sites(collide_label, traversal, block, Collide<Real, true>(lattice_, fluid_, mixture_));
    } else {
      for_sites(collide_label, traversal, block, Collide<Real, false>(lattice_, fluid_, mixture_));
    }
  }
}

template <class Real>
void FluidSolver<Real>::update_interior(const Lattice<Real>& before) const {
  const Traversal traversal{space_, lattice_.grid, thread_per_site_};
  if (lattice_.two_fluids) {
    for_sites(collide_label, recolour_label, traversal, interior_,
              Collide<Real, true>(before, fluid_, mixture_), Recolour<Real>(lattice_, mixture_));
  } else {
    for_sites(collide_label, traversal, interior_, Collide<Real, false>(before, fluid_, mixture_));
  }
}

template <class Real>
void FluidSolver<Real>::recolour_shell() const {
  const Traversal traversal{space_, lattice_.grid, thread_per_site_};
  for (const Block& block : shell_) {
    for_sites(recolour_label, traversal, block, Recolour<Real>(lattice_, mixture_));
  }
}

template <class Real>
void FluidSolver<Real>::start_phase_exchange() {
  if (phase_halo_) phase_halo_->start();
}

template <class Real>
void FluidSolver<Real>::finish_phase_exchange() {
  if (phase_halo_) phase_halo_->finish();
}

template class FluidSolver<float>;
template class FluidSolver<double>;

}  // namespace kolloid::detail
