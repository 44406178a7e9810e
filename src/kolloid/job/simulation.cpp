#include "kolloid/job/simulation.hpp"

#include <stdexcept>
#include <utility>

#include "kolloid/simulation/engine.hpp"

namespace kolloid {

Simulation::Simulation(const Case& settings, MPI_Comm communicator)
    : engine_(detail::make_engine(settings, communicator)), size_(settings.domain.size) {}

Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::step(std::int64_t count) {
  if (count < 0) throw std::invalid_argument("Simulation::step: the count is negative");
  for (std::int64_t n = 0; n < count; ++n) engine_->step();
}

std::int64_t Simulation::current_step() const { return engine_->current_step(); }

Box Simulation::local_box() const { return engine_->local_box(); }

Fields Simulation::fields(const Box& part) const { return engine_->fields(part); }

std::vector<Particle> Simulation::particles() const {
  std::vector<Particle> particles;
  for (const detail::Body& body : engine_->particles()) {
    particles.push_back(detail::to_particle(body, size_));
  }
  return particles;
}

Statistics Simulation::statistics() const { return engine_->statistics(); }

void Simulation::add_particle_force(ParticleForce force) {
  engine_->add_particle_force(std::move(force));
}

const std::vector<std::string>& Simulation::warnings() const { return engine_->warnings(); }

}  // namespace kolloid
