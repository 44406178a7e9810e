// A fault on one rank must end the call on all of them, with one message.

#include <gtest/gtest.h>

#include <cmath>

#include "kolloid/halo/collective.hpp"
#include "support/cases.hpp"

namespace kolloid::test {
namespace {

constexpr Index size{12, 12, 60};

template <class Error>
void expect_on_every_rank(const std::function<void()>& work) {
  std::string message;
  try {
    work();
  } catch (const Error& error) {
    message = error.what();
  }
  EXPECT_NE(message, "");
  message.resize(2000);
  std::string first = message;
  MPI_Bcast(first.data(), 2000, MPI_CHAR, 0, MPI_COMM_WORLD);
  EXPECT_STREQ(message.c_str(), first.c_str());
}

TEST(ErrorOnOneRank, KeepsItsTypeAndKey) {
  const bool last = detail::rank_in(MPI_COMM_WORLD) == detail::size_of(MPI_COMM_WORLD) - 1;
  try {
    detail::all_or_none(MPI_COMM_WORLD, [&] {
      if (last) throw InputError("fluid.beta", "too large");
    });
    ADD_FAILURE() << "nothing was thrown";
  } catch (const InputError& error) {
    EXPECT_EQ(error.key(), "fluid.beta");
    EXPECT_STREQ(error.what(), "fluid.beta: too large");
  }
}

TEST(ErrorOnOneRank, InTheInitialFields) {
  Case settings = one_fluid(size);
  start_from(settings, [](const Index& at) {
    if (at == Index{5, 5, 50}) throw InputError("this site is damaged");
    return Site{};
  });
  expect_on_every_rank<InputError>([&] { Simulation(settings, MPI_COMM_WORLD).step(); });
}

TEST(ErrorOnOneRank, InTheGeometry) {
  Case settings = one_fluid(size);
  settings.domain.geometry = voxels([](const Index& at) {
    if (at == Index{5, 5, 50}) throw InputError("this voxel is damaged");
    return false;
  });
  expect_on_every_rank<InputError>([&] { Simulation(settings, MPI_COMM_WORLD).step(); });
}

Simulation one_sphere() {
  Case settings = one_fluid(size);
  settings.particles = {free_spheres(2.5, {{6, 6, 52}})};
  return {settings, MPI_COMM_WORLD};
}

TEST(ErrorOnOneRank, ASphereBlowsUp) {
  for (const double force : {1e4, static_cast<double>(NAN)}) {
    Simulation simulation = one_sphere();
    simulation.add_particle_force([=](const Particle&, std::int64_t) {
      return Load{{0, 0, force}, {}};
    });
    expect_on_every_rank<InstabilityError>([&] { simulation.step(200); });
  }
}

TEST(ErrorOnOneRank, TheUsersForceThrows) {
  Simulation simulation = one_sphere();
  simulation.add_particle_force(
      [](const Particle&, std::int64_t) -> Load { throw std::runtime_error("no trap here"); });
  expect_on_every_rank<std::runtime_error>([&] { simulation.step(200); });
}

}  // namespace
}  // namespace kolloid::test
