#include "mpi_session.hpp"

#include <mpi.h>

#include <cstdlib>
#include <filesystem>

#include "kolloid/core/environment.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace kolloid::driver {
namespace {

/// Open MPI 4 gives all of a user's processes one temporary folder, which each removes as it ends
/// if it looks empty, even under another that is starting. A process that runs alone therefore gets
/// its own. It can then also do without the daemon that only spawning needs, at 0.1 s a run.
std::string isolate_open_mpi() {
#if defined(OPEN_MPI) && OMPI_MAJOR_VERSION < 5
  constexpr const char* base = "OMPI_MCA_orte_tmpdir_base";
  if (!launcher_rank().empty() || !detail::environment("SLURM_STEP_ID").empty()) return {};
  std::error_code ignored;
  std::filesystem::path parent = detail::environment(base);
  if (parent.empty()) parent = std::filesystem::temp_directory_path(ignored);
  std::string folder = (parent / "kolloid.XXXXXX").string();
  if (parent.empty() || mkdtemp(folder.data()) == nullptr) return {};
  setenv(base, folder.c_str(), 1);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  return folder;
#else
  return {};
#endif
}

}  // namespace

MpiSession::MpiSession() : scratch_(isolate_open_mpi()) { detail::start_mpi(); }

MpiSession::~MpiSession() {
  MPI_Finalize();
  std::error_code ignored;
  if (!scratch_.empty()) std::filesystem::remove_all(scratch_, ignored);
}

std::string launcher_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) return rank;
  }
  return {};
}

}  // namespace kolloid::driver
