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

  explicit Lubrication(const LawSettings& settings)
      : cutoff_(cutoff_of(settings.interactions)), fade_(fade_of(cutoff_)) {}

  static double range(const Interactions& interactions) {
    return greater(cutoff_of(interactions), fade_of(cutoff_of(interactions)));
  }

  KOKKOS_INLINE_FUNCTION void exert(const Meeting& meeting) const {
    Contact& contact = meeting.contact;
    const Touch& touch = contact.touch;
    double viscosity = 0;
    if (contact.with_body() || contact.kind == ContactKind::wall)
      viscosity = meeting.mixture.dynamic_viscosity(meeting.own.surface_phase);
    if (contact.with_body())
      viscosity =
          0.5 * (viscosity + meeting.mixture.dynamic_viscosity(meeting.other.surface_phase));

    constexpr double smallest_gap = 0.01;  // the friction stops growing there, in overlaps too
    const double h = greater(touch.gap, smallest_gap);
    const double radius = touch.squeezed_radius;
    contact.squeeze.friction = 6 * pi * viscosity * radius * radius * unresolved(h, contact);
    if (!meeting.contacts.tangential) return;
    const double per_radius =
        h < sliding_cutoff ? 2 * pi * viscosity * ::log(sliding_cutoff / h) : 0;
    meeting.contacts.slide(contact) = contact.with_body() ? Slide::between(touch, per_radius)
                                                          : Slide::along_wall(touch, per_radius);
  }

 private:
  static double cutoff_of(const Interactions& interactions) {
    return interactions.lubrication ? interactions.lubrication->cutoff : 0;
  }
  /// The lattice resolves squeezing at gaps wider than 4/3.
  static double fade_of(double cutoff) { return 2 * lesser(cutoff, 2.0 / 3); }

  /// The part of 1/h that the lattice misses. That would be 1/h - 1/cutoff if it saturated at one
  /// gap. But that gap differs from place to place, which rounds the corner. It does so less at a
  /// wall, which always lies along the lattice.
  [[nodiscard]] KOKKOS_INLINE_FUNCTION double unresolved(double h, const Contact& contact) const {
    const double sharp = h < cutoff_ ? 1 / h - 1 / cutoff_ : 0;
    if (h >= fade_) return sharp;
    const double rounded = (1 - h / fade_) * (1 - h / fade_) / h;
    return sharp + (contact.with_body() ? 1 : 0.5) * greater(rounded - sharp, 0.0);
  }

  double cutoff_;  ///< 0 without lubrication
  double fade_;    ///< the gap at which the rounded corner ends
};

}  // namespace kolloid::detail
