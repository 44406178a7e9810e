#include "kolloid/formats/input/voxel_file.hpp"

#include <fmt/format.h>

#include <fstream>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

std::vector<std::uint8_t> read_raw(const std::filesystem::path& file, const Index& size,
                                   const Box& box) {
  std::vector<std::uint8_t> labels(static_cast<std::size_t>(box.volume()));
  if (box.empty()) return labels;
  std::ifstream stream;
  stream.rdbuf()->pubsetbuf(nullptr, 0);  // each seek would throw a buffer away
  stream.open(file, std::ios::binary);
  const int rows = box.extent(0) == size[0] ? box.extent(1) : 1;  // that are contiguous in the file
  const std::streamsize run = std::streamsize{rows} * box.extent(0);
  char* next = reinterpret_cast<char*>(labels.data());
  for (std::int64_t z = box.low[2]; z < box.high[2]; ++z) {
    for (int y = box.low[1]; y < box.high[1]; y += rows) {
      stream.seekg((z * size[1] + y) * size[0] + box.low[0]);
      if (!stream.read(next, run)) {
        throw InputError(
            "domain.geometry.file",
            fmt::format("cannot read slice {} of {}; has it changed?", z, file.string()));
      }
      next += run;
    }
  }
  return labels;
}

}  // namespace

LabelReader open_voxels(const std::filesystem::path& file, const Index& size) {
  using namespace std::string_view_literals;
  const std::string magic = read_start(file, 4);
  if (magic == "II*\0"sv || magic == "MM\0*"sv || magic == "II+\0"sv || magic == "MM\0+"sv) {
    return open_tiff_stack(file, size);
  }
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".tif" || extension == ".tiff") {
    throw InputError(file.string() + " is not a TIFF file; if it is raw, name it .raw");
  }
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(file, error);
  if (error) throw InputError(fmt::format("cannot read {}: {}", file.string(), error.message()));
  const auto sites = static_cast<std::uintmax_t>(Box{{}, size}.volume());
  if (bytes != sites) {
    throw InputError(fmt::format(
        "{} has {} bytes, but a domain of {} x {} x {} needs {}, one for each site; correct "
        "domain.size, or save the voxels as 8-bit without a header",
        file.string(), bytes, size[0], size[1], size[2], sites));
  }
  return [file, size](const Box& box) { return read_raw(file, size, box); };
}

}  // namespace kolloid::detail
