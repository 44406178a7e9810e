#include "kolloid/formats/input/stl.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <cstring>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

// A binary file has a title and a count, and then a normal, three corners and a word for each
// triangle.
constexpr std::size_t count_place = 80, first_record = 84, record_bytes = 50;

std::uint32_t little_endian(std::string_view bytes, std::size_t at) {
  std::uint32_t word = 0;
  for (std::size_t n = 4; n-- > 0;) word = word << 8U | static_cast<unsigned char>(bytes[at + n]);
  return word;
}

std::vector<Triangle> parse_binary(std::string_view bytes, const std::string& name) {
  std::vector<Triangle> triangles(little_endian(bytes, count_place));
  for (std::size_t n = 0; n < triangles.size(); ++n) {
    for (int number = 0; number < 9; ++number) {
      const std::uint32_t word =
          little_endian(bytes, first_record + n * record_bytes + sizeof(float) * (3 + number));
      float value = 0;
      std::memcpy(&value, &word, sizeof value);
      if (!std::isfinite(value)) {
        throw InputError(fmt::format(
            "{}: triangle {} has a corner that is not finite; export it again", name, n + 1));
      }
      triangles[n][number / 3][number % 3] = value;
    }
  }
  return triangles;
}

Vec3 parse_corner(const Lines& lines, const std::vector<std::string_view>& words) {
  Vec3 corner{};
  for (int axis = 0; axis < 3; ++axis) {
    // Some programs write numbers in the user's locale.
    const auto value = words.size() == 4
                           ? parse_real(replace_all(std::string(words[axis + 1]), ",", "."))
                           : std::nullopt;
    if (!value) lines.fail("a vertex needs three finite numbers; export the file again");
    corner[axis] = *value;
  }
  return corner;
}

std::vector<Triangle> parse_text(const std::string& text, const std::string& name) {
  std::vector<Triangle> triangles;
  std::vector<Vec3> corners;
  Lines lines(text, name);
  while (lines.next()) {
    const std::vector<std::string_view> words = split(lines.text());
    const std::string word = lower_case(words.at(0));
    if (word == "vertex") {
      corners.push_back(parse_corner(lines, words));
    } else if (word == "endloop") {
      if (corners.size() != 3) lines.fail("a facet needs three vertices; export it as triangles");
      triangles.push_back({corners[0], corners[1], corners[2]});
      corners.clear();
    } else if (!is_among(word, "solid facet outer endfacet endsolid end color")) {
      lines.fail(fmt::format("{} is no word of an STL file; export it again", in_quotes(words[0])));
    }
  }
  if (!corners.empty()) lines.fail("it ends within a facet; export it again");
  return triangles;
}

}  // namespace

std::vector<Triangle> parse_stl(std::string_view bytes, const std::string& name) {
  // A binary title may start with "solid" too. But text in the count's place would be a number far
  // beyond what the file holds, and has no zero byte beside another.
  const bool has_count = bytes.size() >= first_record;
  const std::uint64_t count = has_count ? little_endian(bytes, count_place) : 0;
  const bool whole = count > 0 && bytes.size() >= first_record + count * record_bytes;
  if (!whole && has_count && count < 0x10000 && bytes.substr(0, 4).find('\0') == bytes.npos &&
      count > 0) {
    throw InputError(fmt::format("{} is cut short: {} triangles need {} bytes; export it again",
                                 name, count, first_record + count * record_bytes));
  }
  std::vector<Triangle> triangles =
      whole ? parse_binary(bytes, name) : parse_text(decode_text(bytes, name), name);
  if (triangles.empty()) throw InputError(name + " has no triangles; export it again");
  return triangles;
}

std::vector<Triangle> read_stl(const std::filesystem::path& file) {
  require_readable(file);
  const std::uintmax_t bytes = std::filesystem::file_size(file);
  if (bytes > max_stl_bytes) {
    throw InputError(file.string() +
                     " is over the limit of 1 GiB; export it in binary, or with a coarser mesh");
  }
  return parse_stl(read_start(file, bytes), file.string());
}

}  // namespace kolloid::detail
