// VTK's ImageData (.vti), which ParaView and pyvista write. With raw voxels appended it is not XML,
// so a library for that cannot read it.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "kolloid/formats/input/scan_header.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

struct Tag {
  std::string_view name;
  ScanHeader attributes;
  std::string_view content;  ///< up to the next tag, or for appended data to the file's end
};

/// The opening tags, in order.
std::vector<Tag> tags_of(std::string_view bytes, const fs::path& file) {
  constexpr std::size_t most = 10000;
  std::vector<Tag> tags;
  for (auto at = bytes.find('<'); at != std::string_view::npos; at = bytes.find('<')) {
    const std::size_t end = bytes.find(bytes.substr(at, 4) == "<!--" ? "-->" : ">", at);
    if (end == std::string_view::npos || tags.size() == most)
      refuse_scan(file, "is cut short, or has over 10,000 tags; export it again");
    std::string_view inside = bytes.substr(at + 1, end - at - 1);
    bytes.remove_prefix(end + 1);
    if (inside.find_first_of("/?!") == 0) continue;
    Tag tag{inside.substr(0, inside.find_first_of(" \t\r\n/")), ScanHeader(file), bytes};
    inside.remove_prefix(tag.name.size());
    for (auto open = inside.find_first_of("\"'"); open != std::string_view::npos;
         open = inside.find_first_of("\"'")) {
      const std::size_t close = std::min(inside.find(inside[open], open + 1), inside.size() - 1);
      const auto name = split(inside.substr(0, open), " \t\r\n=");
      if (!name.empty()) tag.attributes.add(name.back(), inside.substr(open + 1, close - open - 1));
      inside.remove_prefix(close + 1);
    }
    const bool appended = tag.name == "AppendedData";
    if (!appended) tag.content = bytes.substr(0, bytes.find('<'));
    tags.push_back(std::move(tag));
    if (appended) break;
  }
  return tags;
}

/// VTK pads each of its pieces, so a `=` need not be the end.
std::string from_base64(std::string_view text) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values{};
  values.fill(-1);
  for (std::size_t n = 0; n < digits.size(); ++n)
    values[static_cast<std::uint8_t>(digits[n])] = static_cast<int>(n);
  std::string bytes;
  unsigned word = 0;
  unsigned bits = 0;
  for (const char c : text.substr(0, text.find('<'))) {
    const int value = values[static_cast<std::uint8_t>(c)];
    if (c == '=') bits = 0;
    if (value < 0) continue;
    word = word << 6U | static_cast<unsigned>(value);
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    bytes += static_cast<char>(word >> bits & 255U);
  }
  return bytes;
}

/// Binary data is a count of bytes and those bytes; or if it is compressed, a count of blocks, two
/// sizes that they had, the size of each, and the blocks.
std::string unpack(std::string_view data, const ScanHeader& root, ByteOrder order, double needed,
                   const fs::path& file) {
  const auto take = [&](std::uint64_t count) {
    if (count > data.size()) root.refuse("is cut short; export it again");
    const std::string_view taken = data.substr(0, count);
    data.remove_prefix(count);
    return taken;
  };
  const std::size_t width = root.word("header_type") == "uint64" ? 8 : 4;
  const auto take_count = [&] {
    const std::string_view word = take(width);
    std::uint64_t count = 0;
    for (std::size_t n = 0; n < width; ++n)
      count = count << 8U |
              static_cast<std::uint8_t>(word[order == ByteOrder::big ? n : width - 1 - n]);
    return count;
  };
  const std::uint64_t count = take_count();
  if (root.word("compressor").empty()) return std::string(take(count));
  if (root.word("compressor") != "vtkzlibdatacompressor")
    root.refuse_entry("compressor", "save it with ZLib, or without compression");
  take(2 * width);
  std::vector<std::uint64_t> blocks;
  while (blocks.size() < count) blocks.push_back(take_count());
  std::string bytes;
  for (const std::uint64_t block : blocks) append_inflated(take(block), needed, file, bytes);
  return bytes;
}

