#include <fmt/format.h>
#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>

#include <memory>

#include "kolloid/core/constants.hpp"
#include "kolloid/formats/input/scan.hpp"
#include "kolloid/formats/text.hpp"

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
struct Page {
  int width = 0, height = 0;
  int block_width = 0, block_height = 0;
  int bits = 0;
  VoxelType type;
  bool tiled = false;

  [[nodiscard]] std::int64_t row_bytes() const {
    return (std::int64_t{block_width} * bits + 7) / 8;
  }

  /// Copies `count` voxels of a block's row, from x on.
  void copy(const std::uint8_t* row, int x, int count, std::uint8_t* to) const {
    if (bits > 1)
      std::copy_n(row + std::ptrdiff_t{x} * type.bytes, std::ptrdiff_t{count} * type.bytes, to);
    for (int n = x; bits == 1 && n < x + count; ++n) *to++ = row[n / 8] >> (7 - n % 8) & 1;
  }
};

/// What ImageJ, OME or tifffile say of a stack in its first page's description.
struct Hyperstack {
  std::int64_t images = 0;  ///< 0 if it is not said
  std::int64_t channels = 1, slices = 1, frames = 1;

  explicit Hyperstack(std::string_view text) {
    const auto after = [&](std::string_view key) {
      const std::size_t at = text.find(key);
      return at == std::string_view::npos ? std::string_view{} : text.substr(at + key.size());
    };
    const auto number = [&](std::string_view key, std::int64_t otherwise) {
      const std::string_view rest = after(key);
      return parse_integer(rest.substr(0, rest.find_first_not_of("0123456789")))
          .value_or(otherwise);
    };
    if (starts_with(text, "ImageJ=") || starts_with(text, "SCIFIO=")) {
      images = number("\nimages=", 0);
      channels = number("\nchannels=", 1);
      slices = number("\nslices=", 1);
      frames = number("\nframes=", 1);
    } else if (!after("<OME").empty()) {
      channels = number(" SizeC=\"", 1);
      slices = number(" SizeZ=\"", 1);
      frames = number(" SizeT=\"", 1);
    } else if (const std::string_view shape = after("{\"shape\": ["); !shape.empty()) {
      std::vector<std::int64_t> sides;  // other than 1
      for (const std::string_view word : split(shape.substr(0, shape.find(']')), ", ")) {
        if (word != "1") sides.push_back(parse_integer(word).value_or(0));
      }
      if (sides.size() >= 3) slices = sides[0];
      if (sides.size() == 3 && !after("\"truncated\": true").empty()) images = slices;
      if (sides.size() > 3) channels = std::min(sides[0], sides[1]);
    }
  }
};

class Stack {
 public:
  explicit Stack(const std::filesystem::path& file)
      : file_(file), tiff_(TIFFOpen(file.c_str(), "rm"), TIFFClose) {
    if (!tiff_) damaged();
  }

  Scan open() {
    const Page first = page();
    const char* description = "";
    TIFFGetField(tiff_.get(), TIFFTAG_IMAGEDESCRIPTION, &description);
    const Hyperstack said(description);
    // Along one axis alone, the pages are slices, whatever the writer has called them.
    const int axes = int{said.channels > 1} + int{said.slices > 1} + int{said.frames > 1};
    if (axes > 1 || (said.channels > 1 && said.channels <= 4)) {
      const bool channels = said.channels > 1;
      fail(fmt::format("is a hyperstack with {}={}; save one {} of it",
                       channels ? "channels" : "frames", channels ? said.channels : said.frames,
                       channels ? "channel" : "frame"));
    }
    const bool alone = TIFFLastDirectory(tiff_.get()) != 0;
    if (alone && said.images > 1) return open_unpaged(first, said.images);
    const std::vector<toff_t> places = index_pages(first);
    const Index size{first.width, first.height, static_cast<int>(places.size())};
    if (said.images > size[2]) {
      fail(fmt::format("is cut short, with {} of its {} images; export it again", size[2],
                       said.images));
    }
    return {file_.string(), size, first.type, [file = file_, first, places](const Box& box) {
              std::vector<std::uint8_t> bytes(static_cast<std::size_t>(box.volume()) *
                                              first.type.bytes);
              Stack stack(file);
              const std::size_t plane = bytes.size() / box.extent(2);
              for (int z = box.low[2]; z < box.high[2]; ++z) {
                stack.read_page(places.at(z), first, box, &bytes[(z - box.low[2]) * plane]);
              }
              return bytes;
            }};
  }

 private:
  /// ImageJ's layout for a stack over 4 GB: one page, and the other slices straight after it.
  Scan open_unpaged(const Page& first, std::int64_t images) {
    const toff_t* offsets = nullptr;
    if (first.tiled || first.bits == 1 || images > max_side ||
        tag<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_NONE ||
        TIFFGetField(tiff_.get(), TIFFTAG_STRIPOFFSETS, &offsets) != 1) {
      fail(fmt::format("says that it has {} images, but has one page; export it again", images));
    }
    return open_packed(
        file_, {first.width, first.height, static_cast<int>(images)}, first.type,
        {offsets[0], TIFFIsBigEndian(tiff_.get()) != 0 ? ByteOrder::big : ByteOrder::little});
  }

