// Each precision has a source of its own, since its ten sweeps take long to compile.

#include "kolloid/fluid/moments/moment_solver.hpp"

namespace kolloid::detail {

template std::unique_ptr<FluidSolver<float>> make_moment_solver(const Space&, const Decomposition&,
                                                                Lattice<float>&, const Mixture&,
                                                                bool);

}  // namespace kolloid::detail