/// As doubles, in this machine's byte order.
std::string from_text(std::string_view text, const ScanHeader& array) {
  std::string bytes;
  constexpr std::string_view blanks = " \t\r\n";
  for (auto at = text.find_first_not_of(blanks); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(blanks, at);
    const auto value = parse_real(text.substr(at, end - at));
    if (!value)
      array.refuse(fmt::format("has the voxel {}, which is not a finite number",
                               in_quotes(text.substr(at, end - at))));
    bytes.resize(bytes.size() + sizeof(double));
    std::memcpy(&bytes[bytes.size() - sizeof(double)], &*value, sizeof(double));
    at = text.find_first_not_of(blanks, end);
  }
  return bytes;
}

struct Chosen {
  const Tag* array;
  bool on_cells;
};

/// The only array on points or cells, or else the only one that is marked as their scalars.
Chosen choose_array(const std::vector<Tag>& tags, const fs::path& file) {
  std::vector<Chosen> all;
  std::vector<Chosen> marked;
  std::vector<std::string> names;
  const Tag* section = nullptr;
  for (const Tag& tag : tags) {
    if (is_among(tag.name, "PointData CellData")) section = &tag;
    if (tag.name == "FieldData") section = nullptr;
    if (tag.name != "DataArray" || section == nullptr) continue;
    all.push_back({&tag, section->name == "CellData"});
    names.push_back(in_quotes(tag.attributes.word("name")));
    if (section->attributes.word("scalars", "<none>") == tag.attributes.word("name"))
      marked.push_back(all.back());
  }
  if (all.size() == 1 || marked.size() == 1) return all.size() == 1 ? all[0] : marked[0];
  refuse_scan(file, fmt::format("has {} arrays{}{}; save just the one with the voxels", all.size(),
                                all.empty() ? "" : ": ", join(names)));
}

}  // namespace

Scan open_vti(const fs::path& file) {
  const std::string bytes = read_held(file);
  const std::vector<Tag> tags = tags_of(bytes, file);
  const auto only = [&](std::string_view name) -> const Tag& {
    const auto named = [&](const Tag& tag) { return tag.name == name; };
    if (std::count_if(tags.begin(), tags.end(), named) != 1) {
      refuse_scan(file, fmt::format("does not have just one <{}>; in ParaView, apply Resample To "
                                    "Image and save it as .vti",
                                    name));
    }
    return *std::find_if(tags.begin(), tags.end(), named);
  };
  const ScanHeader& root = only("VTKFile").attributes;
  const ScanHeader& image = only("ImageData").attributes;
  const ScanHeader& piece = only("Piece").attributes;
  const auto [chosen, on_cells] = choose_array(tags, file);
  const ScanHeader& array = chosen->attributes;
  if (array.whole("numberofcomponents", 1) != 1)
    array.refuse_entry("numberofcomponents", "save one");

  const std::vector<double> extent = piece.numbers("extent");
  if (extent.size() != 6) piece.refuse_entry("extent", "it must be six numbers");
  std::vector<double> sides;
  for (std::size_t n = 0; n < 6; n += 2) {
    const double cells = extent[n + 1] - extent[n];
    sides.push_back(on_cells && cells != 0 ? cells : cells + 1);
  }
  const Index size =
      image.size(sides, image.has("spacing") ? image.numbers("spacing") : std::vector<double>{});
  const VoxelType type = array.type("type");
  const std::string format = lower_case(array.text("format"));
  if (format == "ascii")
    return open_held(file, size, {VoxelType::Kind::real, 8}, own_byte_order(),
                     from_text(chosen->content, array));

  std::string_view data = chosen->content;
  bool encoded = true;
  if (format == "appended") {
    const Tag& appended = only("AppendedData");
    const std::size_t mark = appended.content.find('_');
    const auto offset = static_cast<std::size_t>(array.whole("offset", 0));
    if (mark == std::string_view::npos || offset >= appended.content.size() - mark)
      root.refuse("is cut short; export it again");
    data = appended.content.substr(mark + 1 + offset);
    encoded = appended.attributes.word("encoding") != "raw";
  }
  const ByteOrder order =
      root.word("byte_order") == "bigendian" ? ByteOrder::big : ByteOrder::little;
  const std::string decoded = encoded ? from_base64(data) : "";
  return open_held(file, size, type, order,
                   unpack(encoded ? std::string_view(decoded) : data, root, order,
                          1.0 * size[0] * size[1] * size[2] * type.bytes, file));
}

}  // namespace kolloid::detail
