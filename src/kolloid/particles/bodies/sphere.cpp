#include "kolloid/particles/bodies/sphere.hpp"

#include <algorithm>

#include "kolloid/fluid/wetting.hpp"

namespace kolloid::detail {
namespace {

Rotation to_rotation(const Quaternion& q) { return {q[0], {q[1], q[2], q[3]}}; }

Quaternion to_quaternion(const Rotation& q) {
  return {q.scalar, q.vector.x, q.vector.y, q.vector.z};
}

}  // namespace

Sphere to_sphere(const ParticleRecord& record) {
  Sphere sphere{};
  sphere.id = static_cast<int>(record.id);
  sphere.position = {to_triple(record.cell), to_triple(record.offset)};
  sphere.radius = record.radius;
  sphere.mass = record.mass;
  sphere.velocity = to_triple(record.velocity);
  sphere.spin = to_triple(record.angular_velocity);
  const auto gain = [&](int n) {
    return Vec3{record.gains[n], record.gains[n + 1], record.gains[n + 2]};
  };
  sphere.last_gain = {gain(0), gain(3)};
  sphere.earlier_gain = {gain(6), gain(9)};
  sphere.surface_phase = record.surface_phase;
  sphere.cap_edge = record.cap_edge;
  sphere.cap_wetting = record.cap_wetting;
  sphere.rest_wetting = record.rest_wetting;
  sphere.orientation = to_rotation(record.orientation);
  sphere.image = to_triple(record.image);
  sphere.translates = record.translates != 0;
  sphere.rotates = record.rotates != 0;
  sphere.force = to_triple(record.force);
  sphere.torque = to_triple(record.torque);
  sphere.group = record.group;
  sphere.owed_red = record.owed_red;
  sphere.owed_blue = record.owed_blue;
  return sphere;
}

ParticleRecord to_record(const Sphere& sphere) {
  ParticleRecord record;
  record.id = sphere.id;
  record.cell = to_array(sphere.position.cell);
  record.offset = to_array(sphere.position.offset);
  record.image = to_array(sphere.image);
  record.velocity = to_array(sphere.velocity);
  record.angular_velocity = to_array(sphere.spin);
  for (int axis = 0; axis < 3; ++axis) {
    record.gains[axis] = sphere.last_gain.velocity[axis];
    record.gains[3 + axis] = sphere.last_gain.spin[axis];
    record.gains[6 + axis] = sphere.earlier_gain.velocity[axis];
    record.gains[9 + axis] = sphere.earlier_gain.spin[axis];
  }
  record.orientation = to_quaternion(sphere.orientation);
  record.force = to_array(sphere.force);
  record.torque = to_array(sphere.torque);
  record.owed_red = sphere.owed_red;
  record.owed_blue = sphere.owed_blue;
  record.surface_phase = sphere.surface_phase;
  record.radius = sphere.radius;
  record.mass = sphere.mass;
  record.group = sphere.group;
  record.cap_edge = sphere.cap_edge;
  record.cap_wetting = sphere.cap_wetting;
  record.rest_wetting = sphere.rest_wetting;
  record.translates = sphere.translates ? 1 : 0;
  record.rotates = sphere.rotates ? 1 : 0;
  return record;
}

Particle to_particle(const ParticleRecord& record, const Index& size) {
  Vector position{};
  for (int axis = 0; axis < 3; ++axis) {
    // The sum can round up to the box's edge.
    position[axis] =
        std::min(record.cell[axis] + record.offset[axis], std::nextafter(size[axis], 0.0));
  }
  return {
      record.id,       record.radius,           record.mass,        position,     record.image,
      record.velocity, record.angular_velocity, record.orientation, record.force, record.torque};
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
  record.cell = to_array(position.cell);
  record.offset = to_array(position.offset);
  record.velocity = listed.velocity.value_or(group.velocity);
  record.angular_velocity = listed.angular_velocity.value_or(group.angular_velocity);
  record.orientation = to_quaternion(to_rotation(listed.orientation).normalised());
  record.surface_phase = -1;
  record.radius = listed.radius.value_or(group.radius);
  record.mass = group.mass.value_or(group.density * sphere_volume(record.radius));
  if (group.janus && !listed.contact_angle) {
    record.cap_edge = wetting_cosine(group.janus->cap_angle);
    record.cap_wetting = wetting_cosine(group.janus->cap);
    record.rest_wetting = wetting_cosine(group.janus->rest);
  } else {
    record.rest_wetting = wetting_cosine(listed.contact_angle.value_or(group.contact_angle));
    record.cap_wetting = record.rest_wetting;
  }
  const bool free = group.motion == ParticleGroup::Motion::free;
  record.translates = free ? 1 : 0;
  record.rotates = free && group.rotation ? 1 : 0;
  return record;
}

}  // namespace kolloid::detail
