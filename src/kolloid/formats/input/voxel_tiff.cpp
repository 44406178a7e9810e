#include <fmt/format.h>
#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <memory>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/input/voxel_file.hpp"

namespace kolloid::detail {
namespace {

thread_local std::array<char, 256> last_message{};  // NOLINT: libtiff's handler has no context

void keep_message(const char* /*module*/, const char* format, va_list arguments) {
  static_cast<void>(std::vsnprintf(last_message.data(), last_message.size(), format, arguments));
}

/// Keeps libtiff from printing while it lives.
class QuietTiff {
 public:
  QuietTiff() { last_message[0] = '\0'; }
  QuietTiff(const QuietTiff&) = delete;
  QuietTiff& operator=(const QuietTiff&) = delete;
  ~QuietTiff() {
    TIFFSetErrorHandler(error_);
    TIFFSetWarningHandler(warning_);
  }

 private:
  TIFFErrorHandler error_ = TIFFSetErrorHandler(keep_message);
  TIFFErrorHandler warning_ = TIFFSetWarningHandler(nullptr);
};

/// How a page is stored. A strip is a block as wide as the page.
struct Blocks {
  int width = 0;
  int height = 0;
  int bits = 0;
  bool tiled = false;

  [[nodiscard]] std::int64_t row_bytes() const { return (std::int64_t{width} * bits + 7) / 8; }

  [[nodiscard]] unsigned sample(const std::vector<std::uint8_t>& block, int x, int y) const {
    const std::uint8_t* row = block.data() + y * row_bytes();
    if (bits == 8) return row[x];
    if (bits == 1) return row[x / 8] >> (7 - x % 8) & 1;
    std::uint16_t wide = 0;
    std::memcpy(&wide, row + std::ptrdiff_t{2} * x, 2);
    return wide;
  }
};

class Stack {
 public:
  Stack(const std::filesystem::path& file, const Index& size)
      : name_(file.string()), size_(size), tiff_(TIFFOpen(name_.c_str(), "rm"), TIFFClose) {
    if (!tiff_) damaged();
  }

  /// Checks each page, and gives its place in the file.
  std::vector<toff_t> index_pages() {
    std::vector<toff_t> pages;
    do {
      if (pages.size() > std::size_t{1} << 20U) fail("has more than 2^20 pages");
      pages.push_back(TIFFCurrentDirOffset(tiff_.get()));
      static_cast<void>(blocks());
      last_message[0] = '\0';
    } while (TIFFReadDirectory(tiff_.get()) == 1);
    if (pages.size() == static_cast<std::size_t>(size_[2])) return pages;
    if (last_message[0] != '\0') damaged();
    wrong_size(size_[0], size_[1], pages.size());
  }

  /// Copies the page's share of `box` to `labels`.
  void read_page(toff_t page, const Box& box, std::uint8_t* labels) {
    if (TIFFSetSubDirectory(tiff_.get(), page) != 1) damaged();
    const Blocks layout = blocks();
    std::vector<std::uint8_t> block;
    for (int y0 = box.low[1] / layout.height * layout.height; y0 < box.high[1];
         y0 += layout.height) {
      const int y1 = std::min(y0 + layout.height, box.high[1]);
      for (int x0 = box.low[0] / layout.width * layout.width; x0 < box.high[0];
           x0 += layout.width) {
        const int x1 = std::min(x0 + layout.width, box.high[0]);
        decode(layout, x0, y0, block);
        for (int y = std::max(y0, box.low[1]); y < y1; ++y) {
          std::uint8_t* row = labels + std::ptrdiff_t{y - box.low[1]} * box.extent(0);
          for (int x = std::max(x0, box.low[0]); x < x1; ++x) {
            row[x - box.low[0]] = to_label(layout.sample(block, x - x0, y - y0));
          }
        }
      }
    }
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError("domain.geometry.file", name_ + " " + message);
  }
  [[noreturn]] void damaged() const {
    fail(fmt::format("is damaged or cut short ({}); export it again", last_message.data()));
  }
  [[noreturn]] void wrong_size(std::int64_t width, std::int64_t height, std::size_t pages) const {
    fail(
        fmt::format("has {} x {} x {} voxels (width, height, pages), but domain.size is {} x {} x "
                    "{}; make them equal, with pages all of one size",
                    width, height, pages, size_[0], size_[1], size_[2]));
  }

  template <class Value>
  [[nodiscard]] Value tag(std::uint32_t name) const {
    Value value = 0;
    if (TIFFGetFieldDefaulted(tiff_.get(), name, &value) != 1) damaged();
    return value;
  }

  [[nodiscard]] Blocks blocks() const {
    const std::int64_t width = tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
    const std::int64_t height = tag<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    if (width != size_[0] || height != size_[1]) {
      wrong_size(width, height, TIFFNumberOfDirectories(tiff_.get()));
    }
    const int bits = tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const int channels = tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    if (channels != 1 || (bits != 1 && bits != 8 && bits != 16) ||
        tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP) {
      fail(fmt::format("has {} channels of {} bits; save it as one channel of 8-bit labels",
                       channels, bits));
    }
    const bool tiled = TIFFIsTiled(tiff_.get()) != 0;
    const std::int64_t across = tiled ? tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : width;
    const std::int64_t down =
        tiled ? tag<std::uint32_t>(TIFFTAG_TILELENGTH)
              : std::min<std::int64_t>(tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), height);
    // So that a header cannot ask for much more memory than a page takes.
    if (across < 1 || down < 1 || across > width + 2048 || down > height + 2048) {
      fail(fmt::format("has strips or tiles of {} x {}; export it again", across, down));
    }
    return {static_cast<int>(across), static_cast<int>(down), bits, tiled};
  }

  void decode(const Blocks& layout, int x, int y, std::vector<std::uint8_t>& block) const {
    TIFF* tiff = tiff_.get();
    const int rows = layout.tiled ? layout.height : std::min(layout.height, size_[1] - y);
    const tmsize_t bytes = rows * layout.row_bytes();
    block.resize(static_cast<std::size_t>(bytes));
    const tmsize_t read =
        layout.tiled
            ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, 0), block.data(), bytes)
            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, 0), block.data(), bytes);
    if (read != bytes) damaged();
  }

  [[nodiscard]] std::uint8_t to_label(unsigned sample) const {
    if (sample > 255) {
      fail(
          fmt::format("has the value {}, but labels are from 0 to 255; segment it, and save it "
                      "as 8-bit",
                      sample));
    }
    return static_cast<std::uint8_t>(sample);
  }

  QuietTiff quiet_;
  std::string name_;
  Index size_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_;
};

}  // namespace

LabelReader open_tiff_stack(const std::filesystem::path& file, const Index& size) {
  return [file, size, pages = Stack(file, size).index_pages()](const Box& box) {
    std::vector<std::uint8_t> labels(static_cast<std::size_t>(box.volume()));
    if (box.empty()) return labels;
    Stack stack(file, size);
    const std::ptrdiff_t plane = std::ptrdiff_t{box.extent(0)} * box.extent(1);
    for (int z = box.low[2]; z < box.high[2]; ++z) {
      stack.read_page(pages.at(static_cast<std::size_t>(z)), box,
                      labels.data() + (z - box.low[2]) * plane);
    }
    return labels;
  };
}

}  // namespace kolloid::detail
