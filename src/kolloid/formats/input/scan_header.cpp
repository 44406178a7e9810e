#include "kolloid/formats/input/scan_header.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "kolloid/core/constants.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

[[noreturn]] void refuse_to_hold(const std::filesystem::path& file) {
  refuse_scan(file,
              "would have to be held whole, and is over the limit of 2 GiB for that; save it as "
              ".npy, or as .mhd without compression");
}

}  // namespace

void ScanHeader::add(std::string_view name, std::string_view value) {
  if (!entries_.emplace(lower_case(trim(name)), trim(value)).second)
    refuse(fmt::format("has {} twice in its header; keep one", in_quotes(trim(name))));
}

const std::string& ScanHeader::text(const char* name) const {
  if (!has(name)) refuse(fmt::format("has no `{}` in its header; export it again", name));
  return entries_.at(name);
}

void ScanHeader::refuse_entry(const char* name, const char* cure) const {
  refuse(fmt::format("has {} for `{}`; {}", in_quotes(text(name)), name, cure));
}

std::vector<double> ScanHeader::numbers(const char* name) const {
  std::vector<double> found;
  for (const std::string_view cell : split(text(name), " \t\n,()")) {
    const auto number = parse_real(cell);
    if (!number) refuse_entry(name, "it must be numbers");
    found.push_back(*number);
  }
  return found;
}

std::int64_t ScanHeader::whole(const char* name, std::int64_t otherwise) const {
  const auto number = has(name) ? parse_integer(text(name)) : otherwise;
  if (!number) refuse_entry(name, "it must be a whole number");
  return *number;
}

std::string ScanHeader::word(const char* name, const char* otherwise) const {
  return has(name) ? lower_case(text(name)) : otherwise;
}

VoxelType ScanHeader::type(const char* name) const {
  std::string plain = replace_all(lower_case(text(name)), "unsigned", "u");
  for (const char* part : {"met_", "signed", "_t", "_", " "}) plain = replace_all(plain, part, "");
  if (const auto found = voxel_type_named(plain)) return *found;
  refuse_entry(name, "save whole numbers or floats");
}

Index ScanHeader::size(std::vector<double> sides, const std::vector<double>& spacing) const {
  if (sides.size() == 2) sides.push_back(1);
  if (sides.size() != 3)
    refuse(fmt::format("has {} axes, but a scan has two or three; of several channels, save one",
                       sides.size()));
  Index found{};
  double least = HUGE_VAL;
  double most = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double side = sides[axis];
    if (side < 1 || side > max_side || side != std::floor(side))
      refuse(fmt::format("has a side of {}; each must be from 1 to 2^20", side));
    found[axis] = static_cast<int>(side);
    if (side == 1 || axis >= spacing.size()) continue;
    least = std::min(least, std::abs(spacing[axis]));
    most = std::max(most, std::abs(spacing[axis]));
  }
  if (most > 1.01 * least) {
    refuse(
        fmt::format("has voxels with sides from {:g} to {:g}, but sites are cubes; resample it, or "
                    "make the spacings in its header equal",
                    least, most));
  }
  return found;
}

std::string read_held(const std::filesystem::path& file) {
  if (std::error_code missing;
      std::filesystem::file_size(file, missing) > max_held_scan_bytes && !missing)
    refuse_to_hold(file);
  return read_start(file, max_held_scan_bytes);
}

void append_inflated(std::string_view stream, double most, const std::filesystem::path& file,
                     std::string& bytes) {
  if (most > static_cast<double>(max_held_scan_bytes)) refuse_to_hold(file);
  z_stream state{};
  constexpr int either_wrapping = 15 + 32;
  if (inflateInit2(&state, either_wrapping) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&state, inflateEnd);
  state.next_in = reinterpret_cast<const Bytef*>(stream.data());
  state.avail_in = static_cast<uInt>(stream.size());
  std::array<char, 1U << 14U> piece{};
  for (int status = Z_OK; status != Z_STREAM_END;) {
    state.next_out = reinterpret_cast<Bytef*>(piece.data());
    state.avail_out = piece.size();
    status = inflate(&state, Z_NO_FLUSH);
    bytes.append(piece.data(), piece.size() - state.avail_out);
    if ((status != Z_OK && status != Z_STREAM_END) || static_cast<double>(bytes.size()) > most)
      refuse_scan(file,
                  "has compressed voxels that are damaged, or that its header does not describe; "
                  "export it again");
  }
}

}  // namespace kolloid::detail
