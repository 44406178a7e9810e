#pragma once

#include <pybind11/pybind11.h>

#include <map>
#include <memory>

#include "process.hpp"
#include "request.hpp"

namespace kolloid::python {

/// A Simulation for Python. It keeps no Python object, so it hides no cycle from the collector.
class Session {
 public:
  Session(const Request& request, std::optional<int> communicator);
  /// From a checkpoint.
  Session(const std::string& source, const std::vector<std::string>& overrides,
          std::optional<int> communicator);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Ctrl-C on any rank stops all of them after the same step. Unless they are None,
  /// loads(this rank's particles, step) gives an (n, 6) array of forces and torques before each
  /// step, and progress(JobProgress) is called about ten times a second.
  void step(std::int64_t count, const pybind11::object& loads, const pybind11::object& progress);

  void set(const std::vector<std::string>& overrides);
  void save(const std::string& file);
  void write_snapshot(const std::string& folder, bool overwrite);
  void close();

  [[nodiscard]] pybind11::dict fields(bool local);
  [[nodiscard]] pybind11::dict particles(bool local);
  [[nodiscard]] std::map<std::string, double> statistics();

  // Any thread may ask for these, also during a step.
  [[nodiscard]] std::int64_t current_step() const { return step_; }
  [[nodiscard]] bool is_open() const { return slot_->has_value(); }
  [[nodiscard]] bool has_blown_up() const { return blown_up_; }
  [[nodiscard]] const Box& local_box() const { return box_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int ranks() const { return rank_count_; }
  /// As YAML, without its lists of particles.
  [[nodiscard]] const std::string& case_text() const { return case_text_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void join(std::optional<int> communicator, const std::string& call);
  [[nodiscard]] Simulation& simulation() const;
  /// Runs `work` on all ranks, without Python's lock.
  void collective(const std::string& call, const std::function<void(Simulation&)>& work);
  void require_between_steps(const char* call) const;
  void note_case();
  void evaluate(const pybind11::object& loads);

  std::shared_ptr<Slot> slot_ = make_slot();
  Ranks* ranks_ = nullptr;
  int rank_ = 0, rank_count_ = 1;
  std::int64_t step_ = 0;
  bool blown_up_ = false, stepping_ = false, ellipsoids_ = false, takes_loads_ = false;
  Box box_;
  std::string case_text_;
  std::vector<std::string> warnings_;
  std::map<std::int64_t, Load> loads_;  ///< by id
};

}  // namespace kolloid::python
