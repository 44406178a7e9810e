#pragma once

#include <string>

namespace kolloid::driver {

/// MPI, from its start to its end. It starts before the Runtime, so that a failure of that, such as
/// a missing GPU, is reported once.
class MpiSession {
 public:
  MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();
};

/// The rank that a launcher gave this process, told without starting MPI. Empty without a launcher.
std::string launcher_rank();

}  // namespace kolloid::driver
