#include "kolloid/simulation/runtime.hpp"

#include <fmt/format.h>
#include <mpi.h>
#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <stdexcept>

#include "kolloid/core/device.hpp"
#include "kolloid/core/environment.hpp"
#include "kolloid/halo/collective.hpp"

namespace kolloid {
namespace {

/// This rank's share of the cores that the node's ranks may use, or 0 to leave it to OpenMP.
int threads_for([[maybe_unused]] MPI_Comm node) {
#ifdef __linux__
  cpu_set_t own{};
  cpu_set_t all{};
  const bool known = sched_getaffinity(0, sizeof own, &own) == 0;
  detail::check_mpi(MPI_Allreduce(&own, &all, sizeof own, MPI_BYTE, MPI_BOR, node),
                    "MPI_Allreduce");
  if (known && detail::environment("OMP_NUM_THREADS").empty() &&
      detail::environment("OMP_PROC_BIND").empty() && detail::environment("OMP_PLACES").empty()) {
    return std::clamp(CPU_COUNT(&all) / detail::size_of(node), 1, CPU_COUNT(&own));
  }
#endif
  return 0;
}

int device_for([[maybe_unused]] MPI_Comm node) {
#ifdef KOKKOS_ENABLE_CUDA
  int devices = 0;
  const cudaError_t status = cudaGetDeviceCount(&devices);
  if (status != cudaSuccess || devices == 0) {
    throw std::runtime_error(fmt::format(
        "this build needs an NVIDIA GPU and finds none ({}); run it on a GPU node, or use a build "
        "for OpenMP",
        cudaGetErrorString(status)));
  }
  return detail::rank_in(node) % devices;
#else
  return -1;
#endif
}

}  // namespace

Runtime::Runtime() {
  int running = 0;
  detail::check_mpi(MPI_Initialized(&running), "MPI_Initialized");
  if (running == 0) {
    int provided = 0;
    detail::check_mpi(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided),
                      "MPI_Init_thread");
    owns_mpi_ = true;
  }
  if (!Kokkos::is_initialized()) {
    const auto node = detail::Communicator::node(MPI_COMM_WORLD);
    detail::initialize_kokkos(threads_for(node.get()), device_for(node.get()));
    owns_kokkos_ = true;
  }
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
  if (owns_mpi_) MPI_Finalize();
}

namespace detail {

std::string kokkos_description() {
  return fmt::format("Kokkos {}.{}.{}, {}", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100,
                     KOKKOS_VERSION % 100, Space::name());
}

int concurrency() { return Space().concurrency(); }

}  // namespace detail
}  // namespace kolloid
