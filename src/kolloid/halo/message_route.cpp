#include "kolloid/halo/message_route.hpp"

#include "kolloid/core/environment.hpp"

namespace kolloid::detail {
namespace {

/// Cray's MPICH takes GPU memory only with this switch, and does not start if it then lacks its
/// library for GPUs. To any other MPI the switch means nothing, though a site may set it for all.
constexpr const char* cray_switch = "MPICH_GPU_SUPPORT_ENABLED";

bool is_crays(const GpuMessaging& gpu) {
  return gpu.mpi_library.find("CRAY MPICH") != std::string::npos;
}

/// Why a GPU's buffers must not go to MPI; empty if nothing is known against it.
std::string objection(const GpuMessaging& gpu) {
  if (is_crays(gpu) && environment(cray_switch) != "1") {
    return std::string("MPI cannot take GPU memory without ") + cray_switch + "=1";
  }
  return gpu.mpi_answer.value_or(true) ? "" : "MPI cannot take GPU memory";
}

}  // namespace

std::string MessageRoute::text() const {
  const std::string way = through_host ? "through host buffers" : "straight to MPI";
  return reason.empty() ? way : way + ", since " + reason;
}

MessageRoute message_route(const std::optional<GpuMessaging>& gpu) {
  const std::string chosen = environment_choice("KOLLOID_MPI_BUFFERS", {"device", "host"});
  const std::string against = gpu ? objection(*gpu) : "";
  if (chosen == "device" && !against.empty()) {
    throw InputError("the environment variable KOLLOID_MPI_BUFFERS is 'device', but " + against +
                     "; unset it, or use a GPU-aware MPI");
  }
  if (!chosen.empty()) return {chosen == "host", "KOLLOID_MPI_BUFFERS is " + chosen};
  if (!gpu) return {false, ""};
  if (!against.empty()) return {true, against};
  if (!gpu->mpi_answer.has_value() && !is_crays(*gpu)) {
    return {true, "MPI does not say that it takes GPU memory"};
  }
  if (!gpu->pool_allocator.empty()) {
    return {true, "Kokkos allocates with " + gpu->pool_allocator +
                      ", whose memory MPI may not share between ranks"};
  }
  return {false, "MPI takes GPU memory"};
}

}  // namespace kolloid::detail
