#pragma once

// Small cases, and ways to look at them, for the tests of the engine.

#include <functional>
#include <string>
#include <vector>

#include "kolloid/core/constants.hpp"
#include "kolloid/job/simulation.hpp"
#include "kolloid/selftest/sites.hpp"

namespace kolloid::test {

using detail::pi;
using detail::sphere_volume;
using namespace detail::selftest;

/// Periodic, at rest, in double precision.
Case one_fluid(const Index& size);
Case two_fluids(const Index& size);

ParticleGroup free_spheres(double radius, const std::vector<Vector>& positions);
ParticleGroup prescribed_spheres(double radius, const std::vector<Vector>& positions);
ParticleGroup random_spheres(double radius, double volume_fraction);

Shape red_sphere(const Vector& centre, double radius);
/// Red between `low` and `high` on one axis, and across the whole of the others.
Shape red_slab(const Index& size, int axis, double low, double high);

void add_walls(Case& settings, int axis);
/// A velocity face at x = 0 and a pressure face opposite.
void add_inlet_and_outlet(Case& settings, double speed);

Fields all_fields(const Simulation& simulation);

bool all_finite(const Fields& fields);
/// Between the nearest images in a periodic box.
double distance(const Vector& a, const Vector& b, const Index& size);

/// The message of the InputError that `work` throws, or "accepted".
std::string refusal(const std::function<void()>& work);

}  // namespace kolloid::test
