#include "kolloid/particles/forces/dynamics.hpp"

#include <KokkosBatched_LU_Decl.hpp>
#include <KokkosBatched_LU_Serial_Impl.hpp>
#include <KokkosBatched_SolveLU_Decl.hpp>

#include "kolloid/particles/coupling/coupling.hpp"

namespace kolloid::detail {
namespace {

/// A sphere that moves further in a step could leave the ranks that hold its copies.
constexpr double top_speed = 0.5;

template <int Columns>
using Matrix = Kokkos::View<double[6][Columns], Kokkos::LayoutRight, Memory,
                            Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

/// The fluid's load about the sphere's centre, at velocity V, is load - drag V.
struct LinearLoad {
  double load[6];
  double drag[6][6];

  KOKKOS_INLINE_FUNCTION LinearLoad(const LinkSums& sums, const Sphere& sphere, double reference)
      : load{}, drag{} {
    for (int m = 0; m < 6; ++m) {
      load[m] = reference * from_fixed(sums[LinkSums::force + m]) * (m < 3 ? 1 : sphere.radius);
      for (int n = 0; n <= m; ++n) {
        drag[m][n] = drag[n][m] =
            reference * from_integer(sums[LinkSums::drag_entry(m, n)]) / (6 * density_scale);
      }
    }
    // The drag takes moments about the centre of the sphere's cell.
    const Vec3 arm = sphere.position.to_site(sphere.position.cell);
    const auto shift = [&](auto&& entry) {
      const Vec3 moment = cross(arm, Vec3{entry(0), entry(1), entry(2)});
      for (int axis = 0; axis < 3; ++axis) entry(3 + axis) += moment[axis];
    };
    for (int n = 0; n < 6; ++n) shift([&](int m) -> double& { return drag[m][n]; });
    for (int m = 0; m < 6; ++m) shift([&](int n) -> double& { return drag[m][n]; });
    // For a light sphere, which alone has a drag here, the sweep took the old velocity.
    for (int m = 0; m < 6; ++m) {
      for (int n = 0; n < 3; ++n) {
        load[m] += drag[m][n] * sphere.velocity[n] + drag[m][3 + n] * sphere.spin[n];
      }
    }
  }
};

/// Solves (mass + drag) V = mass V_old + load + applied + F, for the velocities that are free.
KOKKOS_INLINE_FUNCTION Response respond(const Sphere& sphere, const LinearLoad& fluid,
                                        const ExtraLoad& applied) {
  Response response{};
  double system[6][6];
  for (int m = 0; m < 6; ++m) {
    const bool free = m < 3 ? sphere.translates : sphere.rotates;
    const double old = m < 3 ? sphere.velocity[m] : sphere.spin[m - 3];
    const double inertia = m < 3 ? sphere.mass : sphere.inertia();
    for (int n = 0; n < 6; ++n) system[m][n] = free ? fluid.drag[m][n] : 0;
    system[m][m] += free ? inertia : 1;
    response.velocity[m][0] =
        free ? inertia * old + fluid.load[m] + (m < 3 ? applied.force[m] : applied.torque[m - 3])
             : old;
    if (free && m < 3) response.velocity[m][1 + m] = 1;
  }
  // The free part is positive definite, so it needs no pivoting.
  using Algo = KokkosBatched::Algo;
  const Matrix<6> factors(&system[0][0]);
  KokkosBatched::SerialLU<Algo::LU::Unblocked>::invoke(factors);
  KokkosBatched::SerialSolveLU<KokkosBatched::Trans::NoTranspose, Algo::SolveLU::Unblocked>::invoke(
      factors, Matrix<4>(&response.velocity[0][0]));
  for (int m = 0; m < 6; ++m) {
    response.load[m][0] = fluid.load[m];
    for (int n = 0; n < 6; ++n) {
      for (int k = 0; k < 4; ++k) response.load[m][k] -= fluid.drag[m][n] * response.velocity[n][k];
    }
  }
  return response;
}

/// Rows `first` to `first` + 2 of a response, at lubrication force `f`.
KOKKOS_INLINE_FUNCTION Vec3 evaluate(const double (&rows)[6][4], int first, const Vec3& f) {
  Vec3 result{};
  for (int axis = 0; axis < 3; ++axis) {
    const double* row = rows[first + axis];
    result[axis] = row[0] + dot(Vec3{row[1], row[2], row[3]}, f);
  }
  return result;
}

/// Gershgorin's bound on the speed that a unit force gives.
KOKKOS_INLINE_FUNCTION double largest_mobility(const Response& response) {
  double bound = 0;
  for (int m = 0; m < 3; ++m) {
    const double* row = response.velocity[m];
    bound = greater(bound, ::fabs(row[1]) + ::fabs(row[2]) + ::fabs(row[3]));
  }
  return bound;
}

/// Hertz's force for the nearest voxel, along the mean normal of the near ones.
KOKKOS_INLINE_FUNCTION Vec3 geometry_push(const LinkSums& sums, const NearContact& laws) {
  if (sums[LinkSums::push_weight] == 0) return {};
  const Vec3 normal{from_fixed(sums[LinkSums::push]), from_fixed(sums[LinkSums::push + 1]),
                    from_fixed(sums[LinkSums::push + 2])};
  return (laws.hertz(from_fixed(sums[LinkSums::depth])) / from_fixed(sums[LinkSums::push_weight])) *
         normal;
}

KOKKOS_INLINE_FUNCTION Vec3 lubrication_force(const Pairs::Run& pairs) {
  Vec3 force{};
  for (const Pair& pair : pairs) force += pair.force * pair.normal;
  return force;
}

KOKKOS_INLINE_FUNCTION Vec3 fixed_vector(const Transfer& transfer, int first) {
  return {from_fixed(transfer[first]), from_fixed(transfer[first + 1]),
          from_fixed(transfer[first + 2])};
}

KOKKOS_INLINE_FUNCTION void set_surface_phase(Sphere& sphere, const Transfer& sums) {
  if (sums[Transfer::weight] == 0) return;
  sphere.surface_phase =
      clamped(from_fixed(sums[Transfer::phase]) / from_fixed(sums[Transfer::weight]), -1.0, 1.0);
}

struct Solve {
  Mixture mixture;
  Faces faces;
  NearContact laws;
  Array<Sphere> spheres;
  Pairs pairs;
  Array<LinkSums> sums;
  Array<ExtraLoad> extra;
  Array<Response> responses;
  Array<Motion> motions;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    const Sphere& sphere = spheres(n);
    LinearLoad fluid(sums(n), sphere, mixture.reference);
    const double volume = 4 * pi / 3 * sphere.radius * sphere.radius * sphere.radius;
    for (int axis = 0; axis < 3; ++axis) fluid.load[axis] += volume * mixture.buoyancy[axis];
    ExtraLoad applied{
        sphere.external_force + sphere.mass * mixture.gravity + geometry_push(sums(n), laws),
        sphere.external_torque};
    if (extra.size() > 0) {
      applied = {applied.force + extra(n).force, applied.torque + extra(n).torque};
    }
    for (int face = 0; face < Faces::count; ++face) {
      const auto near = laws.with_face(faces, face, mixture, sphere);
      applied.force += near.push * Faces::inward(face);
      fluid.drag[face / 2][face / 2] += near.friction;
    }
    int lubricated = 0;
    bool overlaps = false;
    for (Pair& pair : pairs.of(n)) {
      const Sphere& other = spheres(pair.other);
      applied.force += laws.push(pair.gap, sphere.mass * other.mass / (sphere.mass + other.mass),
                                 dot(sphere.velocity - other.velocity, pair.normal)) *
                       pair.normal;
      pair.friction =
          laws.friction(0.5 * (mixture.dynamic_viscosity(sphere.surface_phase) +
                               mixture.dynamic_viscosity(other.surface_phase)),
                        sphere.radius * other.radius / (sphere.radius + other.radius), pair.gap);
      if (pair.friction > 0) ++lubricated;
      overlaps = overlaps || pair.gap < 0.01;  // footprints are rounded
    }
    const Response& response = responses(n) = respond(sphere, fluid, applied);
    motions(n) = {evaluate(response.velocity, 0, {}), evaluate(response.velocity, 3, {}),
                  lubricated * largest_mobility(response), overlaps};
  }
};

struct Lubricate {
  Pairs pairs;
  Array<Response> responses;
  Array<Motion> motions;
  Array<Motion> next;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Motion& motion = next(n) = motions(n);
    for (Pair& pair : pairs.of(n)) {
      if (pair.friction == 0) continue;
      const Motion& other = motions(pair.mover);
      const double parting = dot(motion.velocity - other.velocity, pair.normal);
      pair.force -= (pair.force + pair.friction * parting) /
                    (1 + pair.friction * (motion.mobility + other.mobility));
    }
    if (motion.mobility == 0) return;
    const Vec3 force = lubrication_force(pairs.of(n));
    motion.velocity = evaluate(responses(n).velocity, 0, force);
    motion.spin = evaluate(responses(n).velocity, 3, force);
  }
};

