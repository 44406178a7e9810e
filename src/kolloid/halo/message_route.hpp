#pragma once

// Whether MPI is handed the buffers in which kernels pack messages, or copies of them on the host.

#include <optional>
#include <string>

namespace kolloid::detail {

struct MessageRoute {
  bool through_host;
  std::string reason;  ///< empty on a CPU, unless the user has chosen

  /// Such as "straight to MPI, since MPI takes GPU memory".
  [[nodiscard]] std::string text() const;
};

/// What decides the route in a build for a GPU, apart from the environment.
struct GpuMessaging {
  std::string mpi_library;         ///< its name and version
  std::optional<bool> mpi_answer;  ///< whether it takes GPU memory; absent if it cannot be asked
  std::string pool_allocator;      ///< such as cudaMallocAsync, if Kokkos allocates with one
};

/// Needs MPI. Absent in a build for CPUs.
std::optional<GpuMessaging> gpu_messaging();

/// Throws an InputError if KOLLOID_MPI_BUFFERS asks for what MPI cannot do.
MessageRoute message_route(const std::optional<GpuMessaging>& gpu = gpu_messaging());

}  // namespace kolloid::detail
