#include "idle_threads.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "kolloid/core/environment.hpp"

namespace kolloid::driver {

void let_idle_threads_sleep(char** argv) {
  // A binding has narrowed this thread to one core by now, and a new start would inherit that.
  for (const char* name : {"OMP_WAIT_POLICY", "GOMP_SPINCOUNT", "KMP_BLOCKTIME", "KMP_LIBRARY",
                           "OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"}) {
    if (!detail::environment(name).empty()) return;
  }
  if (detail::environment("OMP_NUM_THREADS") == "1") return;
  setenv("OMP_WAIT_POLICY", "passive", 1);
  setenv("GOMP_SPINCOUNT", "2000", 1);  // some 50 microseconds, which is what a sleep costs

  // The names differ if a loader or an emulator runs the program; then it goes on as it is.
  std::error_code failure;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", failure);
  if (!failure && self.filename() == std::filesystem::path(argv[0]).filename()) {
    execv(self.c_str(), argv);
  }
}

}  // namespace kolloid::driver
