#include "kolloid/simulation/noise_salt.hpp"

#include "kolloid/core/checksum.hpp"
#include "kolloid/halo/collective.hpp"

namespace kolloid::detail {

void NoiseSalt::add(const Box& box, const Fields& fields) {
  if (!settings_.fluid.initial.fields || box.empty()) return;
  const Index& size = settings_.domain.size;
  sum_ += box_checksum(fields.density, box, size) + box_checksum(fields.velocity, box, size, 3);
  if (!fields.phase.empty()) sum_ += box_checksum(fields.phase, box, size);
}

std::uint64_t NoiseSalt::total(MPI_Comm communicator) const {
  std::uint64_t sum = sum_;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, communicator),
            "MPI_Allreduce");
  std::uint64_t count = 0;
  for (const ParticleGroup& group : settings_.particles) {
    if (group.file.empty()) continue;
    for (const ListedParticle& one : group.list)
      sum += checksum(one.position.data(), 3, 3 * count++);
  }
  return sum;
}

}  // namespace kolloid::detail
