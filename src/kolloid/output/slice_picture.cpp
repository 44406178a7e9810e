#include "kolloid/output/slice_picture.hpp"

#include <png.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <tuple>

namespace kolloid::detail {
namespace {

using Rgb = std::array<std::uint8_t, 3>;

// A palette holds the shades of the fluid, then these.
enum Ink : std::uint8_t { shades = 129, geometry = shades, sphere, outline };

std::vector<Rgb> palette(bool shows_phase) {
  using Stops = std::array<Rgb, 3>;
  const Stops stops = shows_phase ? Stops{{{33, 102, 172}, {247, 247, 247}, {178, 24, 43}}}
                                  : Stops{{{11, 4, 20}, {53, 123, 163}, {222, 245, 229}}};
  std::vector<Rgb> colours(shades);
  for (int shade = 0; shade < shades; ++shade) {
    const double along = 2.0 * shade / (shades - 1);
    const int from = along < 1 ? 0 : 1;
    for (int c = 0; c < 3; ++c) {
      const double value = stops[from][c] + (along - from) * (stops[from + 1][c] - stops[from][c]);
      colours[shade][c] = static_cast<std::uint8_t>(std::lround(value));
    }
  }
  colours.insert(colours.end(), {{110, 110, 110}, {240, 190, 60}, {70, 50, 10}});
  return colours;
}

class Canvas {
 public:
  Canvas(const Slice& slice, int pixels)
      : slice_(slice), axes_{slice.plane.right(), slice.plane.up()} {
    const SlicePlane& plane = slice.plane;
    double scale =
        static_cast<double>(pixels) / std::max(plane.size[axes_[0]], plane.size[axes_[1]]);
    if (scale > 1) scale = std::floor(scale);  // voxels all of one size
    for (int i = 0; i < 2; ++i) {
      pixels_[i] = std::max(16, static_cast<int>(std::lround(scale * plane.size[axes_[i]])));
      pixel_size_[i] = static_cast<double>(plane.size[axes_[i]]) / pixels_[i];
      samples_[i] = plane.samples_along(axes_[i]);
    }
    grid_.resize(static_cast<std::size_t>(samples_[0]) * samples_[1]);
    for (const Slice::Sample& sample : slice.samples) {
      grid_.at(sample.row * samples_[0] + sample.column) = sample;
    }
    inks_.resize(static_cast<std::size_t>(pixels_[0]) * pixels_[1]);
  }

  void paint_sites() {
    const double low = slice_.shows_phase ? -1 : 0;
    // Below a speed of 1e-12 there is only round-off to show.
    const double high = slice_.shows_phase ? 1 : std::max(slice_.greatest(), 1e-12);
    const int stride = slice_.plane.stride();
    for (int y = 0; y < pixels_[1]; ++y) {
      for (int x = 0; x < pixels_[0]; ++x) {
        ink(x, y) = ink_at(centre(0, x) / stride, centre(1, y) / stride, low, high);
      }
    }
  }

  /// With its periodic images.
  void paint(const Slice::Disc& disc) {
    const SlicePlane& plane = slice_.plane;
    for (const int j : {-1, 0, 1}) {
      for (const int i : {-1, 0, 1}) {
        if ((i != 0 && !plane.repeats(axes_[0])) || (j != 0 && !plane.repeats(axes_[1]))) continue;
        paint_once({disc.right + i * plane.size[axes_[0]], disc.up + j * plane.size[axes_[1]],
                    disc.radius, disc.xx, disc.xy, disc.yy});
      }
    }
  }

  [[nodiscard]] std::string png() const {
    const std::vector<Rgb> colours = palette(slice_.shows_phase);
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = pixels_[0];
    image.height = pixels_[1];
    image.format = PNG_FORMAT_RGB_COLORMAP;
    image.colormap_entries = static_cast<png_uint_32>(colours.size());
    png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(length, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &length, 0, inks_.data(), 0,
                                  colours.data()) == 0) {
      throw std::runtime_error(std::string("cannot encode a PNG: ") + image.message);
    }
    bytes.resize(length);
    return bytes;
  }

 private:
  [[nodiscard]] double centre(int i, int pixel) const { return (pixel + 0.5) * pixel_size_[i]; }
  /// A PNG's rows run downwards.
  std::uint8_t& ink(int x, int y) { return inks_[(pixels_[1] - 1 - y) * pixels_[0] + x]; }

  [[nodiscard]] const Slice::Sample& sample(int column, int row) const {
    return grid_[std::clamp(row, 0, samples_[1] - 1) * samples_[0] +
                 std::clamp(column, 0, samples_[0] - 1)];
  }

  /// Interpolates among the fluid samples around a point, given in units of samples.
  [[nodiscard]] std::uint8_t ink_at(double x, double y, double low, double high) const {
    if (sample(static_cast<int>(x), static_cast<int>(y)).solid == 1) return geometry;
    const int column = static_cast<int>(std::lround(x));
    const int row = static_cast<int>(std::lround(y));
    double sum = 0;
    double weights = 0;
    for (const int j : {row - 1, row}) {
      for (const int i : {column - 1, column}) {
        if (sample(i, j).solid != 0) continue;
        const double weight = (1 - std::abs(i + 0.5 - x)) * (1 - std::abs(j + 0.5 - y));
        sum += weight * sample(i, j).value;
        weights += weight;
      }
    }
    if (weights == 0) return sphere;
    const double along = (sum / weights - low) / (high - low);
    return static_cast<std::uint8_t>(along > 0 ? std::lround(std::min(along, 1.0) * (shades - 1))
                                               : 0);
  }

  void paint_once(const Slice::Disc& disc) {
    const auto pixel = [&](int i, double at) {
      return static_cast<int>(std::clamp<double>(at / pixel_size_[i], 0, pixels_[i] - 1));
    };
    // A disc of a few pixels would be all outline.
    const double inner =
        disc.radius > 3 * pixel_size_[0] ? disc.radius - 1.2 * pixel_size_[0] : disc.radius;
    const double wide = disc.radius * std::sqrt(disc.yy);
    const double tall = disc.radius * std::sqrt(disc.xx);
    for (int y = pixel(1, disc.up - tall); y <= pixel(1, disc.up + tall); ++y) {
      for (int x = pixel(0, disc.right - wide); x <= pixel(0, disc.right + wide); ++x) {
        const double dx = centre(0, x) - disc.right;
        const double dy = centre(1, y) - disc.up;
        const double square = disc.xx * dx * dx + 2 * disc.xy * dx * dy + disc.yy * dy * dy;
        if (square < disc.radius * disc.radius)
          ink(x, y) = square < inner * inner ? sphere : outline;
      }
    }
  }

  const Slice& slice_;
  std::array<int, 2> axes_;  // here and below: to the right, then up
  std::array<int, 2> pixels_{};
  std::array<int, 2> samples_{};
  std::array<double, 2> pixel_size_{};  ///< in sites
  std::vector<Slice::Sample> grid_;
  std::vector<std::uint8_t> inks_;
};

}  // namespace

std::string draw_slice(const Slice& slice, int pixels) {
  Canvas canvas(slice, pixels);
  canvas.paint_sites();
  // Where discs overlap, the picture must not depend on which rank sent which.
  std::vector<Slice::Disc> discs = slice.discs;
  std::sort(discs.begin(), discs.end(), [](const auto& a, const auto& b) {
    return std::tie(b.radius, b.up, b.right) < std::tie(a.radius, a.up, a.right);
  });
  for (const Slice::Disc& disc : discs) canvas.paint(disc);
  return canvas.png();
}

}  // namespace kolloid::detail
