#pragma once

// Writing files so that a crash or a full disk leaves the old content or the new, never a part.

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace kolloid::detail {

/// Ends the name of a file until it is whole.
inline constexpr std::string_view partial_suffix = ".partial";

/// Throws a std::runtime_error that names the file, the system's reason and the cure.
[[noreturn]] void throw_write_error(const std::filesystem::path& file, int error_number);

/// A file open for writing, made if it is missing. Every failure is a throw_write_error.
class WritableFile {
 public:
  explicit WritableFile(std::filesystem::path file);
  WritableFile(const WritableFile&) = delete;
  WritableFile& operator=(const WritableFile&) = delete;
  ~WritableFile();

  /// Adds all of `bytes` at the end, or none.
  void append(std::string_view bytes);
  /// Puts `bytes` in the place of the file's last `length`, and they must be no fewer. The file
  /// grows by blanks first, so a full disk leaves its text as it was.
  void replace_end(std::size_t length, std::string_view bytes);
  /// Claims disk space for this length, so that later writes do not run out.
  void reserve(std::uint64_t length);
  void sync();

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  std::filesystem::path path_;
  int descriptor_;
};

/// The temporary name of a file that is being written. Removes the file unless it was committed.
class PartialFile {
 public:
  explicit PartialFile(const std::filesystem::path& target);
  PartialFile(const PartialFile&) = delete;
  PartialFile& operator=(const PartialFile&) = delete;
  ~PartialFile();

  /// Syncs the file to disk, and renames it over the target.
  void commit();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
};

std::filesystem::path partial_path(std::filesystem::path target);

/// Gives `file` this content, atomically.
void replace_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace kolloid::detail
