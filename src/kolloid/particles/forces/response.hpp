#pragma once

// A body's 6 x 6 system, and how its solution depends on the lubrication that is still unknown.

#include <KokkosBatched_LU_Decl.hpp>
#include <KokkosBatched_LU_Serial_Impl.hpp>
#include <KokkosBatched_SolveLU_Decl.hpp>

#include "kolloid/particles/coupling/coupling.hpp"

#include "kolloid/particles/forces/dynamics.hpp"

namespace kolloid::detail {

template <int Columns>
using Matrix = Kokkos::View<double[6][Columns], Kokkos::LayoutRight, Memory,
                            Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

/// Sets `fluid` to what the links exert.
KOKKOS_INLINE_FUNCTION void read_links(const LinkSums& sums, const Body& body, double reference,
                                       LinearLoad& fluid) {
  auto& load = fluid.load;
  auto& drag = fluid.drag;
  for (int m = 0; m < 6; ++m) {
    load[m] = reference * from_fixed(sums[LinkSums::force + m]) * (m < 3 ? 1 : body.radius);
    for (int n = 0; n <= m; ++n) {
      drag[m][n] = drag[n][m] =
          reference * from_integer(sums[LinkSums::drag_entry(m, n)]) / (6 * density_scale);
    }
  }
  // The drag takes moments about the centre of the body's cell.
  const Vec3 arm = body.position.to_site(body.position.cell);
  const auto shift = [&](auto&& entry) {
    const Vec3 moment = cross(arm, Vec3{entry(0), entry(1), entry(2)});
    for (int axis = 0; axis < 3; ++axis) entry(3 + axis) += moment[axis];
  };
  for (int n = 0; n < 6; ++n) shift([&](int m) -> double& { return drag[m][n]; });
  for (int m = 0; m < 6; ++m) shift([&](int n) -> double& { return drag[m][n]; });
  // For a light body, which alone has a drag here, the sweep took the old velocity.
  for (int m = 0; m < 6; ++m) {
    for (int n = 0; n < 3; ++n) {
      load[m] += drag[m][n] * body.velocity[n] + drag[m][3 + n] * body.spin[n];
    }
  }
}

/// Solves (mass + drag) V = mass V_old + load + applied + F, for the velocities that are free, and
/// for a torque like F if `turning` is not null.
KOKKOS_INLINE_FUNCTION Response respond(const Body& body, const LinearLoad& fluid,
                                        const Wrench& applied, TorqueResponse* turning) {
  Response response{};
  double system[6][6];
  const Symmetric inertia = body.inertia();
  const Vec3 angular_momentum = inertia * body.spin;
  for (int m = 0; m < 6; ++m) {
    const bool free = m < 3 ? body.translates : body.rotates;
    for (int n = 0; n < 6; ++n) system[m][n] = free ? fluid.drag[m][n] : 0;
    if (!free) {
      system[m][m] = 1;
      response.velocity[m][0] = m < 3 ? body.velocity[m] : body.spin[m - 3];
    } else if (m < 3) {
      system[m][m] += body.mass;
      response.velocity[m][0] = body.mass * body.velocity[m] + fluid.load[m] + applied.force[m];
    } else {
      for (int n = 0; n < 3; ++n) system[m][3 + n] += inertia(m - 3, n);
      response.velocity[m][0] = angular_momentum[m - 3] + fluid.load[m] + applied.torque[m - 3];
    }
    if (free && m < 3) response.velocity[m][1 + m] = 1;
  }
  // The free part is positive definite, so it needs no pivoting.
  using Algo = KokkosBatched::Algo;
  const Matrix<6> factors(&system[0][0]);
  KokkosBatched::SerialLU<Algo::LU::Unblocked>::invoke(factors);
  if (turning != nullptr) {  // first, while a GPU has registers to spare
    *turning = {};
    for (int k = 0; k < 3 && body.rotates; ++k) turning->velocity[3 + k][k] = 1;
    KokkosBatched::SerialSolveLU<KokkosBatched::Trans::NoTranspose,
                                 Algo::SolveLU::Unblocked>::invoke(factors,
                                                                   Matrix<3>(
                                                                       &turning->velocity[0][0]));
    for (int m = 0; m < 6; ++m) {
      for (int n = 0; n < 6; ++n) {
        for (int k = 0; k < 3; ++k)
          turning->load[m][k] -= fluid.drag[m][n] * turning->velocity[n][k];
      }
    }
  }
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

KOKKOS_INLINE_FUNCTION Vec3 evaluate(const double (&rows)[6][3], int first, const Vec3& torque) {
  const auto row = [&](int m) { return dot(Vec3{rows[m][0], rows[m][1], rows[m][2]}, torque); };
  return {row(first), row(first + 1), row(first + 2)};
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

/// The same for the speed of the surface, and a unit force on it.
KOKKOS_INLINE_FUNCTION double surface_mobility(const Response& response,
                                               const TorqueResponse& turning, double arm) {
  double bound = 0;
  for (int m = 0; m < 6; ++m) {
    double sum = 0;
    for (int k = 0; k < 3; ++k)
      sum += ::fabs(response.velocity[m][1 + k]) + arm * ::fabs(turning.velocity[m][k]);
    bound = greater(bound, m < 3 ? sum : arm * sum);
  }
  return 2 * bound;
}

/// The speed along a normal that a unit force along it gives, with this lever.
KOKKOS_INLINE_FUNCTION double mobility_at(const Response& response, const TorqueResponse& turning,
                                          const Vec3& normal, const Vec3& lever) {
  const auto change = [&](int first) {
    return evaluate(response.velocity, first, normal) - evaluate(response.velocity, first, {}) +
           evaluate(turning.velocity, first, lever);
  };
  return dot(normal, change(0)) + dot(lever, change(3));
}

KOKKOS_INLINE_FUNCTION void add_load(const Wrench& load, LinearLoad& fluid) {
  for (int axis = 0; axis < 3; ++axis) {
    fluid.load[axis] += load.force[axis];
    fluid.load[3 + axis] += load.torque[axis];
  }
}

/// Makes the drag act on the mean of the old and new velocities.
KOKKOS_INLINE_FUNCTION void halve_drag(const Body& body, LinearLoad& fluid) {
  for (int m = 0; m < 6; ++m) {
    for (int n = 0; n < 6; ++n) {
      fluid.drag[m][n] *= 0.5;
      fluid.load[m] -= fluid.drag[m][n] * (n < 3 ? body.velocity[n] : body.spin[n - 3]);
    }
  }
}

/// Adds a friction against motion along a normal, with this lever.
KOKKOS_INLINE_FUNCTION void add_friction(double friction, const Vec3& normal, const Vec3& lever,
                                         LinearLoad& fluid) {
  if (friction == 0) return;
  const double e[6] = {normal.x, normal.y, normal.z, lever.x, lever.y, lever.z};
  for (int m = 0; m < 6; ++m) {
    for (int n = 0; n < 6; ++n) fluid.drag[m][n] += friction * e[m] * e[n];
  }
}

/// Adds a wall's tangential lubrication, which is linear in the body's velocities.
KOKKOS_INLINE_FUNCTION void add_wall(const Slide& slide, const Vec3& wall, LinearLoad& fluid) {
  if (slide.friction == 0) return;
  const auto entry = [](const Wrench& load, int m) {
    return m < 3 ? load.force[m] : load.torque[m - 3];
  };
  Slide at_rest = slide;
  at_rest.relax({}, {wall, {}}, 0);
  add_load(at_rest.load(), fluid);
  for (int n = 0; n < 6; ++n) {
    const Vec3 unit = to_vec(unit_step(n % 3));
    const Wrench column = slide.load_at(n < 3 ? Twist{unit, {}} : Twist{{}, unit}, {});
    for (int m = 0; m < 6; ++m) fluid.drag[m][n] -= entry(column, m);
  }
}

}  // namespace kolloid::detail
