#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "kolloid/case/restart.hpp"
#include "kolloid/simulation/engine.hpp"

namespace kolloid::detail {

class Hdf5Reader;

/// The file itself, or the checkpoint of a results folder. Throws an InputError if there is none.
std::filesystem::path find_checkpoint(const std::filesystem::path& source);

/// Whether the file opens as a checkpoint, of any version.
bool is_checkpoint(const std::filesystem::path& file);

/// The keys of the case that wrote it, as compared_keys() gave them. Needs no other rank.
CaseKeys read_checkpoint_keys(const std::filesystem::path& file);

/// A checkpoint that all ranks have open. Whatever is wrong with it is an InputError on all of
/// them.
class Checkpoint {
 public:
  /// Collective.
  Checkpoint(const std::filesystem::path& file, MPI_Comm communicator);

  [[nodiscard]] std::int64_t step() const { return shared_.step; }

  /// Collective. The case that wrote it, whose inputs read from the checkpoint, but for
  /// its initial fields. Absent before
  /// version 3.
  [[nodiscard]] std::optional<Case> stored_case() const;

  /// Collective. Each dataset must have the shape that the case gives it, and the checksum that it
  /// was written with.
  void verify(const Case& settings) const;

  /// Collective. Verifies it, and gives its state, which keeps the file open.
  [[nodiscard]] SavedState state(const Case& settings) const;

 private:
  std::shared_ptr<const Hdf5Reader> file_;
  MPI_Comm communicator_;
  std::int64_t version_ = 0;
  SharedState shared_;
};

}  // namespace kolloid::detail
