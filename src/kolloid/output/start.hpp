#pragma once

#include <mpi.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/case/restart.hpp"
#include "kolloid/output/folder.hpp"
#include "kolloid/simulation/saved_state.hpp"

namespace kolloid::detail {

/// How a run begins: it claims its folder, and finds the state to go on from. That changes nothing
/// in the folder. Its functions are collective.
class Start {
 public:
  /// `case_file` is what `settings` was read from. `source` is the run to go on from, if any.
  Start(const Case& settings, const std::filesystem::path& case_file, StartMode mode,
        std::filesystem::path source, MPI_Comm communicator);

  /// Never `resume`.
  [[nodiscard]] StartMode mode() const { return mode_; }
  /// If the mode is `finished`, where that run ended, and whether it was steady there.
  [[nodiscard]] std::int64_t finished_step() const { return finished_step_; }
  [[nodiscard]] bool finished_steady() const { return finished_steady_; }

  /// The state of the folder's checkpoint or of the source, once it is known to be whole and to
  /// suit the case. Absent for a start at step 0.
  [[nodiscard]] std::optional<SavedState> load_state();

  // On rank 0 alone.
  [[nodiscard]] const OutputFolder& folder() const { return folder_.value(); }
  [[nodiscard]] const CaseKeys& checksums() const { return checksums_; }
  /// The text of origin.yaml, once a source has been loaded.
  [[nodiscard]] const std::string& origin() const { return origin_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  [[nodiscard]] StartMode choose_mode();
  void accept_source(const std::filesystem::path& file, std::int64_t step);

  const Case& settings_;
  std::filesystem::path directory_, source_;
  StartMode mode_;
  MPI_Comm communicator_;
  std::int64_t finished_step_ = 0;  ///< of a run that --resume must not go back on
  bool finished_steady_ = false;
  std::optional<OutputFolder> folder_;
  CaseKeys checksums_, keys_;
  std::string origin_;
  std::vector<std::string> warnings_;
};

}  // namespace kolloid::detail
