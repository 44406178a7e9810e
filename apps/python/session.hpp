#pragma once

#include <pybind11/pybind11.h>

#include <map>
#include <memory>

#include "kolloid/job/simulation.hpp"

namespace kolloid::python {

/// A Simulation on all ranks, which starts MPI and Kokkos at first need, and calls Python's forces.
class Session {
 public:
  /// `read` gives the case, and may fail on some ranks alone.
  explicit Session(const std::function<Case()>& read,
                   const std::function<std::string(const InputError&)>& locate);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Ends all sessions, and then Kokkos and MPI.
  static void shut_down();

  /// Ctrl-C on any rank stops all of them after the same step.
  void step(std::int64_t count);
  /// force(arrays of this rank's particles, step) gives an (n, 6) array of forces and torques.
  void add_force(pybind11::function force);

  [[nodiscard]] const Simulation& simulation() const;
  [[nodiscard]] const Case& settings() const { return settings_; }
  [[nodiscard]] bool ellipsoids() const { return ellipsoids_; }

 private:
  void evaluate_forces();

  Case settings_;
  bool ellipsoids_ = false;
  std::unique_ptr<Simulation> simulation_;
  std::vector<pybind11::function> forces_;
  std::map<std::int64_t, Load> loads_;  ///< by id
};

}  // namespace kolloid::python
