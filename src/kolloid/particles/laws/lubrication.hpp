#pragma once

#include <cmath>

#include "kolloid/particles/laws/meeting.hpp"

namespace kolloid::detail {

/// The friction of the fluid in a gap that the lattice does not resolve, toward bodies and walls.
/// It sets only the coefficients, since the forces depend on velocities that are not yet known.
class Lubrication {
 public:
  /// The lattice resolves sliding at wider gaps. Fitted to bodies of radius 4 and 7 beside a wall.
  static constexpr double sliding_cutoff = 0.38;

  explicit Lubrication(const LawSettings& settings) : cutoff_(range(settings.interactions)) {}

  static double range(const Interactions& interactions) {
    return interactions.lubrication ? interactions.lubrication->cutoff : 0;
  }

  KOKKOS_INLINE_FUNCTION void exert(const Meeting& meeting) const {
    Contact& contact = meeting.contact;
    const Touch& touch = contact.touch;
    double viscosity = 0;
    if (contact.with_body() || contact.kind == Contact::Kind::wall)
      viscosity = meeting.mixture.dynamic_viscosity(meeting.own.surface_phase);
    if (contact.with_body())
      viscosity =
          0.5 * (viscosity + meeting.mixture.dynamic_viscosity(meeting.other.surface_phase));

    constexpr double smallest_gap = 0.01;  // the friction stops growing there, in overlaps too
    const double h = greater(touch.gap, smallest_gap);
    const double radius = touch.squeezed_radius;
    if (h < cutoff_)
      contact.squeeze.friction = 6 * pi * viscosity * radius * radius * (1 / h - 1 / cutoff_);
    if (!meeting.contacts.tangential) return;
    const double per_radius =
        h < sliding_cutoff ? 2 * pi * viscosity * ::log(sliding_cutoff / h) : 0;
    meeting.contacts.slide(contact) = contact.with_body() ? Slide::between(touch, per_radius)
                                                          : Slide::along_wall(touch, per_radius);
  }

 private:
  double cutoff_;  ///< 0 without lubrication
};

}  // namespace kolloid::detail
