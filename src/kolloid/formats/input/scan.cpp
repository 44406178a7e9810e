#include "kolloid/formats/input/scan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"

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

}  // namespace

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
            for (auto at = bytes.begin(); packing.swapped && at != bytes.end(); at += width) {
              std::reverse(at, at + width);
            }
            return bytes;
          }};
}

Scan open_scan(const std::filesystem::path& file, const std::function<Index()>& raw_size) {
  using namespace std::string_view_literals;
  if (std::filesystem::is_directory(file)) return open_slices(file);
  const std::string start = read_start(file, 6);
  const std::string magic = start.substr(0, 4);
  if (magic == "II*\0"sv || magic == "MM\0*"sv || magic == "II+\0"sv || magic == "MM\0+"sv) {
    return open_tiff(file);
  }
  if (start == "\x93NUMPY") return open_npy(file);
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".npz") refuse_scan(file, "is an archive; save one array with numpy.save");
  if (is_among(extension, ".tif .tiff .npy")) {
    refuse_scan(file, fmt::format("is not a {} file; if it is raw, name it .raw",
                                  extension == ".npy" ? "NumPy" : "TIFF"));
  }
  const Index size = raw_size();
  const auto voxels = static_cast<std::uintmax_t>(Box{{}, size}.volume());
  if (bytes_in(file) != voxels) {
    refuse_scan(file,
                fmt::format("has {} bytes, but a scan of {} x {} x {} needs {}, one for each "
                            "voxel; correct domain.size or `shape`, or save it as TIFF or .npy",
                            bytes_in(file), size[0], size[1], size[2], voxels));
  }
  return open_packed(file, size, {}, {});
}

}  // namespace kolloid::detail
