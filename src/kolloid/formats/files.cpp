#include "kolloid/formats/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

const char* cure_for(int error_number) {
  switch (error_number) {
    case ENOSPC:
    case EDQUOT:
      return "Free some space, or choose another folder with --output.";
    case EFBIG:
      return "Raise the limit on a file's size (ulimit -f), or choose another file system.";
    default:
      return "Choose a folder that you may write to, with --output.";
  }
}

/// If it fails, errno says why.
bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

/// Makes a rename last through a power cut. Some file systems cannot, which is no reason to stop.
void sync_directory_of(const fs::path& file) {
  const int directory = open(fs::absolute(file).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
  if (directory < 0) return;
  fsync(directory);
  close(directory);
}

}  // namespace

void throw_write_error(const fs::path& file, int error_number) {
  const fs::path named =
      file.extension() == partial_suffix ? file.parent_path() / file.stem() : file;
  throw std::runtime_error(fmt::format("cannot write {}: {}. {}", named.string(),
                                       std::generic_category().message(error_number),
                                       cure_for(error_number)));
}

WritableFile::WritableFile(fs::path file)
    : path_(std::move(file)),
      descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw_write_error(path_, errno);
}

WritableFile::~WritableFile() { close(descriptor_); }

void WritableFile::append(std::string_view bytes) {
  const off_t length = lseek(descriptor_, 0, SEEK_END);
  if (length < 0) throw_write_error(path_, errno);
  if (write_all(descriptor_, bytes)) return;
  const int cause = errno;
  throw_write_error(path_, ftruncate(descriptor_, length) == 0 ? cause : errno);
}

void WritableFile::replace_end(std::size_t length, std::string_view bytes) {
  append(std::string(bytes.size() - length, ' '));
  if (lseek(descriptor_, -static_cast<off_t>(bytes.size()), SEEK_END) < 0 ||
      !write_all(descriptor_, bytes))
    throw_write_error(path_, errno);
}

void WritableFile::reserve(std::uint64_t length) {
#ifdef __linux__
  // Not posix_fallocate, which writes every block where the file system cannot reserve.
  int status = 0;
  do {
    status = fallocate(descriptor_, 0, 0, static_cast<off_t>(length));
  } while (status != 0 && errno == EINTR);
  if (status == 0) return;
  if (errno != EOPNOTSUPP && errno != ENOSYS) throw_write_error(path_, errno);
#endif
  std::error_code unknown;
  const fs::space_info space = fs::space(path_, unknown);
  if (!unknown && space.capacity > 0 && space.available < length) throw_write_error(path_, ENOSPC);
  if (ftruncate(descriptor_, static_cast<off_t>(length)) != 0) throw_write_error(path_, errno);
}

void WritableFile::sync() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw_write_error(path_, errno);
}

fs::path partial_path(fs::path target) { return target += partial_suffix; }

PartialFile::PartialFile(const fs::path& target) : target_(target), path_(partial_path(target)) {
  unlink(path_.c_str());
}

PartialFile::~PartialFile() {
  if (!path_.empty()) unlink(path_.c_str());
}

void PartialFile::commit() {
  WritableFile(path_).sync();
  std::error_code error;
  fs::rename(path_, target_, error);
  if (error) throw_write_error(target_, error.value());
  path_.clear();
  sync_directory_of(target_);
}

void replace_file(const fs::path& file, std::string_view bytes) {
  PartialFile partial(file);
  WritableFile(partial.path()).append(bytes);
  partial.commit();
}

}  // namespace kolloid::detail
