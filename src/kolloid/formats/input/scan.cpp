#include "kolloid/formats/input/scan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>
#include <memory>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/input/foreign_formats.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

using Bytes = std::vector<std::uint8_t>;

template <class T>
std::vector<double> widened(const Bytes& bytes) {
  std::vector<double> values(bytes.size() / sizeof(T));
  for (std::size_t n = 0; n < values.size(); ++n) {
    T value{};
    std::memcpy(&value, &bytes[n * sizeof(T)], sizeof(T));
    values[n] = static_cast<double>(value);
  }
  return values;
}

/// IEEE 754's binary16, from its bits.
double from_half(double word) {
  const auto bits = static_cast<int>(word);
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? INFINITY : NAN;
  return bits >> 15 == 0 ? size : -size;
}

std::vector<double> decode(const Bytes& bytes, const VoxelType& type) {
  const bool sign = type.kind == VoxelType::Kind::integer;
  if (type.kind == VoxelType::Kind::real && type.bytes > 2) {
    return type.bytes == 4 ? widened<float>(bytes) : widened<double>(bytes);
  }
  if (type.bytes == 1) return sign ? widened<std::int8_t>(bytes) : widened<std::uint8_t>(bytes);
  if (type.bytes == 4) return sign ? widened<std::int32_t>(bytes) : widened<std::uint32_t>(bytes);
  if (type.bytes == 8) return sign ? widened<std::int64_t>(bytes) : widened<std::uint64_t>(bytes);
  std::vector<double> values = sign ? widened<std::int16_t>(bytes) : widened<std::uint16_t>(bytes);
  if (type.kind == VoxelType::Kind::real) {
    std::transform(values.begin(), values.end(), values.begin(), from_half);
  }
  return values;
}

/// The box's first axis runs fastest in the file.
Bytes read_runs(const std::filesystem::path& file, const Index& size, int width,
                std::uintmax_t offset, const Box& box) {
  Bytes bytes(static_cast<std::size_t>(box.volume()) * width);
  std::ifstream stream;
  stream.rdbuf()->pubsetbuf(nullptr, 0);  // each seek would throw a buffer away
  stream.open(file, std::ios::binary);
  const int rows = box.extent(0) == size[0] ? box.extent(1) : 1;  // that are contiguous in the file
  const std::streamsize run = std::streamsize{rows} * box.extent(0) * width;
  char* next = reinterpret_cast<char*>(bytes.data());
  for (std::int64_t z = box.low[2]; z < box.high[2]; ++z) {
    for (int y = box.low[1]; y < box.high[1]; y += rows) {
      stream.seekg(static_cast<std::streamoff>(offset) +
                   ((z * size[1] + y) * size[0] + box.low[0]) * width);
      if (!stream.read(next, run)) refuse_scan(file, "cannot be read to its end; has it changed?");
      next += run;
    }
  }
  return bytes;
}

Index reversed(const Index& index) { return {index[2], index[1], index[0]}; }

/// From z fastest to x fastest.
Bytes transposed(const Bytes& bytes, const Box& box, int width) {
  Bytes turned(bytes.size());
  const std::uint8_t* next = bytes.data();
  for (int x = 0; x < box.extent(0); ++x) {
    for (int y = 0; y < box.extent(1); ++y) {
      for (std::int64_t z = 0; z < box.extent(2); ++z, next += width) {
        std::copy_n(next, width, &turned[((z * box.extent(1) + y) * box.extent(0) + x) * width]);
      }
    }
  }
  return turned;
}

std::uintmax_t bytes_in(const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(file, error);
  if (error) refuse_scan(file, "cannot be read: " + error.message());
  return bytes;
}

Bytes in_own_order(Bytes bytes, int width, ByteOrder order) {
  if (order == own_byte_order()) return bytes;
  for (auto at = bytes.begin(); at != bytes.end(); at += width) std::reverse(at, at + width);
  return bytes;
}

Scan open_raw(const std::filesystem::path& file, const std::function<Index()>& raw_size,
              RawType type, ByteOrder order) {
  const VoxelType voxel = voxel_type_named(name_of(type)).value();
  // Raw voxels may start with any bytes at all.
  const bool named_raw = lower_case(file.extension().string()) == ".raw";
  if (!named_raw && voxel.bytes > 1) refuse_foreign_scan(file);
  const Index size = [&] {
    try {
      return raw_size();
    } catch (const InputError&) {
      refuse_foreign_scan(file);
      throw;
    }
  }();
  const auto voxels = static_cast<std::uintmax_t>(Box{{}, size}.volume());
  const std::uintmax_t bytes = bytes_in(file);
  if (bytes != voxels * voxel.bytes) {
    refuse_foreign_scan(file);
    const std::uintmax_t each = bytes % voxels == 0 ? bytes / voxels : 0;
    const char* fitting = each == 1   ? "uint8"
                          : each == 2 ? "uint16"
                          : each == 4 ? "float32"
                                      : "float64";
    refuse_scan(
        file,
        fmt::format("has {} bytes, but a raw scan of {} x {} x {} needs {} as {}; {}", bytes,
                    size[0], size[1], size[2], voxels * voxel.bytes, name_of(type),
                    each == 1 || each == 2 || each == 4 || each == 8
                        ? fmt::format("that is {} for each voxel, so give its `type`, such as {}",
                                      each, fitting)
                        : "correct domain.size, `shape` or `type`"));
  }
  Scan scan = open_packed(file, size, voxel, {0, order});
  scan.is_raw = true;
  return scan;
}

}  // namespace

