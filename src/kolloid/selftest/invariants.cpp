// What must not change in a dense suspension: its mass and momentum as it runs, and its bits with
// the grid of ranks or across a checkpoint. All the ranks run these cases together.

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "kolloid/formats/hdf5/particle_columns.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/output/checkpoint_format.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/output/checkpoint_writer.hpp"
#include "kolloid/output/names.hpp"
#include "kolloid/selftest/checks.hpp"
#include "kolloid/selftest/scratch_folder.hpp"
#include "kolloid/selftest/sites.hpp"

namespace kolloid::detail::selftest {
namespace {

/// Enough for every particle to drift over two sites.
constexpr int steps = 50;

/// One grid that cuts x the most, and one that leaves it whole.
std::array<Index, 2> rank_grids(MPI_Comm communicator) {
  std::array<Index, 2> grids{{{0, 0, 0}, {1, 0, 0}}};
  for (Index& grid : grids) {
    check_mpi(MPI_Dims_create(size_of(communicator), 3, grid.data()), "MPI_Dims_create");
  }
  return grids;
}

/// Two fluids that part around 28 % of particles, which wet, touch and drift across every edge:
/// heavy Janus spheres, light spheres and rods. The box grows with the ranks, to suit both grids.
Case crowd(MPI_Comm communicator) {
  Case settings = small_case(R"(
    domain: {size: [25, 22, 21]}
    fluid:
      model: colour_gradient
      viscosity: {red: 0.1, blue: 0.15}
      initial: {fill: random, velocity: [0.04, -0.03, 0.035]}
    particles:
      - {radius: 3.2, density: 2, volume_fraction: 0.14, janus: true}
      - {radius: 2.5, density: 0.8, volume_fraction: 0.08, contact_angle: 70}
      - {semi_axes: [4, 2.2, 2.2], density: 3, volume_fraction: 0.06, contact_angle: 110}
    interactions:
      contact: {gap: 0.3, friction: 0.5, rolling_friction: 0.2, adhesion: 0.02}
      lubrication: {tangential: true}
  )");
  for (ParticleGroup& group : settings.particles) group.velocity = settings.fluid.initial.velocity;
  constexpr int thinnest = 11;  // a rod and the range of its interactions, and a little more
  for (const Index& grid : rank_grids(communicator)) {
    for (int axis = 0; axis < 3; ++axis) {
      settings.domain.size[axis] = std::max(settings.domain.size[axis], thinnest * grid[axis]);
    }
  }
  return settings;
}

void store_moments(Case& settings) { settings.fluid.viscosity = Fluid{}.viscosity; }

/// The same on moments, with noise, between walls.
Case warm_crowd(MPI_Comm communicator) {
  Case settings = crowd(communicator);
  store_moments(settings);
  settings.fluid.temperature = 5e-5;
  for (Face& face : settings.domain.boundaries[2]) face.type = Face::Type::wall;
  settings.fluid.initial.velocity[2] = 0;
  for (ParticleGroup& group : settings.particles) group.velocity[2] = 0;
  return settings;
}

void run_to(Engine& engine, int step) {
  while (engine.current_step() < step) engine.step();
}

/// A checksum for each field and each column of the particles. No grid of ranks shows in them.
std::vector<std::uint64_t> checksums(const Engine& engine, const Case& settings) {
  std::vector<std::uint64_t> sums;
  for (const FieldArray& array : list_state(contents_of(settings))) {
    std::uint64_t& sum = sums.emplace_back();
    for (const Box& piece : engine.pieces()) {
      if (piece.empty()) continue;
      sum += box_checksum(engine.state(array.fields[0], piece), piece, settings.domain.size);
    }
  }
  const std::vector<Body> particles = engine.particles();
  for_each_checkpoint_column(checkpoint_format_version, [&](const auto& column) {
    const auto values = column.pack(particles);
    const std::uint64_t width = column.components;
    std::uint64_t& sum = sums.emplace_back();
    for (std::size_t n = 0; n < particles.size(); ++n) {
      sum += checksum(&values[n * width], width, particles[n].id * width);
    }
  });
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, sums.data(), static_cast<int>(sums.size()), MPI_UINT64_T,
                          MPI_SUM, engine.communicator()),
            "MPI_Allreduce");
  return sums;
}

