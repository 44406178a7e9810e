#pragma once

// Values that change in a run. Each is a pure function of the step, so a restart keeps its bits.

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// The one or three numbers that a schedule sets.
struct Target {
  double* first = nullptr;  ///< null if no schedule may have that key
  std::size_t count = 0;
  double mildest = 0;  ///< the value from which a magnitude is measured
};

Target find_target(Case& settings, const std::string& key);

/// Whether a schedule has a key that starts with `prefix`, and then holds `part`.
bool is_scheduled(const Case& settings, const std::string& prefix, const std::string& part = "");

/// The step of the last point of a table, or of the last start of a wave; 0 without any.
std::int64_t last_scheduled_step(const Case& settings);

/// Follows the schedules of a valid case.
class Timeline {
 public:
  explicit Timeline(const Case& settings);
  Timeline(const Timeline&) = delete;
  Timeline& operator=(const Timeline&) = delete;

  /// The case with the values that were last set, and without its lists of particles.
  [[nodiscard]] const Case& now() const { return now_; }
  [[nodiscard]] bool is_constant() const { return tracks_.empty(); }

  void go_to(std::int64_t step);

  /// A number that is 0 at all of these is always 0.
  [[nodiscard]] std::vector<std::int64_t> telling_steps() const;

  enum class Extreme { least, most, largest };
  /// Sets each number to a bound on all that it will be.
  void go_to(Extreme extreme);

 private:
  /// All that acts on one key.
  struct Track {
    Target target;
    std::vector<std::int64_t> steps;
    std::vector<std::vector<double>> values;
    std::vector<Schedule> waves;
  };

  Case now_;
  std::vector<Track> tracks_;
};

/// For each face, low and high along x, y and z: whether it injects fluid at some time, and never
/// draws any out faster than that. A face has one role for the whole run, since one that began to
/// hold particles would shoot off those that had drifted into it.
std::array<bool, 6> find_inlets(const Case& settings);

Fluid fluid_at_step_0(const Case& settings);

/// The case with each scheduled number at its largest magnitude. That of a contact angle is its
/// distance from 90 degrees, and beta is at its least.
Case at_full_strength(const Case& settings);

}  // namespace kolloid::detail
