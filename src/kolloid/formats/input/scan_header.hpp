#pragma once

// What the formats with a header of text share: MetaImage, NRRD and VTK's ImageData.

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/formats/input/scan.hpp"

namespace kolloid::detail {

/// Of voxels that have to be held in memory whole, and of their file.
inline constexpr std::size_t max_held_scan_bytes = std::size_t{2} << 30U;

/// The entries of a header, by their names in lower case.
class ScanHeader {
 public:
  explicit ScanHeader(std::filesystem::path file) : file_(std::move(file)) {}

  void add(std::string_view name, std::string_view value);
  [[nodiscard]] bool has(const char* name) const { return entries_.count(name) > 0; }
  /// These throw an InputError if the entry is missing, or is not of that kind.
  [[nodiscard]] const std::string& text(const char* name) const;
  [[nodiscard]] std::vector<double> numbers(const char* name) const;
  [[nodiscard]] std::int64_t whole(const char* name, std::int64_t otherwise) const;
  /// By its name in any of the formats, such as MET_USHORT, `unsigned short` or UInt16.
  [[nodiscard]] VoxelType type(const char* name) const;
  /// In lower case, or `otherwise` if it is missing.
  [[nodiscard]] std::string word(const char* name, const char* otherwise = "") const;

  /// From the voxels along two axes or three. Throws unless those of a scan with that `spacing` are
  /// cubes; it is empty if it is not known.
  [[nodiscard]] Index size(std::vector<double> sides, const std::vector<double>& spacing) const;

  [[noreturn]] void refuse(const std::string& problem) const { refuse_scan(file_, problem); }
  [[noreturn]] void refuse_entry(const char* name, const char* cure) const;

 private:
  std::filesystem::path file_;
  std::map<std::string, std::string> entries_;
};

/// The bytes of a whole file, up to the limit above.
std::string read_held(const std::filesystem::path& file);

/// Appends what a zlib or gzip stream holds, until `bytes` has at most `most`.
void append_inflated(std::string_view stream, double most, const std::filesystem::path& file,
                     std::string& bytes);

}  // namespace kolloid::detail
