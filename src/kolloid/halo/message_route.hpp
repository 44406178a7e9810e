#pragma once

// Whether MPI is handed the buffers in which kernels pack messages, or copies of them on the host.

#include <string>

namespace kolloid::detail {

struct MessageRoute {
  bool through_host;
  std::string reason;  ///< empty on a CPU, unless the user has chosen
};

/// Needs MPI. Throws an InputError if KOLLOID_MPI_BUFFERS asks for what MPI says it cannot do.
MessageRoute message_route();

}  // namespace kolloid::detail
