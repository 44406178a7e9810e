#pragma once

// Which member of a particle goes in which dataset, for writers and readers alike.

#include <array>
#include <cstring>
#include <string>
#include <vector>

#include "kolloid/particles/bodies/particle_record.hpp"

namespace kolloid::detail {

template <class Member>
struct ColumnShape {
  using Value = Member;
  static constexpr int components = 1;
};

template <class T, std::size_t N>
struct ColumnShape<std::array<T, N>> {
  using Value = T;
  static constexpr int components = N;
};

/// One member of every row, as a dataset under /particles.
template <class Row, class Member>
struct Column {
  using Value = typename ColumnShape<Member>::Value;
  static constexpr int components = ColumnShape<Member>::components;
  static_assert(sizeof(Member) == components * sizeof(Value));

  const char* name;
  Member Row::*member;
  const char* help = "";  ///< for the manual

  [[nodiscard]] std::string dataset() const { return std::string("/particles/") + name; }

  [[nodiscard]] std::vector<Value> pack(const std::vector<Row>& rows) const {
    std::vector<Value> values(rows.size() * components);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::memcpy(&values[i * components], &(rows[i].*member), sizeof(Member));
    }
    return values;
  }

  void unpack(const std::vector<Value>& values, std::vector<Row>& rows) const {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::memcpy(&(rows[i].*member), &values[i * components], sizeof(Member));
    }
  }
};

template <class Row, class Member>
Column(const char*, Member Row::*, const char* = "") -> Column<Row, Member>;

template <class Visit>
void for_each_snapshot_column(const Visit& visit) {
  visit(Column{"id", &Particle::id,
               "Ascending. A particle keeps its id, so those that have left make holes."});
  visit(Column{"radius", &Particle::radius,
               "In sites. For an ellipsoid, that of the sphere of equal volume."});
  visit(Column{"mass", &Particle::mass, "In the units of `fluid.density`."});
  visit(Column{"position", &Particle::position, "Wrapped into the box."});
  visit(Column{"image", &Particle::image,
               "Crossings of the box: the unwrapped position is `position + image * size`."});
  visit(Column{"velocity", &Particle::velocity, "In the laboratory frame."});
  visit(Column{"angular_velocity", &Particle::angular_velocity, "In the laboratory frame."});
  visit(Column{"orientation", &Particle::orientation,
               "A quaternion, scalar first, from the body to the laboratory."});
  visit(Column{"force", &Particle::force,
               "What the fluid exerted in the last step, lubrication included."});
  visit(Column{"torque", &Particle::torque, "Likewise, about the centre."});
  visit(Column{"semi_axes", &Particle::semi_axes,
               "Along the body's x, y and z. Only if the case has an ellipsoid."});
}

template <class Visit>
void for_each_checkpoint_column(std::int64_t format_version, const Visit& visit) {
  using Record = ParticleRecord;
  visit(Column{"id", &Record::id});
  visit(Column{"cell", &Record::cell});
  visit(Column{"offset", &Record::offset});
  visit(Column{"image", &Record::image});
  visit(Column{"velocity", &Record::velocity});
  visit(Column{"angular_velocity", &Record::angular_velocity});
  visit(Column{"orientation", &Record::orientation});
  visit(Column{"force", &Record::force});
  visit(Column{"torque", &Record::torque});
  visit(Column{"owed_red", &Record::owed_red});
  visit(Column{"owed_blue", &Record::owed_blue});
  visit(Column{"surface_phase", &Record::surface_phase});
  visit(Column{"radius", &Record::radius});
  visit(Column{"mass", &Record::mass});
  visit(Column{"cap_edge", &Record::cap_edge});
  visit(Column{"cap_wetting", &Record::cap_wetting});
  visit(Column{"rest_wetting", &Record::rest_wetting});
  visit(Column{"translates", &Record::translates});
  visit(Column{"rotates", &Record::rotates});
  if (format_version >= 2) visit(Column{"gains", &Record::gains});
}

// The columns above, with what follows from the id, and padding, add up to this size.
static_assert(sizeof(ParticleRecord) == 392,
              "A new member needs a column above, and a new checkpoint format version");

}  // namespace kolloid::detail
