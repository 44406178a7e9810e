#include "kolloid/job/simulation.hpp"

#include <fmt/format.h>

#include <map>
#include <stdexcept>
#include <utility>

#include "kolloid/case/edit.hpp"
#include "kolloid/formats/on_root.hpp"
#include "kolloid/job/case_source.hpp"
#include "kolloid/job/held_state.hpp"
#include "kolloid/job/same_case.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/output/checkpoint_writer.hpp"
#include "kolloid/output/snapshot_folder.hpp"
#include "kolloid/simulation/plan.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace kolloid {

using namespace detail;
namespace fs = std::filesystem;

namespace {

/// All that is left of them is in the state, and their file or array can go.
void forget_initial_fields(Case& settings) {
  settings.fluid.initial.fields = nullptr;
  settings.fluid.initial.file.clear();
  settings.fluid.initial.red.reset();
}

/// Collective. The case with these overrides, once it is known to suit the state and the ranks.
Case changed(const Case& settings, const std::vector<std::string>& overrides,
             const std::string& source, MPI_Comm communicator) {
  Case fresh;
  all_or_none(communicator, [&] {
    fresh = edited(settings, overrides, source);
    if (const std::vector<std::string> keys = keys_for_a_job(fresh); !keys.empty()) {
      throw InputError(keys[0],
                       "has no effect on a Simulation, which steps and writes only when told to");
    }
    plan_ranks(fresh, size_of(communicator));
  });
  require_same_on_all_ranks(fresh, communicator);
  return fresh;
}

}  // namespace

struct Simulation::Parts {
  Communicator communicator;
  Case settings;
  std::unique_ptr<Engine> running{};
  std::vector<ParticleForce> forces{};
  std::vector<std::string> warnings{};
  std::optional<CaseKeys> known_checksums{};
  std::map<fs::path, SnapshotFolder> folders{};

  Parts(MPI_Comm parent, Case given)
      : communicator(Communicator::duplicate(parent)), settings(std::move(given)) {}

  [[nodiscard]] Engine& engine() const {
    if (!running)
      throw std::logic_error("the simulation was lost when set() failed; load it again");
    return *running;
  }

  void start(const Case& values, const SavedState* saved) {
    running = make_engine(values, communicator.get(), saved);
    for (const ParticleForce& force : forces) running->add_particle_force(force);
  }

  /// Collective. Of the inputs, on rank 0.
  const CaseKeys& checksums() {
    if (known_checksums) return *known_checksums;
    CaseKeys found;
    on_root(communicator.get(), [&] { found = input_checksums(settings); });
    return known_checksums.emplace(std::move(found));
  }
};

Simulation::Simulation(const Case& settings, MPI_Comm communicator) {
  require_runtime();
  all_or_none(communicator, [&] { validate(settings); });
  parts_ = std::make_unique<Parts>(communicator, as_simulated(settings));
  require_same_on_all_ranks(parts_->settings, communicator);
  parts_->start(parts_->settings, nullptr);
  parts_->warnings = parts_->engine().warnings();
  forget_initial_fields(parts_->settings);
}

Simulation::Simulation(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::step(std::int64_t count) {
  if (count < 0) throw std::invalid_argument("Simulation::step: the count is negative");
  for (std::int64_t n = 0; n < count; ++n) parts_->engine().step();
}

std::int64_t Simulation::current_step() const { return parts_->engine().current_step(); }

Box Simulation::local_box() const { return parts_->engine().local_box(); }

Fields Simulation::fields(const Box& part) const { return parts_->engine().fields(part); }

std::vector<Particle> Simulation::particles() const {
  std::vector<Particle> particles;
  for (const Body& body : parts_->engine().particles()) {
    particles.push_back(to_particle(body, settings().domain.size));
  }
  return particles;
}

Statistics Simulation::statistics() const { return parts_->engine().statistics(); }

void Simulation::add_particle_force(ParticleForce force) {
  parts_->engine().add_particle_force(force);
  parts_->forces.push_back(std::move(force));
}

const std::vector<std::string>& Simulation::warnings() const { return parts_->warnings; }

const Case& Simulation::settings() const { return parts_->settings; }

bool Simulation::has_blown_up() const { return parts_->engine().has_blown_up(); }

void Simulation::set(const std::vector<std::string>& overrides) {
  MPI_Comm communicator = parts_->communicator.get();
  Case fresh = changed(settings(), overrides, "the running simulation", communicator);
  const SavedState state = hold_state(parts_->engine(), settings(), communicator);
  parts_->running.reset();  // since two lattices might not fit
  try {
    parts_->start(fresh, &state);
  } catch (const InputError&) {
    parts_->start(settings(), &state);
    throw;
  }
  parts_->settings = std::move(fresh);
  parts_->known_checksums.reset();
}

void Simulation::save(const fs::path& file) const {
  on_root(parts_->communicator.get(), [&] {
    if (!fs::is_directory(fs::absolute(file).parent_path())) {
      throw InputError(
          fmt::format("{} is not a folder. Make it first.", file.parent_path().string()));
    }
    if (!fs::exists(file) || is_checkpoint(file)) return;
    throw InputError(fmt::format("{} exists, and is no checkpoint. Choose the name of a new file.",
                                 file.string()));
  });
  CheckpointWriter(parts_->engine(), settings(), compared_keys(settings(), parts_->checksums()))
      .write(file);
}

Simulation Simulation::load(const fs::path& source, MPI_Comm communicator,
                            const std::vector<std::string>& overrides) {
  require_runtime();
  fs::path file;
  all_or_none(communicator, [&] { file = find_checkpoint(source); });
  const Checkpoint checkpoint(file, communicator);
  std::optional<Case> stored = checkpoint.stored_case();
  if (!stored) all_or_none(communicator, [&] { stored = case_beside(file); });
  forget_initial_fields(stored.value());
  const SavedState state = checkpoint.state(stored.value());
  auto parts = std::make_unique<Parts>(
      communicator, changed(as_simulated(stored.value()), overrides, file.string(), communicator));
  parts->start(parts->settings, &state);
  return Simulation(std::move(parts));
}

void Simulation::write_snapshot(const fs::path& folder, bool overwrite) {
  if (folder.empty()) throw InputError("The folder's name is empty. Name a folder.");
  const fs::path whole = fs::absolute(folder).lexically_normal();
  parts_->folders.try_emplace(whole, whole)
      .first->second.add(parts_->engine(), settings(), parts_->checksums(), overwrite);
}

}  // namespace kolloid