/// Takes both to the last step. The error is the number of fields and columns that differ.
Finding same_bits(const std::string& quantity, Engine& first, Engine& second,
                  const Case& settings) {
  run_to(first, steps);
  run_to(second, steps);
  const std::vector<std::uint64_t> a = checksums(first, settings);
  const std::vector<std::uint64_t> b = checksums(second, settings);
  return {quantity,
          std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus(), std::not_equal_to()),
          0};
}

/// Errors are relative to a mass, or to the momentum of all of it at a speed of 0.01.
Check conservation(const std::string& name, void (*change)(Case&)) {
  return {name, [=](MPI_Comm communicator) {
            Case settings = crowd(communicator);
            settings.domain.ranks = rank_grids(communicator)[1];
            settings.precision = Precision::double_precision;
            change(settings);
            const auto engine = make_engine(settings, communicator);
            const Statistics start = engine->statistics();
            run_to(*engine, steps);
            const Statistics end = engine->statistics();
            const double mass = std::max(relative_error(*end.mass_red, *start.mass_red),
                                         relative_error(*end.mass_blue, *start.mass_blue));
            const double momentum = max_difference(end.momentum, start.momentum) / start.mass;
            const double round_off =
                settings.precision == Precision::double_precision ? 1e-11 : 1e-4;
            Findings findings{{"each colour's mass, " + name, mass, round_off}};
            // Sliding planes drive the flow.
            if (!start.shear_rate)
              findings.push_back({"momentum, " + name, momentum / 0.01, round_off});
            return findings;
          }};
}

Check two_grids(const std::string& name, Case (*make)(MPI_Comm)) {
  return {name, [=](MPI_Comm communicator) -> Findings {
            Case settings = make(communicator);
            const auto on_grid = [&](int grid) {
              settings.domain.ranks = rank_grids(communicator)[grid];
              return make_engine(settings, communicator);
            };
            const auto first = on_grid(0);
            return {same_bits("two grids, " + name, *first, *on_grid(1), settings)};
          }};
}

Findings restart(const std::filesystem::path& parent, MPI_Comm communicator) {
  Case settings = warm_crowd(communicator);
  const auto [first_grid, second_grid] = rank_grids(communicator);
  settings.domain.ranks = first_grid;
  const auto unbroken = make_engine(settings, communicator);
  run_to(*unbroken, steps / 2);

  const ScratchFolder folder(parent, communicator);
  const std::filesystem::path file = folder.path() / checkpoint_name;
  CheckpointWriter(*unbroken, settings, compared_keys(settings)).write(file);
  settings.domain.ranks = second_grid;
  const auto restarted = [&] {
    const SavedState saved = Checkpoint(file, communicator).state(settings);
    return make_engine(settings, communicator, &saved);
  }();
  return {same_bits("a restart against an unbroken run", *unbroken, *restarted, settings)};
}

}  // namespace

std::vector<Check> conservation_checks() {
  return {
      conservation("single precision", [](Case& c) { c.precision = Precision::single_precision; }),
      conservation("double precision", [](Case&) {}), conservation("on moments", store_moments),
      conservation("with noise", [](Case& c) { c.fluid.temperature = 5e-5; }),
      conservation("in shear", [](Case& c) {
        for (Face& face : c.domain.boundaries[1]) {
          face.type = Face::Type::lees_edwards;
          face.velocity = {0.02, 0, 0};
        }
      })};
}

std::vector<Check> rank_grid_checks() {
  return {two_grids("a dense suspension", crowd),
          two_grids("on moments, with noise and walls", warm_crowd)};
}

std::vector<Check> checkpoint_checks(const std::filesystem::path& parent) {
  return {{"a restart", [=](MPI_Comm communicator) { return restart(parent, communicator); }}};
}

}  // namespace kolloid::detail::selftest