std::optional<VoxelType> voxel_type_named(std::string_view name) {
  using Kind = VoxelType::Kind;
  // MetaImage's `long` has four bytes.
  constexpr std::array<std::pair<std::string_view, VoxelType>, 10> types{
      {{"uint8 uchar", {Kind::natural, 1}},
       {"int8 char", {Kind::integer, 1}},
       {"uint16 ushort ushortint", {Kind::natural, 2}},
       {"int16 short shortint", {Kind::integer, 2}},
       {"uint32 uint ulong", {Kind::natural, 4}},
       {"int32 int long", {Kind::integer, 4}},
       {"uint64 ulonglong ulonglongint", {Kind::natural, 8}},
       {"int64 longlong longlongint", {Kind::integer, 8}},
       {"float32 float", {Kind::real, 4}},
       {"float64 double", {Kind::real, 8}}}};
  for (const auto& [names, type] : types) {
    if (is_among(name, names)) return type;
  }
  return std::nullopt;
}

ByteOrder own_byte_order() {
  const std::uint16_t one = 1;
  std::uint8_t first = 0;
  std::memcpy(&first, &one, 1);
  return first == 1 ? ByteOrder::little : ByteOrder::big;
}

void refuse_scan(const std::filesystem::path& file, const std::string& problem) {
  throw InputError("domain.geometry.file", file.string() + " " + problem);
}

std::vector<double> Scan::values(const Box& box) const {
  if (box.empty()) return {};
  std::vector<double> found = decode(read(box), type);
  const auto bad = std::find_if(found.begin(), found.end(), [](double v) { return std::isnan(v); });
  if (bad == found.end()) return found;
  const std::int64_t n = bad - found.begin();
  refuse_scan(name, fmt::format("has NaN at voxel ({}, {}, {}); give it a value, or crop it off",
                                box.low[0] + n % box.extent(0),
                                box.low[1] + n / box.extent(0) % box.extent(1),
                                box.low[2] + n / box.extent(0) / box.extent(1)));
}

std::vector<std::uint8_t> Scan::labels(const Box& box) const {
  if (box.empty()) return {};
  if (type.bytes == 1) return read(box);
  Bytes found;
  for (const double value : values(box)) {
    if (value < 0 || value > 255 || value != std::floor(value)) {
      refuse_scan(name, fmt::format("has the value {}, which is no byte; call `values`", value));
    }
    found.push_back(static_cast<std::uint8_t>(value));
  }
  return found;
}

Scan open_packed(const std::filesystem::path& file, const Index& size, VoxelType type,
                 const Packing& packing) {
  const double needed =
      static_cast<double>(packing.offset) + 1.0 * size[0] * size[1] * size[2] * type.bytes;
  if (static_cast<double>(bytes_in(file)) < needed) {
    refuse_scan(file,
                fmt::format("is cut short: {} x {} x {} voxels need {:.0f} bytes; export it again",
                            size[0], size[1], size[2], needed));
  }
  return {file.string(), size, type, [file, size, width = type.bytes, packing](const Box& box) {
            Bytes bytes = packing.z_fastest
                              ? transposed(read_runs(file, reversed(size), width, packing.offset,
                                                     {reversed(box.low), reversed(box.high)}),
                                           box, width)
                              : read_runs(file, size, width, packing.offset, box);
            return in_own_order(std::move(bytes), width, packing.order);
          }};
}

Scan open_held(const std::filesystem::path& file, const Index& size, VoxelType type,
               ByteOrder order, std::string bytes) {
  if (static_cast<double>(bytes.size()) != 1.0 * size[0] * size[1] * size[2] * type.bytes) {
    refuse_scan(
        file,
        fmt::format("has {} bytes of voxels, which is not what {} x {} x {} need; export it again",
                    bytes.size(), size[0], size[1], size[2]));
  }
  const auto held = std::make_shared<const std::string>(std::move(bytes));
  return {file.string(), size, type, [held, size, width = type.bytes, order](const Box& box) {
            Bytes part;
            for (std::int64_t z = box.low[2]; z < box.high[2]; ++z) {
              for (std::int64_t y = box.low[1]; y < box.high[1]; ++y) {
                const auto row = held->begin() + ((z * size[1] + y) * size[0] + box.low[0]) * width;
                part.insert(part.end(), row, row + std::int64_t{box.extent(0)} * width);
              }
            }
            return in_own_order(std::move(part), width, order);
          }};
}

Scan open_scan(const std::filesystem::path& file, const std::function<Index()>& raw_size,
               RawType type, ByteOrder order) {
  using namespace std::string_view_literals;
  if (std::filesystem::is_directory(file)) return open_slices(file);
  const std::string start = read_start(file, 256);
  const std::string magic = start.substr(0, 4);
  if (magic == "II*\0"sv || magic == "MM\0*"sv || magic == "II+\0"sv || magic == "MM\0+"sv) {
    return open_tiff(file);
  }
  if (starts_with(start, "\x93NUMPY")) return open_npy(file);
  const std::string extension = lower_case(file.extension().string());
  const auto is = [&](std::string_view mark, std::string_view endings) {
    return start.find(mark) != std::string::npos || is_among(extension, endings);
  };
  if (is("NRRD000", ".nrrd .nhdr")) return open_nrrd(file);
  if (is("NDims =", ".mhd .mha")) return open_metaimage(file);
  if (is("<VTKFile", ".vti")) return open_vti(file);
  if (extension == ".npz") refuse_scan(file, "is an archive; save one array with numpy.save");
  if (is_among(extension, ".tif .tiff .npy")) {
    refuse_scan(file, fmt::format("is not a {} file; if it is raw, name it .raw",
                                  extension == ".npy" ? "NumPy" : "TIFF"));
  }
  return open_raw(file, raw_size, type, order);
}

}  // namespace kolloid::detail