struct Accept {
  Faces faces;
  Array<Sphere> spheres;
  Pairs pairs;
  Array<Response> responses;
  Array<Motion> motions;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Sphere& sphere = spheres(n);
    Motion& motion = motions(n);
    const Vec3 force = lubrication_force(pairs.of(n));
    sphere.force = evaluate(responses(n).load, 0, force) + force;
    sphere.torque = evaluate(responses(n).load, 3, force);
    const bool slow =
        norm(motion.velocity) < top_speed && norm(motion.spin) * sphere.radius < 2 * top_speed;
    if (sphere.fault == Fault::none && !slow) sphere.fault = Fault::too_fast;
    for (int axis = 0; axis < 3 && sphere.fault == Fault::none; ++axis) {
      const int face = faces.beyond(sphere.position.moved(motion.velocity).cell, axis);
      if (face >= 0 && faces.type[face] == Face::Type::wall) sphere.fault = Fault::through_wall;
    }
    if (sphere.fault != Fault::none) motion.velocity = motion.spin = Vec3{};
  }
};

struct Advance {
  Mixture mixture;
  Array<Sphere> spheres;
  Array<Motion> motions;
  Array<Transfer> transfers;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Sphere& sphere = spheres(n);
    const Motion& motion = motions(n);
    const Transfer& taken = transfers(n);
    const double reference = mixture.reference;
    const Vec3 impulse = reference * fixed_vector(taken, Transfer::momentum);
    const Vec3 twist = reference * fixed_vector(taken, Transfer::angular_momentum);
    sphere.position = sphere.position.moved(motion.velocity);
    sphere.orientation = sphere.orientation.turned(motion.spin);
    sphere.earlier_gain = sphere.last_gain;
    sphere.last_gain = {motion.velocity - sphere.velocity, motion.spin - sphere.spin};
    if (sphere.translates) sphere.velocity = motion.velocity + (1 / sphere.mass) * impulse;
    if (sphere.rotates) sphere.spin = motion.spin + (1 / sphere.inertia()) * twist;
    sphere.force += impulse;
    sphere.torque += twist;
    const double volume = from_fixed(taken[Transfer::volume]) / 6;
    const double colour = mixture.two_fluids ? from_fixed(taken[Transfer::colour]) : -volume;
    sphere.owed_red +=
        reference * (from_fixed(taken[Transfer::red]) - 0.5 * mixture.red * (volume + colour));
    sphere.owed_blue +=
        reference * (from_fixed(taken[Transfer::blue]) - 0.5 * mixture.blue * (volume - colour));
    set_surface_phase(sphere, taken);
  }
};

}  // namespace

void Dynamics::solve(const Array<LinkSums>& sums, const Array<ExtraLoad>& extra) const {
  for_each("Kolloid::Particles::solve", space, store.owned(),
           Solve{mixture, faces, laws, store.spheres(), pair_list.pairs(), sums, extra, responses,
                 motions});
}

void Dynamics::lubricate(const Array<Motion>& next) const {
  for_each("Kolloid::Particles::lubricate", space, store.owned(),
           Lubricate{pair_list.pairs(), responses, motions, next});
}

void Dynamics::accept() const {
  for_each("Kolloid::Particles::accept", space, store.owned(),
           Accept{faces, store.spheres(), pair_list.pairs(), responses, motions});
}

void Dynamics::advance(const Array<Transfer>& transfers) const {
  for_each("Kolloid::Particles::advance", space, store.owned(),
           Advance{mixture, store.spheres(), motions, transfers});
}

void Dynamics::record_surface_phase(const Array<Transfer>& transfers) const {
  const auto spheres = store.spheres();
  for_each(
      "Kolloid::Particles::surface_phase", space, store.owned(),
      KOKKOS_LAMBDA(std::int64_t n) { set_surface_phase(spheres(n), transfers(n)); });
}

}  // namespace kolloid::detail
