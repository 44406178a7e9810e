#include "mpi_session.hpp"

#include <mpi.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <set>

#include "kolloid/core/environment.hpp"
#include "kolloid/simulation/runtime.hpp"

namespace kolloid::driver {
namespace {

constexpr const char* temporary_base = "OMPI_MCA_orte_tmpdir_base";

/// Open MPI 4 gives all of a user's processes one temporary folder, which each removes as it ends
/// if it looks empty, even under another that is starting. A process that runs alone therefore gets
/// its own. It can then also do without the daemon that only spawning needs, at 0.1 s a run.
std::string isolate_open_mpi() {
#if defined(OPEN_MPI) && OMPI_MAJOR_VERSION < 5
  if (!launcher_rank().empty() || !detail::environment("SLURM_STEP_ID").empty()) return {};
  std::error_code ignored;
  std::filesystem::path parent = detail::environment(temporary_base);
  if (parent.empty()) parent = std::filesystem::temp_directory_path(ignored);
  std::string folder = (parent / "kolloid.XXXXXX").string();
  if (parent.empty() || mkdtemp(folder.data()) == nullptr) return {};
  setenv(temporary_base, folder.c_str(), 1);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  return folder;
#else
  return {};
#endif
}

std::set<std::string> variables_of_open_mpi() {
  std::set<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    for (const char* prefix : {"OMPI_", "ORTE_", "PMIX_"}) {
      if (text.rfind(prefix, 0) == 0) names.insert(text.substr(0, text.find('=')));
    }
  }
  return names;
}

}  // namespace

MpiSession::MpiSession() {
  const std::set<std::string> given = variables_of_open_mpi();
  const std::string given_base = detail::environment(temporary_base);
  const std::string scratch = isolate_open_mpi();
  detail::start_mpi();
  if (scratch.empty()) return;
  // One process needs that folder no longer, and may be killed before it could remove it.
  std::error_code ignored;
  std::filesystem::remove_all(scratch, ignored);
  // An mpirun that this process starts would take these to mean that it runs inside another.
  for (const std::string& name : variables_of_open_mpi()) {
    if (given.count(name) == 0) unsetenv(name.c_str());
  }
  if (!given_base.empty()) setenv(temporary_base, given_base.c_str(), 1);
}

MpiSession::~MpiSession() {
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended == 0) MPI_Finalize();
}

std::string launcher_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) return rank;
  }
  return {};
}

}  // namespace kolloid::driver
