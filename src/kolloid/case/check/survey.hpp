#pragma once

// What follows from a valid case before it runs: the figures behind the report and its warnings.

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/boundary/pores.hpp"
#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// A flow that the case imposes, or an estimate of one that it drives.
struct FlowScale {
  std::string key;    ///< of the value that sets it
  std::string cause;  ///< such as "sliding wall"
  double speed = 0;
  double length = 0;  ///< across which it varies
};

struct GroupSurvey {
  std::int64_t count = 0;
  bool ellipsoids = false;
  double least_semi_axis = 0;
  double least_radius = 0;  ///< of the spheres of equal volume
  double most_radius = 0;
  double volume = 0;   ///< of all its spheres
  double section = 0;  ///< the area of all their largest sections
};

/// The values in the part of a scan that is used.
struct Census {
  static constexpr std::size_t most_labels = 256;

  std::map<double, std::int64_t> labels;  ///< voxels with each of the first values met
  bool complete = true;                   ///< there are no others
  double least = 0, most = 0;
};

/// A random pack of drops.
struct PackSurvey {
  std::size_t count;
  double film;  ///< the least thickness
  int dimensions;
};

struct CaseSurvey {
  double sites = 0;
  double open_sites = 0;  ///< that are not solid geometry
  Census census;
  std::optional<Pores> pores;  ///< with geometry
  std::vector<GroupSurvey> groups;
  std::map<std::size_t, PackSurvey> packs;  ///< by their places among the initial shapes
  std::optional<FlowScale> flow;            ///< the fastest
};

/// Reads the geometry and the initial fields, so it throws an InputError if they are unusable.
CaseSurvey survey_case(const Case& settings);

/// Settings that are known to be unstable, under-resolved or without effect, each with its key.
std::vector<std::string> case_warnings(const Case& settings, const CaseSurvey& survey);

/// Two parts of those.
std::vector<std::string> film_warnings(const Case& settings, const CaseSurvey& survey);
std::vector<std::string> flow_warnings(const Case& settings, const CaseSurvey& survey);

/// The uniform forces and pressure drops that drive the fluid through the box, on a unit volume.
Vector driving_gradient(const Case& settings);

inline double relaxation_time(double viscosity) { return 3 * viscosity + 0.5; }
double mach_number(double speed);
double sphere_mass(const ParticleGroup& group, double radius);
/// The dynamic viscosity of each pure fluid.
PerColour dynamic_viscosity(const Fluid& fluid);

/// How many times something with this interval happens: at step 0, each multiple and the last step.
std::int64_t occurrences(std::int64_t steps, std::int64_t every);

}  // namespace kolloid::detail
