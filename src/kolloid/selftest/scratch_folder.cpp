#include "kolloid/selftest/scratch_folder.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdlib>
#include <string>
#include <system_error>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/on_root.hpp"

namespace kolloid::detail::selftest {

ScratchFolder::ScratchFolder(const std::filesystem::path& parent, MPI_Comm communicator) {
  const auto refusal = [&](const std::string& reason) {
    return InputError(
        fmt::format("cannot write a checkpoint in {}: {}. Name a folder that every "
                    "node may write to, with --directory.",
                    parent.string(), reason));
  };
  std::string name = "kolloid-selftest.XXXXXX";
  on_root(communicator, [&] {
    std::string made = (parent / name).string();
    if (mkdtemp(made.data()) == nullptr) throw refusal(std::generic_category().message(errno));
    folder_.path = made;
    folder_.made_here = true;
    name = folder_.path.filename().string();
  });
  check_mpi(MPI_Bcast(name.data(), static_cast<int>(name.size()), MPI_CHAR, 0, communicator),
            "MPI_Bcast");
  folder_.path = parent / name;
  all_or_none(communicator, [&] {
    std::error_code ignored;
    if (std::filesystem::is_directory(folder_.path, ignored)) return;
    throw refusal(fmt::format("rank {} does not see what rank 0 writes", rank_in(communicator)));
  });
}

ScratchFolder::Folder::~Folder() {
  std::error_code ignored;
  if (made_here) std::filesystem::remove_all(path, ignored);
}

}  // namespace kolloid::detail::selftest
