#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid {

enum class Precision { single_precision, double_precision };

/// What one lattice unit of each kind is in SI. The values of a Case are always in lattice units.
struct Units {
  double spacing = 1;    ///< m
  double time_step = 1;  ///< s
  double density = 1;    ///< kg/m^3
};

/// A run is steady once each of these columns of stats.csv has stayed within `tolerance` times its
/// size for `over` steps.
struct UntilSteady {
  std::vector<std::string> column;
  double tolerance = 1e-4;
  std::int64_t over = 1000;
};

/// Read by a Job; a Simulation takes as many steps as its caller asks for.
struct Run {
  std::int64_t steps = 0;
  std::optional<double> max_wall_time;  ///< seconds
  std::optional<UntilSteady> until_steady{};
};

/// Read by a Job; a Simulation writes no files, and heeds only `stress`.
struct Output {
  enum class Field { density, phase, velocity, solid };
  std::string directory = "out";
  std::int64_t snapshot_every = 0;
  std::int64_t stats_every = 100;
  std::int64_t checkpoint_every = 0;
  bool stress = false;  ///< adds it to the statistics
  std::int64_t particles_every = 0;
  std::vector<Field> fields{};  ///< of snapshots; empty for all
  bool contacts = false;        ///< adds their table to snapshots
};

/// Changes one key during a run: by a table of `steps` and `values`, or else by a wave that is
/// added to the key's value. A value is one number or three, as the key's is.
struct Schedule {
  std::string key;  ///< as in YAML, such as "particles.0.force"
  std::vector<std::int64_t> steps{};
  std::vector<std::vector<double>> values{};
  std::vector<double> amplitude{};
  double period = 0;
  double phase = 0;        ///< in degrees
  std::int64_t start = 0;  ///< of the wave
};

/// All that defines a run. Members mirror the YAML keys.
struct Case {
  std::string name;  ///< free text for titles
  Domain domain;
  Precision precision = Precision::single_precision;
  std::uint64_t seed = 1;
  Fluid fluid;
  std::vector<ParticleGroup> particles;
  Interactions interactions;
  Run run;
  Output output;
  std::optional<Units> units;
  Vector gravity{};         ///< an acceleration of the fluids and the free particles
  Vector magnetic_field{};  ///< uniform; the torque is dipole x field
  std::vector<Schedule> schedules{};
};

/// Throws an InputError that names the first key with an impossible value, and the allowed range.
void validate(const Case& settings);

}  // namespace kolloid
