// NumPy's .npy: a Python dictionary that describes the array, and then its values.

#include <fmt/format.h>

#include "kolloid/core/constants.hpp"
#include "kolloid/formats/input/scan.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

constexpr const char* damaged = "has a damaged header; save it again with numpy.save";

/// What follows a key of the dictionary, up to one of `ends`.
std::string_view entry(std::string_view header, std::string_view key, std::string_view ends) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) return {};
  header.remove_prefix(colon + 1);
  return trim(header.substr(0, header.find_first_of(ends)));
}

}  // namespace

Scan open_npy(const std::filesystem::path& file) {
  const std::string start = read_start(file, 1U << 16U);
  if (start.size() < 12) refuse_scan(file, damaged);
  const std::size_t first = start[6] == 1 ? 10 : 12;  // after the version and the header's length
  std::size_t length = 0;
  for (std::size_t n = first; n-- > 8;) length = length << 8U | static_cast<std::uint8_t>(start[n]);
  if (first + length > start.size()) refuse_scan(file, damaged);
  const std::string_view header = std::string_view(start).substr(first, length);

  const std::string_view type = entry(header, "descr", ",}");  // such as '<u2', in quotes
  const std::string_view order = entry(header, "fortran_order", ",}");
  if (type.empty() || (order != "True" && order != "False")) refuse_scan(file, damaged);
  if (type.size() != 5 || !is_among(type.substr(2, 2), "b1 u1 u2 u4 u8 i1 i2 i4 i8 f2 f4 f8")) {
    refuse_scan(file, fmt::format("has the type {}; save whole numbers, floats or booleans",
                                  in_quotes(type)));
  }
  const VoxelType voxel{type[2] == 'f'   ? VoxelType::Kind::real
                        : type[2] == 'i' ? VoxelType::Kind::integer
                                         : VoxelType::Kind::natural,
                        type[3] - '0'};

  const std::string_view shape = entry(header, "shape", ")");
  std::vector<int> sides;
  for (const std::string_view word : split(shape, "(, L")) {
    const auto side = parse_integer(word);
    if (!side || *side < 1 || *side > max_side)
      refuse_scan(file, "has a side of " + in_quotes(word) + "; each must be from 1 to 2^20");
    sides.push_back(static_cast<int>(*side));
  }
  if (sides.size() == 2) sides.insert(sides.begin(), 1);
  if (sides.size() != 3) {
    refuse_scan(file, fmt::format("has the shape {}), but a scan's is (nz, ny, nx); of several "
                                  "channels, save one",
                                  shape));
  }
  const ByteOrder bytes = type[1] == '>'   ? ByteOrder::big
                          : type[1] == '<' ? ByteOrder::little
                                           : own_byte_order();
  return open_packed(file, {sides[2], sides[1], sides[0]}, voxel,
                     {first + length, bytes, order == "True"});
}

}  // namespace kolloid::detail
