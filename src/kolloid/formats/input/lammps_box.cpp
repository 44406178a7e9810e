#include "kolloid/formats/input/lammps_box.hpp"

#include <cmath>

namespace kolloid::detail {

void LammpsBox::tilt(int edge, int along, double value, const Lines& line) {
  if (value == 0) return;
  if (along != 0 || plane) {
    line.fail(
        "the box is triclinic; it may be tilted by xy or by xz alone, as a shear along x tilts it");
  }
  plane = {edge, value};
}

void LammpsBox::wrap(ListedParticle& particle, const Lines& row) const {
  for (int axis = 2; axis >= 0; --axis) {
    const double crossings = std::floor(particle.position[axis] / length[axis]);
    if (!(std::abs(crossings) < 1e9)) row.fail("the position is too far outside the box");
    if (!periodic[axis]) continue;
    particle.position[axis] -= crossings * length[axis];
    particle.image[axis] += static_cast<int>(crossings);
    if (plane && plane->axis == axis) particle.position[0] -= crossings * plane->offset;
  }
}

}  // namespace kolloid::detail
