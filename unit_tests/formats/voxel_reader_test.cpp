#include <tiffio.h>

#include <cstring>

#include "kolloid/core/slabs.hpp"
#include "kolloid/formats/text.hpp"
#include "support/reader_support.hpp"

namespace kolloid::reader_tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

struct Storage {
  int bits = 8;
  bool tiled = false;
  int compression = COMPRESSION_NONE;
  const char* mode = "w";
  int offset = 0;  ///< added to each label
};

int label_at(int x, int y, int z, int bits) {
  return (x * 7 + y * 31 + z * 101 + x * y / 3) % (bits == 1 ? 2 : 256);
}

void write_page(TIFF* tiff, const Index& size, int z, const Storage& storage) {
  const int width = storage.tiled ? 16 : size[0];
  const int height = storage.tiled ? 16 : 5;
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, size[0]);
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, size[1]);
  TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, storage.bits);
  TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  TIFFSetField(tiff, TIFFTAG_COMPRESSION, storage.compression);
  if (storage.tiled) TIFFSetField(tiff, TIFFTAG_TILEWIDTH, width);
  TIFFSetField(tiff, storage.tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, height);
  const int row_bytes = (width * storage.bits + 7) / 8;
  for (int y0 = 0, block = 0; y0 < size[1]; y0 += height) {
    for (int x0 = 0; x0 < size[0]; x0 += width, ++block) {
      const int rows = storage.tiled ? height : std::min(height, size[1] - y0);
      std::vector<std::uint8_t> bytes(rows * row_bytes);
      for (int i = 0; i < rows * width; ++i) {
        const int x = i % width;
        const std::uint16_t label =
            label_at(x0 + x, y0 + i / width, z, storage.bits) + storage.offset;
        std::uint8_t* at = &bytes[i / width * row_bytes + x * storage.bits / 8];
        if (storage.bits == 16) std::memcpy(at, &label, 2);
        if (storage.bits <= 8) *at |= storage.bits == 1 ? label << (7 - x % 8) : label;
      }
      (storage.tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, block, bytes.data(),
                                                                     rows * row_bytes);
    }
  }
  TIFFWriteDirectory(tiff);
}

std::vector<std::uint8_t> labels_in(const Box& box, int bits) {
  std::vector<std::uint8_t> labels;
  for (int z = box.low[2]; z < box.high[2]; ++z) {
    for (int y = box.low[1]; y < box.high[1]; ++y) {
      for (int x = box.low[0]; x < box.high[0]; ++x) labels.push_back(label_at(x, y, z, bits));
    }
  }
  return labels;
}

void expect_boxes(const decltype(Geometry::labels)& reader, const Index& size, int bits,
                  Random& random) {
  Box box{{}, size};
  for (int trial = 0; trial < 8; ++trial) {
    EXPECT_EQ(reader(box), labels_in(box, bits));
    for (int axis = 0; axis < 3; ++axis) {
      box.low[axis] = random.whole(0, size[axis] - 1);
      box.high[axis] = random.whole(box.low[axis], size[axis]);
    }
  }
}

Storage random_storage(Random& random) {
  return {std::array{1, 8, 16}[random.below(3)], random.coin(),
          std::array{COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_PACKBITS}[random.below(3)],
          std::array{"wl", "wb", "w8"}[random.below(3)]};
}

class VoxelReader : public InFolder {
 protected:
  std::filesystem::path write_stack(const Index& size, const Storage& storage) const {
    const std::filesystem::path file = write("stack.tif", "");
    TIFF* tiff = TIFFOpen(file.c_str(), storage.mode);
    for (int z = 0; z < size[2]; ++z) write_page(tiff, size, z, storage);
    TIFFClose(tiff);
    return file;
  }
};

TEST_F(VoxelReader, AnyBoxReadsBack) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Index size{random.whole(1, 37), random.whole(1, 37), random.whole(1, 5)};
    const std::vector<std::uint8_t> all = labels_in({{}, size}, 8);
    expect_boxes(open_voxels(write("rock.raw", {all.begin(), all.end()}), size), size, 8, random);
    const Storage storage = random_storage(random);
    expect_boxes(open_voxels(write_stack(size, storage), size), size, storage.bits, random);
  }
}

TEST_F(VoxelReader, ReadsBeyondFourGigabytes) {
  const Index size{2048, 2048, 1025};
  const auto file = write("sparse.raw", "");
  std::filesystem::resize_file(file, Box{{}, size}.volume() - 1);
  std::ofstream(file, std::ios::binary | std::ios::app) << '\7';
  EXPECT_EQ(open_voxels(file, size)({{2046, 2047, 1024}, size}), (std::vector<std::uint8_t>{0, 7}));
}

TEST_F(VoxelReader, GivesBothSizesOfAFileThatDoesNotFit) {
  const Index size{4, 5, 6};
  const auto error = [&](const std::filesystem::path& file) {
    return error_of([&] { open_voxels(file, size)({{}, size}); });
  };
  EXPECT_THAT(error(write("rock.raw", std::string(121, 'a'))),
              AllOf(HasSubstr("121 bytes"), HasSubstr("needs 120")));
  EXPECT_THAT(error(write_stack({4, 5, 7}, {})),
              AllOf(HasSubstr("4 x 5 x 7"), HasSubstr("4 x 5 x 6")));
  EXPECT_THAT(error(write_stack({5, 4, 6}, {})),
              AllOf(HasSubstr("5 x 4 x 6"), HasSubstr("4 x 5 x 6")));
  EXPECT_THAT(error(write_stack(size, {24})), HasSubstr("24-bit"));
  EXPECT_THAT(error(write_stack(size, {16, false, COMPRESSION_NONE, "w", 256})),
              HasSubstr("the value 256"));
  EXPECT_THAT(error(write("rock.tif", std::string(120, 'a'))), HasSubstr("not a TIFF"));
}

TEST_F(VoxelReader, DamagedStacksAreRefusedOrGiveAWholeBox) {
  const Index size{9, 7, 3};
  int refused = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const std::string bytes =
        detail::read_start(write_stack(size, random_storage(random)), 1U << 20U);
    const auto file = write("damaged.tif", random.damage(bytes));
    const auto read = [&] { EXPECT_EQ(open_voxels(file, size)({{}, size}).size(), 189U); };
    if (!error_of(read).empty()) ++refused;
  }
  EXPECT_GT(refused, 250);  // TIFF has no checksum, so a changed voxel cannot be seen
}

TEST(VoxelSlabsReader, CoverTheDomainInOrder) {
  for (const Index& size :
       {Index{1, 1, 1}, Index{300, 301, 25}, Index{5000, 500, 2}, Index{1 << 20, 3, 2}}) {
    std::int64_t next = 0;
    detail::for_each_slab(size, [&](const Box& box) {
      EXPECT_EQ((std::int64_t{box.low[2]} * size[1] + box.low[1]) * size[0], next);
      EXPECT_LE(box.volume(), 1 << 20);
      next += box.volume();
    });
    EXPECT_EQ(next, (Box{{}, size}.volume()));
  }
}

}  // namespace
}  // namespace kolloid::reader_tests
