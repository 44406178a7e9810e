// A folder with one TIFF file for each z.

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "kolloid/formats/input/scan.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

/// A name cut at its numbers.
struct Name {
  std::string pattern;  ///< with a 0 for each number
  std::vector<std::int64_t> numbers;
  fs::path file;

  explicit Name(fs::path path) : file(std::move(path)) {
    bool in_number = false;
    for (const char c : lower_case(file.stem().string())) {
      const bool digit = c >= '0' && c <= '9';
      if (digit && !in_number) numbers.push_back(0);
      if (!digit || !in_number) pattern += digit ? '0' : c;
      if (digit) numbers.back() = numbers.back() % 100'000'000'000'000'000 * 10 + (c - '0');
      in_number = digit;
    }
  }
};

/// A stray picture or a lost slice would shift all the others without a sign.
void require_series(const fs::path& folder, const std::vector<Name>& names) {
  const auto stride = [&](std::size_t n) {
    std::vector<std::int64_t> steps = names[n].numbers;
    for (std::size_t i = 0; i < steps.size(); ++i) steps[i] -= names[n - 1].numbers[i];
    return steps;
  };
  for (std::size_t n = 1; n < names.size(); ++n) {
    const Name& before = names[n - 1];
    const bool follows = names[n].pattern == before.pattern && names[n].numbers != before.numbers &&
                         stride(n) == stride(1);
    if (follows) continue;
    refuse_scan(folder,
                fmt::format("has {} after {}, which breaks the series; it must hold just the "
                            "slices, named alike and numbered in even steps",
                            names[n].file.filename().string(), before.file.filename().string()));
  }
}

}  // namespace

Scan open_slices(const fs::path& folder) {
  std::vector<Name> names;
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    const bool hidden = starts_with(entry.path().filename().string(), ".");
    if (hidden || !is_among(lower_case(entry.path().extension().string()), ".tif .tiff")) continue;
    names.emplace_back(entry.path());
  }
  if (error) refuse_scan(folder, "cannot be read: " + error.message());
  if (names.empty()) refuse_scan(folder, "holds no .tif or .tiff files; save the slices as TIFF");
  std::sort(names.begin(), names.end(), [](const Name& a, const Name& b) {
    return std::tie(a.pattern, a.numbers, a.file) < std::tie(b.pattern, b.numbers, b.file);
  });
  require_series(folder, names);

  std::vector<Scan> slices;
  for (const Name& name : names) {
    require_readable(name.file);
    const Scan& slice = slices.emplace_back(open_tiff(name.file));
    if (slice.size[2] != 1)
      refuse_scan(name.file, "is a stack, not a slice; name it as the `file`");
    if (slice.size != slices[0].size || slice.type != slices[0].type) {
      refuse_scan(name.file,
                  fmt::format("differs from {} in its size or its type; export the slices "
                              "alike",
                              names[0].file.filename().string()));
    }
  }
  const Index size{slices[0].size[0], slices[0].size[1], static_cast<int>(slices.size())};
  return {folder.string(), size, slices[0].type, [slices](const Box& box) {
            std::vector<std::uint8_t> bytes;
            for (int z = box.low[2]; z < box.high[2]; ++z) {
              const std::vector<std::uint8_t> plane =
                  slices.at(z).read({{box.low[0], box.low[1], 0}, {box.high[0], box.high[1], 1}});
              bytes.insert(bytes.end(), plane.begin(), plane.end());
            }
            return bytes;
          }};
}

}  // namespace kolloid::detail
