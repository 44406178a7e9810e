#pragma once

#include <functional>
#include <vector>

#include "kolloid/analysis/structure/interface.hpp"
#include "kolloid/particles/particle.hpp"

namespace kolloid::detail {

/// The drops of a snapshot, and the particles on its interface. What has no meaning is NaN.
struct Emulsion {
  struct Drop {
    Colour fluid;
    double volume, radius;
    Vector centre;  ///< in the box
    double area = 0;
    double pressure = 0;  ///< less the resting one
    std::int64_t particles = 0;
  };

  std::vector<Drop> drops;
  double sauter_diameter;  ///< of the fluid that has more volume in drops
  double coverage;
  double psi6;
};

/// `read` gives the density, the phase and the solids of a few planes at a time, and `pure` are the
/// fluids' own densities.
Emulsion measure_emulsion(const Volume& volume, const Domains& domains, const Interface& surface,
                          const std::vector<Particle>& particles,
                          const std::function<Fields(const Box&)>& read, const PerColour& pure);

}  // namespace kolloid::detail
