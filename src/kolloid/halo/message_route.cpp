#include "kolloid/halo/message_route.hpp"

#include <mpi.h>

#include <optional>

#include "kolloid/core/device.hpp"
#include "kolloid/core/environment.hpp"

#if defined(OPEN_MPI) && defined(KOLLOID_GPU)
#include <mpi-ext.h>
#endif

namespace kolloid::detail {
namespace {

/// Absent if MPI does not say.
std::optional<bool> mpi_takes_gpu_memory() {
  // Cray's MPICH leaves it to the user.
  const std::string switched = environment("MPICH_GPU_SUPPORT_ENABLED");
#if defined(KOKKOS_ENABLE_CUDA) && defined(MPIX_CUDA_AWARE_SUPPORT)
  return MPIX_Query_cuda_support() == 1;
#elif defined(KOKKOS_ENABLE_HIP) && defined(MPIX_ROCM_AWARE_SUPPORT)
  return MPIX_Query_rocm_support() == 1;
#elif defined(KOKKOS_ENABLE_CUDA) && defined(MPIX_GPU_SUPPORT_CUDA)
  int supported = 0;
  if (switched.empty() && MPIX_GPU_query_support(MPIX_GPU_SUPPORT_CUDA, &supported) == MPI_SUCCESS)
    return supported != 0;
#endif
  return switched.empty() ? std::nullopt : std::optional(switched == "1");
}

}  // namespace

MessageRoute message_route() {
  const std::string chosen = environment_choice("KOLLOID_MPI_BUFFERS", {"device", "host"});
  const std::optional<bool> aware = on_cpu ? std::optional(true) : mpi_takes_gpu_memory();
  if (chosen == "device" && !aware.value_or(true)) {
    throw InputError(
        "the environment variable KOLLOID_MPI_BUFFERS is 'device', but this MPI says that it "
        "cannot take GPU memory; unset it, or use a GPU-aware MPI");
  }
  if (!chosen.empty()) return {chosen == "host", "KOLLOID_MPI_BUFFERS is " + chosen};
  if (on_cpu) return {false, ""};
  if (!aware) return {true, "MPI does not say that it takes GPU memory"};
  if (!*aware) return {true, "MPI cannot take GPU memory"};
#ifdef KOKKOS_ENABLE_IMPL_CUDA_MALLOC_ASYNC
  return {true, "Kokkos allocates with cudaMallocAsync, which MPI may not share between ranks"};
#else
  return {false, "MPI takes GPU memory"};
#endif
}

}  // namespace kolloid::detail
