#include "kolloid/particles/bodies/body.hpp"

#include <algorithm>

#include "kolloid/core/imposed_shear.hpp"
#include "kolloid/core/particle_sizes.hpp"
#include "kolloid/fluid/wetting.hpp"

namespace kolloid::detail {
Body to_body(const ParticleRecord& record) {
  Body body{};
  body.id = static_cast<int>(record.id);
  body.position = {to_triple(record.cell), to_triple(record.offset)};
  body.radius = record.radius;
  body.mass = record.mass;
  body.velocity = to_triple(record.velocity);
  body.spin = to_triple(record.angular_velocity);
  const auto gain = [&](int n) {
    return Vec3{record.gains[n], record.gains[n + 1], record.gains[n + 2]};
  };
  body.last_gain = {gain(0), gain(3)};
  body.earlier_gain = {gain(6), gain(9)};
  body.surface_phase = record.surface_phase;
  body.cap_edge = record.cap_edge;
  body.cap_wetting = record.cap_wetting;
  body.rest_wetting = record.rest_wetting;
  body.shape = {to_triple(record.semi_axes), to_rotation(record.orientation)};
  body.image = to_triple(record.image);
  body.translates = record.translates != 0;
  body.rotates = record.rotates != 0;
  body.force = to_triple(record.force);
  body.torque = to_triple(record.torque);
  body.group = record.group;
  body.owed_red = record.owed_red;
  body.owed_blue = record.owed_blue;
  return body;
}

ParticleRecord to_record(const Body& body) {
  ParticleRecord record;
  record.id = body.id;
  record.cell = to_array(body.position.cell);
  record.offset = to_array(body.position.offset);
  record.image = to_array(body.image);
  record.velocity = to_array(body.velocity);
  record.angular_velocity = to_array(body.spin);
  for (int axis = 0; axis < 3; ++axis) {
    record.gains[axis] = body.last_gain.velocity[axis];
    record.gains[3 + axis] = body.last_gain.spin[axis];
    record.gains[6 + axis] = body.earlier_gain.velocity[axis];
    record.gains[9 + axis] = body.earlier_gain.spin[axis];
  }
  record.semi_axes = to_array(body.shape.semi_axes);
  record.orientation = to_quaternion(body.shape.orientation);
  record.force = to_array(body.force);
  record.torque = to_array(body.torque);
  record.owed_red = body.owed_red;
  record.owed_blue = body.owed_blue;
  record.surface_phase = body.surface_phase;
  record.radius = body.radius;
  record.mass = body.mass;
  record.group = body.group;
  record.cap_edge = body.cap_edge;
  record.cap_wetting = body.cap_wetting;
  record.rest_wetting = body.rest_wetting;
  record.translates = body.translates ? 1 : 0;
  record.rotates = body.rotates ? 1 : 0;
  return record;
}

Particle to_particle(const ParticleRecord& record, const Index& size) {
  Vector position{};
  for (int axis = 0; axis < 3; ++axis) {
    // The sum can round up to the box's edge.
    position[axis] =
        std::min(record.cell[axis] + record.offset[axis], std::nextafter(size[axis], 0.0));
  }
  return {record.id,       record.radius,           record.mass,        position,     record.image,
          record.velocity, record.angular_velocity, record.orientation, record.force, record.torque,
          record.semi_axes};
}

ParticleRecord initial_record(std::int64_t id, const ParticleGroup& group,
                              const ListedParticle& listed, const Domain& domain) {
  ParticleRecord record;
  record.id = id;
  Position position = Position{}.moved(to_triple(listed.position));
  record.image = listed.image;
  for (int axis = 0; axis < 3; ++axis) {
    const int size = domain.size[axis];
    int& cell = position.cell[axis];
    if (domain.periodic(axis)) {
      const int wrapped = (cell % size + size) % size;
      record.image[axis] += (cell - wrapped) / size;
      cell = wrapped;
    } else if (cell == size) {  // a centre on the high face
      cell = size - 1;
      position.offset[axis] = std::nextafter(1.0, 0.0);
    }
  }
  if (sliding_axis(domain) >= 0) {
    position.offset.x = summable(position.offset.x);
    if (position.offset.x == 1) position.offset.x -= 0x1p-51;
  }
  record.cell = to_array(position.cell);
  record.offset = to_array(position.offset);
  record.velocity = listed.velocity.value_or(group.velocity);
  record.angular_velocity = listed.angular_velocity.value_or(group.angular_velocity);
  const Ellipsoid shape = shape_of(group, listed);
  record.orientation = to_quaternion(shape.orientation);
  record.surface_phase = -1;
  record.radius = radius_of(shape);
  record.mass = group.mass.value_or(group.density * volume_of(shape));
  if (group.janus && !listed.contact_angle) {
    record.cap_edge = wetting_cosine(group.janus->cap_angle);
    record.cap_wetting = wetting_cosine(group.janus->cap);
    record.rest_wetting = wetting_cosine(group.janus->rest);
  } else {
    record.rest_wetting = wetting_cosine(listed.contact_angle.value_or(group.contact_angle));
    record.cap_wetting = record.rest_wetting;
  }
  const bool free = group.motion == ParticleGroup::Motion::free;
  if (free && !listed.velocity && sliding_axis(domain) >= 0) {
    record.velocity[0] += shear_flow_at(domain, to_array(to_vec(position.cell) + position.offset));
  }
  record.translates = free ? 1 : 0;
  record.rotates = free && group.rotation ? 1 : 0;
  return record;
}

}  // namespace kolloid::detail