  /// Checks each page, and gives its place in the file.
  std::vector<toff_t> index_pages(const Page& first) {
    std::vector<toff_t> places;
    do {
      if (places.size() >= max_side) fail("has more than 2^20 pages");
      places.push_back(TIFFCurrentDirOffset(tiff_.get()));
      static_cast<void>(page_like(first));
      last_message[0] = '\0';
    } while (TIFFReadDirectory(tiff_.get()) == 1);
    if (last_message[0] != '\0') damaged();
    return places;
  }

  /// Copies the page's share of `box` to `to`.
  void read_page(toff_t place, const Page& first, const Box& box, std::uint8_t* to) {
    if (TIFFSetSubDirectory(tiff_.get(), place) != 1) damaged();
    const Page layout = page_like(first);
    const int across = layout.block_width;
    const int down = layout.block_height;
    std::vector<std::uint8_t> block;
    for (int y0 = box.low[1] / down * down; y0 < box.high[1]; y0 += down) {
      for (int x0 = box.low[0] / across * across; x0 < box.high[0]; x0 += across) {
        decode(layout, x0, y0, block);
        const int x = std::max(x0, box.low[0]);
        for (int y = std::max(y0, box.low[1]); y < std::min(y0 + down, box.high[1]); ++y) {
          const std::ptrdiff_t at = std::ptrdiff_t{y - box.low[1]} * box.extent(0) + x - box.low[0];
          layout.copy(&block[(y - y0) * layout.row_bytes()], x - x0,
                      std::min(x0 + across, box.high[0]) - x, to + at * layout.type.bytes);
        }
      }
    }
  }

  [[noreturn]] void fail(const std::string& message) const { refuse_scan(file_, message); }
  [[noreturn]] void damaged() const {
    fail(fmt::format("is damaged or cut short ({}); export it again", last_message.data()));
  }

  template <class Value>
  [[nodiscard]] Value tag(std::uint32_t name) const {
    Value value = 0;
    if (TIFFGetFieldDefaulted(tiff_.get(), name, &value) != 1) damaged();
    return value;
  }

  [[nodiscard]] Page page() const {
    const std::int64_t width = tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
    const std::int64_t height = tag<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    if (width < 1 || height < 1 || width > max_side || height > max_side) {
      fail(fmt::format("has a page of {} x {}; each side must be from 1 to 2^20", width, height));
    }
    if (const int channels = tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL); channels != 1) {
      fail(fmt::format("has {} channels; save it as one channel of grey values or labels",
                       channels));
    }
    const int bits = tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const int format = tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    const bool real = format == SAMPLEFORMAT_IEEEFP;
    const bool whole_bytes = bits == 16 || bits == 32 || bits == 64;
    if (format > SAMPLEFORMAT_VOID || !(whole_bytes || (!real && (bits == 1 || bits == 8)))) {
      fail(fmt::format(
          "has {}{}-bit samples; save it with 8, 16, 32 or 64 bits, and no complex part",
          format > SAMPLEFORMAT_VOID ? "complex " : "", bits));
    }
    const VoxelType type{real                         ? VoxelType::Kind::real
                         : format == SAMPLEFORMAT_INT ? VoxelType::Kind::integer
                                                      : VoxelType::Kind::natural,
                         (bits + 7) / 8};
    const bool tiled = TIFFIsTiled(tiff_.get()) != 0;
    const std::int64_t across = tiled ? tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : width;
    const std::int64_t down =
        tiled ? tag<std::uint32_t>(TIFFTAG_TILELENGTH)
              : std::min<std::int64_t>(tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), height);
    // So that a header cannot ask for much more memory than a page takes, or than any should.
    if (across < 1 || down < 1 || across > width + 2048 || down > height + 2048 ||
        across * down * type.bytes > std::int64_t{1} << 31) {
      fail(fmt::format("has strips or tiles of {} x {}; export it again", across, down));
    }
    return {static_cast<int>(width),
            static_cast<int>(height),
            static_cast<int>(across),
            static_cast<int>(down),
            bits,
            type,
            tiled};
  }

  [[nodiscard]] Page page_like(const Page& first) const {
    const Page found = page();
    if (found.width != first.width || found.height != first.height || found.type != first.type) {
      fail(fmt::format(
          "has a page of {} x {} x {} bits after one of {} x {} x {}; export it with "
          "pages all of one size and type",
          found.width, found.height, found.bits, first.width, first.height, first.bits));
    }
    return found;
  }

  void decode(const Page& layout, int x, int y, std::vector<std::uint8_t>& block) const {
    TIFF* tiff = tiff_.get();
    const int rows =
        layout.tiled ? layout.block_height : std::min(layout.block_height, layout.height - y);
    const tmsize_t bytes = rows * layout.row_bytes();
    block.resize(static_cast<std::size_t>(bytes));
    const tmsize_t read =
        layout.tiled
            ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, 0), block.data(), bytes)
            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, 0), block.data(), bytes);
    if (read != bytes) damaged();
  }

  QuietTiff quiet_;
  std::filesystem::path file_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_;
};

}  // namespace

Scan open_tiff(const std::filesystem::path& file) { return Stack(file).open(); }

}  // namespace kolloid::detail
