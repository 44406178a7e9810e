#pragma once

// What a contact carries from one step to the next, and what the output shows of one.

#include <array>
#include <tuple>

#include "kolloid/particles/bodies/body.hpp"

namespace kolloid::detail {

enum class ContactKind { voxels, body, wall, inlet };

/// How far a spring of friction is stretched, and how much of that the last step has added.
struct Stretch {
  Vec3 total, last;
};

/// The history of a contact, as one of its bodies sees it.
struct History {
  static constexpr int none = -1;

  int id;  ///< of that body; or `none`, if the surfaces do not touch
  ContactKind kind;
  int partner;  ///< as in Contact
  Vec3 normal;
  Stretch slide;  ///< of this body's surface, past the partner's
  Stretch turn;   ///< of this body against the partner, in radians

  /// An order that is the same on any ranks.
  bool operator<(const History& other) const {
    const auto key = [](const History& h) {
      return std::tuple(h.id, h.kind, h.partner, to_array(h.normal));
    };
    return key(*this) < key(other);
  }
};

/// Two bodies that touch. The forces are those on the first, which has the lower id.
struct ContactRow {
  std::array<int, 2> ids;
  double normal_force;
  Vec3 tangential_force;
  Vec3 ends[2];  ///< the first's centre, and that of the image of the second that it touches

  bool operator<(const ContactRow& other) const {
    const auto key = [](const ContactRow& row) {
      return std::tuple(row.ids, to_array(row.ends[1]));
    };
    return key(*this) < key(other);
  }
};

}  // namespace kolloid::detail
