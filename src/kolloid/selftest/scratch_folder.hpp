#pragma once

#include <mpi.h>

#include <filesystem>

namespace kolloid::detail::selftest {

/// A new folder that all ranks share, and that is removed with what it holds.
class ScratchFolder {
 public:
  /// Collective. Throws an InputError if rank 0 cannot make it, or another rank cannot see it.
  ScratchFolder(const std::filesystem::path& parent, MPI_Comm communicator);

  [[nodiscard]] const std::filesystem::path& path() const { return folder_.path; }

 private:
  /// A member of its own, so that the folder goes if the constructor throws too.
  struct Folder {
    std::filesystem::path path;
    bool made_here = false;

    Folder() = default;
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();
  } folder_;
};

}  // namespace kolloid::detail::selftest
