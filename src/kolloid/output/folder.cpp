#include "kolloid/output/folder.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <thread>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/files.hpp"
#include "kolloid/output/names.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

constexpr const char* lock_name = ".kolloid.lock";

/// The name that a file will have when it is whole. MPI-IO names its own scratch files by adding to
/// the name of the file that is being written.
std::string final_name(const fs::path& file) {
  const std::string name = file.filename().string();
  return name.substr(0, name.find(partial_suffix));
}

bool is_partial(const fs::path& file) { return file.filename() != final_name(file); }

bool has_own_name(const fs::path& file) {
  const std::string name = final_name(file);
  for (const char* own : {case_name, stats_name, checkpoint_name, fluid_series_name,
                          particle_series_name, contact_series_name, report_name,
                          structure_factor_name, trajectory_name, analysis_cache_name}) {
    if (name == own) return true;
  }
  if (name == origin_name) return is_partial(file) || opens_with(file, origin_mark);
  for (const TableName& table : table_names) {
    if (name == table.file) return is_partial(file) || opens_with(file, table.header);
  }
  return step_in_name(name).has_value();
}

/// The run that held the lock may have removed its file since it was opened here.
bool still_named(const WritableFile& file, const fs::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(file.descriptor(), &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

std::vector<fs::path> inputs_of(const Case& settings) {
  std::vector<fs::path> inputs{settings.fluid.initial.file};
  if (settings.domain.geometry) inputs.emplace_back(settings.domain.geometry->file);
  for (const ParticleGroup& group : settings.particles) inputs.emplace_back(group.file);
  for (const PairPotential& pair : settings.interactions.pairs) inputs.emplace_back(pair.file);
  return inputs;
}

OutputFolder::OutputFolder(fs::path directory, StartMode mode, std::vector<fs::path> inputs)
    : directory_(std::move(directory)), inputs_(std::move(inputs)) {
  try {
    make();
    lock();
    check(mode);
  } catch (...) {
    release();
    throw;
  }
}

OutputFolder::~OutputFolder() { release(); }

void OutputFolder::make() {
  std::error_code error;
  for (fs::path level = directory_; level.has_relative_path() && !fs::exists(level, error);
       level = level.parent_path()) {
    made_.push_back(level);
  }
  fs::create_directories(directory_, error);
  if (error) throw_write_error(directory_, error.value());
  if (access(directory_.c_str(), W_OK | X_OK) != 0) throw_write_error(directory_, errno);
}

void OutputFolder::lock() {
  // The ranks of a job that was just killed can take a moment to go.
  constexpr int attempts = 20;
  constexpr std::chrono::milliseconds pause(100);
  const fs::path path = directory_ / lock_name;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    auto file = std::make_unique<WritableFile>(path);
    // Any other failure means a file system without locks, on which a run must still work.
    const bool taken = flock(file->descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (!taken && still_named(*file, path)) {
      lock_ = std::move(file);
      return;
    }
    std::this_thread::sleep_for(pause);
  }
  throw InputError(
      fmt::format("{} is in use by another run. Stop that run, or choose another folder with "
                  "--output.",
                  directory_.string()));
}

void OutputFolder::release() noexcept {
  std::error_code ignored;
  if (lock_) fs::remove(directory_ / lock_name, ignored);
  lock_.reset();
  for (const fs::path& level : made_) rmdir(level.c_str());
}

std::vector<fs::path> OutputFolder::own_files() const {
  std::vector<fs::path> files;
  for (const auto& entry : fs::directory_iterator(directory_)) {
    if (!entry.is_directory() && has_own_name(entry.path())) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<fs::path> OutputFolder::results() const {
  std::vector<fs::path> files = own_files();
  files.erase(std::remove_if(files.begin(), files.end(), is_partial), files.end());
  return files;
}

void OutputFolder::refuse_if_input(const fs::path& file) const {
  for (const fs::path& input : inputs_) {
    std::error_code missing;
    if (!fs::equivalent(file, input, missing)) continue;
    throw InputError(
        fmt::format("{} is an input of this case, and the run would remove it. Copy it out of the "
                    "folder, or choose another folder with --output.",
                    file.string()));
  }
}

void OutputFolder::check(StartMode mode) const {
  const fs::path case_file = directory_ / case_name;
  if (fs::exists(case_file) && !opens_with(case_file, case_mark)) {
    throw InputError(
        fmt::format("{} was not written by a run, and this one would replace it. Rename it, or "
                    "choose another folder with --output.",
                    case_file.string()));
  }
  if (mode == StartMode::resume) return;
  const std::vector<fs::path> files = results();
  const bool has_checkpoint = fs::exists(directory_ / checkpoint_name);
  if (mode == StartMode::restart && !has_checkpoint) {
    throw InputError(fmt::format("{} has no {} to restart from. Check --output, or start again {}.",
                                 directory_.string(), checkpoint_name,
                                 files.empty() ? "without --restart" : "with --overwrite"));
  }
  if (mode == StartMode::fresh && !files.empty()) {
    throw InputError(fmt::format(
        "{} already holds results, such as {}. Use --restart to go on from a checkpoint, "
        "--overwrite to replace them, or --output for another folder.",
        directory_.string(), files.front().filename().string()));
  }
  if (mode == StartMode::overwrite) {
    for (const fs::path& file : files) {
      if (file != case_file) refuse_if_input(file);
    }
  }
}

void OutputFolder::remove_all(const std::vector<fs::path>& files) const {
  for (const fs::path& file : files) refuse_if_input(file);
  for (const fs::path& file : files) {
    std::error_code error;
    fs::remove(file, error);
    if (error) throw_write_error(file, error.value());
  }
}

void OutputFolder::mark_unfinished() const { WritableFile(directory_ / unfinished_name).sync(); }

void OutputFolder::mark_finished() const { remove_all({directory_ / unfinished_name}); }

void OutputFolder::clear(const std::string& origin) const {
  if (!origin.empty()) replace_file(directory_ / origin_name, origin);
  // In order of name, the checkpoint and the series go before the files that they rely on.
  std::vector<fs::path> files = own_files();
  const auto stays = [&](const fs::path& file) {
    return file.filename() == case_name || (file.filename() == origin_name && !origin.empty());
  };
  files.erase(std::remove_if(files.begin(), files.end(), stays), files.end());
  remove_all(files);
}

void OutputFolder::discard_after(std::int64_t step) const {
  std::vector<fs::path> stale;
  for (const fs::path& file : own_files()) {
    if (is_partial(file) || step_in_name(file.filename().string()) > step) stale.push_back(file);
  }
  remove_all(stale);
}

}  // namespace kolloid::detail
