// Each rank runs the whole case alone as well, and compares its own share of the parallel run.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstring>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/halo/message_route.hpp"
#include "kolloid/output/checkpoint_format.hpp"
#include "kolloid/simulation/engine.hpp"
#include "support/cases.hpp"
#include "support/setting.hpp"

namespace kolloid::test {
namespace {

using detail::Engine;

int rank_count() { return detail::size_of(MPI_COMM_WORLD); }

/// A split along each axis, and along each pair of axes if the ranks allow it.
std::vector<Index> grids() {
  const int n = rank_count();
  if (n == 1) return {{1, 1, 1}};
  if (n == 4) return {{2, 2, 1}, {1, 2, 2}, {2, 1, 2}};
  if (n == 8) return {{2, 2, 2}};
  return {{n, 1, 1}, {1, n, 1}, {1, 1, n}};
}

bool same_bits(const std::vector<double>& a, const std::vector<double>& b) {
  return a.size() == b.size() &&
         (a.empty() || std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0);
}

std::vector<double> numbers_of(const detail::Body& body) {
  std::vector<double> all;
  detail::for_each_checkpoint_column(detail::checkpoint_format_version, [&](const auto& column) {
    for (const auto value : column.pack({body})) all.push_back(static_cast<double>(value));
  });
  return all;
}

std::vector<double> numbers_of(const Statistics& s) {
  std::vector<double> all{s.mass, s.max_velocity};
  const auto add = [&](const Vector& v) { all.insert(all.end(), v.begin(), v.end()); };
  add(s.momentum);
  add(s.mean_velocity);
  for (const auto& value : {s.mass_red, s.mass_blue, s.saturation, s.interface_area, s.min_gap,
                            s.mass_owed, s.max_mass_owed, s.permeability}) {
    all.push_back(value.value_or(-1));
  }
  for (const auto& count : {s.particles, s.particles_removed, s.particles_on_interface}) {
    all.push_back(static_cast<double>(count.value_or(-1)));
  }
  for (const auto& walls : s.wall_force) {
    for (const auto& force : walls) add(force.value_or(Vector{}));
  }
  return all;
}

// No ASSERT here: a rank that returned early would leave the others waiting.
void expect_same_state(const Engine& found, const Engine& whole, const Case& settings) {
  const Box box = found.local_box();
  for (const detail::FieldArray& array : list_state(detail::contents_of(settings))) {
    const int field = array.fields[0];
    if (same_bits(found.state(field, box), whole.state(field, box))) continue;
    ADD_FAILURE() << array.name << " differs by "
                  << max_difference(found.state(field, box), whole.state(field, box));
    break;
  }
  const Fields fields = found.fields(box);
  const Fields expected = whole.fields(box);
  EXPECT_TRUE(same_bits(fields.density, expected.density) &&
              same_bits(fields.phase, expected.phase) &&
              same_bits(fields.velocity, expected.velocity) && fields.solid == expected.solid);

  std::vector<std::vector<double>> mine, own;
  for (const auto& sphere : found.particles()) mine.push_back(numbers_of(sphere));
  for (const auto& sphere : whole.particles()) {
    bool inside = true;
    for (int a = 0; a < 3; ++a)
      inside &= sphere.position.cell[a] >= box.low[a] && sphere.position.cell[a] < box.high[a];
    if (inside) own.push_back(numbers_of(sphere));
  }
  EXPECT_TRUE(mine == own) << mine.size() << " spheres, for " << own.size();
  EXPECT_EQ(numbers_of(found.statistics()), numbers_of(whole.statistics()));
}

std::unique_ptr<Engine> run(const Case& settings, MPI_Comm communicator, int steps,
                            const detail::SavedState* saved = nullptr) {
  std::unique_ptr<Engine> engine = detail::make_engine(settings, communicator, saved);
  while (engine->current_step() < steps) engine->step();
  return engine;
}

/// On each grid from the start, and on the last from the state of one rank at an odd step.
void expect_same_bits(const Case& settings, int steps) {
  const std::unique_ptr<Engine> whole = run(settings, MPI_COMM_SELF, steps / 2 | 1);
  Case split = settings;
  split.domain.ranks = grids().back();
  detail::SavedState saved{whole->shared_state(), {}, {}, {}};
  saved.sites = [&](const detail::FieldArray& array, const Box& box) {
    return whole->state(array.fields[0], box);
  };
  saved.particles = [&] {
    const bool first = detail::rank_in(MPI_COMM_WORLD) == 0;
    return first ? detail::BodyShare{whole->particles(), whole->histories()} : detail::BodyShare{};
  };
  const std::unique_ptr<Engine> restarted = run(split, MPI_COMM_WORLD, steps, &saved);
  while (whole->current_step() < steps) whole->step();
  {
    SCOPED_TRACE("restarted");
    expect_same_state(*restarted, *whole, settings);
  }
  for (const Index& grid : grids()) {
    SCOPED_TRACE(testing::PrintToString(grid));
    split.domain.ranks = grid;
    expect_same_state(*run(split, MPI_COMM_WORLD, steps), *whole, settings);
  }
}

Case mixture(const Index& size, Precision precision) {
  Case settings = two_fluids(size);
  settings.precision = precision;
  settings.fluid.viscosity = {0.1, 0.05};
  settings.fluid.initial.fill = InitialState::Fill::random;
  settings.fluid.initial.velocity = {0.04, -0.03, 0.035};
  return settings;
}

Case suspension(Precision precision) {
  Case settings = mixture({31, 29, 27}, precision);
  settings.particles = {random_spheres(2.6, 0.15), random_spheres(1.8, 0.04)};
  settings.particles[0].janus = Janus{};
  settings.particles[1].density = 0.5;
  settings.particles[1].force = {0.02, 0, -0.02};
  settings.interactions.contact.gap = 0.3;
  return settings;
}

TEST(SameBits, Fluids) {
  for (const Precision precision : {Precision::single_precision, Precision::double_precision}) {
    expect_same_bits(mixture({19, 9, 11}, precision), 12);
  }
  Case settings = one_fluid({19, 9, 11});
  settings.fluid.body_force = {1e-5, 0, 2e-5};
  start_from(settings, [](const Index& at) {
    return Site{1 + 0.01 * std::sin(at[0] + 2.0 * at[1] + 3.0 * at[2]), -1, {}};
  });
  expect_same_bits(settings, 13);
}

/// The second ghost layer of moments then comes from the next subdomain but one.
TEST(SameBits, MomentsInSubdomainsOneSiteThick) {
  Index thinnest{1, 1, 1};
  for (const Index& grid : grids()) {
    for (int a = 0; a < 3; ++a) thinnest[a] = std::max(thinnest[a], grid[a]);
  }
  for (const int extra : {0, 1}) {
    Case settings = mixture({thinnest[0] + extra, thinnest[1] + 2 * extra, thinnest[2] + extra},
                            Precision::single_precision);
    settings.fluid.viscosity = Fluid{}.viscosity;
    settings.fluid.temperature = 1e-5;
    ASSERT_EQ(detail::contents_of(settings).store, detail::Store::moments);
    expect_same_bits(settings, 12);
    add_walls(settings, 1);
    settings.fluid.initial.velocity[1] = 0;
    settings.domain.boundaries[1][1].contact_angle = 60;
    expect_same_bits(settings, 12);
  }
}

TEST(SameBits, ASuspensionInSinglePrecision) {
  expect_same_bits(suspension(Precision::single_precision), 41);
}

TEST(SameBits, ASuspensionInDoublePrecision) {
  expect_same_bits(suspension(Precision::double_precision), 30);
}

TEST(SameBits, WallsOpenFacesGeometryAndUnequalDensities) {
  Case settings = suspension(Precision::single_precision);
  settings.fluid.collision = Fluid::Collision::trt;
  settings.fluid.density = {2, 1};
  settings.fluid.initial.fill = InitialState::Fill::mixed;
  settings.fluid.initial.velocity = {0.03, 0, 0};
  add_inlet_and_outlet(settings, 0.03);
  add_walls(settings, 2);
  settings.domain.boundaries[2][0].velocity = {0.01, 0.01, 0};
  settings.domain.boundaries[2][1].contact_angle = 60;
  settings.domain.geometry = voxels([](const Index& at) {
    return distance(centre_of(at), {15, 2, 13}, {31, 29, 27}) < 6;
  });
  settings.domain.geometry->contact_angle = 120;
  settings.particles.push_back(prescribed_spheres(2, {{30.5, 14.5, 13.5}}));  // leaves at once
  settings.particles.back().velocity = {0.05, 0, 0};
  expect_same_bits(settings, 36);
}

TEST(SameBits, CentresOnRankBoundariesAndPeriodicEdges) {
  Case settings = mixture({36, 36, 36}, Precision::single_precision);
  settings.fluid.initial.velocity = {};
  settings.particles = {free_spheres(2.5, {{18, 18, 18},
                                           {12, 12, 24},
                                           {24, 12, 12},
                                           {-1e-25, 0, 36},
                                           {18, 0, 18},
                                           {18, 5.1, 18},
                                           {17.5, 18.5, 0.5}})};
  settings.interactions.contact.gap = 0.2;
  expect_same_bits(settings, 10);
}

TEST(SameBits, ByEitherTraversalAndEitherRouteOfMessages) {
  const Case settings = suspension(Precision::single_precision);
  const std::unique_ptr<Engine> whole = run(settings, MPI_COMM_SELF, 11);
  for (const auto& [name, value] : {std::pair{"KOLLOID_TRAVERSAL", "sites"},
                                    {"KOLLOID_MPI_BUFFERS", "host"},
                                    {"KOLLOID_MPI_BUFFERS", "device"}}) {
    SCOPED_TRACE(value);
    const Setting setting(name, value);
    try {
      detail::message_route();
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), testing::HasSubstr("cannot take GPU memory"));
      continue;
    }
    expect_same_state(*run(settings, MPI_COMM_WORLD, 11), *whole, settings);
  }
}

}  // namespace
}  // namespace kolloid::test
