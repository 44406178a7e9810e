#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

struct VoxelType {
  enum class Kind { natural, integer, real };  ///< unsigned, signed, floating
  Kind kind = Kind::natural;
  int bytes = 1;

  bool operator!=(const VoxelType& other) const {
    return kind != other.kind || bytes != other.bytes;
  }
};

/// A file of voxels. Unless it is compressed as a whole, a reading takes just the rows, strips or
/// tiles that a box touches, and keeps none.
struct Scan {
  std::string name;
  Index size{};
  VoxelType type;
  /// The voxels of a box that is not empty, in this machine's byte order.
  std::function<std::vector<std::uint8_t>(const Box&)> read;
  bool is_raw = false;

  /// Throws an InputError at a value that is not a number.
  [[nodiscard]] std::vector<double> values(const Box& box) const;
  /// Throws an InputError at a value that no byte holds.
  [[nodiscard]] std::vector<std::uint8_t> labels(const Box& box) const;
};

/// Opens any format of docs/input-files.md. The other arguments describe it if it is raw.
Scan open_scan(const std::filesystem::path& file, const std::function<Index()>& raw_size,
               RawType type = RawType::uint8, ByteOrder order = ByteOrder::little);

// What open_scan() chooses from.

/// Voxels that lie one after another in a file.
struct Packing {
  std::uintmax_t offset = 0;
  ByteOrder order = ByteOrder::little;
  bool z_fastest = false;  ///< and otherwise x
};
Scan open_packed(const std::filesystem::path& file, const Index& size, VoxelType type,
                 const Packing& packing);
/// The same for voxels in memory, with x fastest.
Scan open_held(const std::filesystem::path& file, const Index& size, VoxelType type,
               ByteOrder order, std::string bytes);
Scan open_metaimage(const std::filesystem::path& file);
Scan open_nrrd(const std::filesystem::path& file);
Scan open_vti(const std::filesystem::path& file);
Scan open_npy(const std::filesystem::path& file);
Scan open_tiff(const std::filesystem::path& file);
Scan open_slices(const std::filesystem::path& folder);

/// By a name such as uint16 or ushort.
std::optional<VoxelType> voxel_type_named(std::string_view name);
ByteOrder own_byte_order();

[[noreturn]] void refuse_scan(const std::filesystem::path& file, const std::string& problem);

}  // namespace kolloid::detail
