#pragma once

// Setting up and reading a small case site by site, on the host. The unit tests use these too.

#include <functional>
#include <string>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail::selftest {

/// A case from YAML text, which need not have a `run`.
Case small_case(const std::string& text);

struct Site {
  double density = 1;
  double phase = -1;
  Vector velocity{};
};

/// A different density, phase and velocity at every site, so that no symmetry hides an error.
Site rough(const Index& site);

void start_from(Case& settings, const std::function<Site(const Index&)>& site);
Geometry voxels(const std::function<bool(const Index&)>& solid);

/// Visits the sites in the order of a Fields, with their offset in it.
void for_each_site(const Box& box, const std::function<void(const Index&, std::size_t)>& visit);
Vector centre_of(const Index& site);
std::size_t offset_of(const Index& site, const Index& size);

/// Infinite if the lengths differ or a value is not finite.
double max_difference(const std::vector<double>& a, const std::vector<double>& b);
double max_difference(const Vector& a, const Vector& b);

}  // namespace kolloid::detail::selftest
