#pragma once

#include <array>
#include <optional>

#include "kolloid/formats/input/particle_file.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {

/// The box of a LAMMPS file. It may lean along x, as a box between sliding planes does.
struct LammpsBox {
  Vector low{};
  Vector length{};
  std::array<bool, 3> periodic{true, true, true};
  std::optional<PlaneOffset> plane{};

  /// Takes the part of an edge that lies along another axis than its own.
  void tilt(int edge, int along, double value, const Lines& line);
  /// Likewise xy, xz or yz, in that order.
  void tilt(int factor, double value, const Lines& line) {
    tilt(factor == 0 ? 1 : 2, factor == 2 ? 1 : 0, value, line);
  }

  /// Brings a position from the low corner into the upright box, and counts its crossings.
  void wrap(ListedParticle& particle, const Lines& row) const;
};

}  // namespace kolloid::detail
