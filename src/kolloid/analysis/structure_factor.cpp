#include "kolloid/analysis/structure_factor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <new>
#include <stdexcept>
#include <unsupported/Eigen/FFT>

#include "kolloid/core/constants.hpp"
#include "kolloid/core/host_threads.hpp"
#include "kolloid/core/slabs.hpp"

namespace kolloid::detail {
namespace {

constexpr double two_pi = 2 * pi;
constexpr double uniform_variance = 1e-12;  // a hundred times that of round-off in single precision

using Complex = std::complex<double>;

/// A real field with its rows padded, so that half its spectrum fits in its place.
class Transform {
 public:
  explicit Transform(const Index& size)
      : size_(size), modes_(size[0] / 2 + 1), length_(2 * modes_ * size[1] * size[2]) {
    try {
      values_.resize(length_ / 2);
    } catch (const std::bad_alloc&) {
      throw std::runtime_error(
          fmt::format("the structure factor of {} x {} x {} sites needs {:.1f} GB. Use a machine "
                      "with more memory",
                      size[0], size[1], size[2], 8e-9 * static_cast<double>(length_)));
    }
  }

  /// Loads the phase less its mean, and returns the number of fluid sites.
  std::int64_t load(const std::function<Fields(const Box&)>& read) {
    std::fill_n(row(0), length_, std::numeric_limits<double>::quiet_NaN());
    double sum = 0;
    std::int64_t fluid = 0;
    std::int64_t line = 0;
    for_each_slab(size_, [&](const Box& slab) {
      const Fields fields = read(slab);
      for (std::int64_t site = 0; site < slab.volume(); ++line) {
        for (int x = 0; x < size_[0]; ++x, ++site) {
          if (!fields.solid.empty() && fields.solid[site] != 0) continue;
          sum += row(line)[x] = fields.phase.at(site);
          ++fluid;
        }
      }
    });
    const double mean = sum / static_cast<double>(std::max<std::int64_t>(fluid, 1));
    std::transform(row(0), row(0) + length_, row(0),
                   [=](double phase) { return std::isnan(phase) ? 0 : phase - mean; });
    return fluid;
  }

  void execute() {
    const std::int64_t plane = modes_ * size_[1];
    for_each_on_host(size_[2], 10 * plane, [&](std::int64_t z) {
      Eigen::FFT<double> fft;
      fft.SetFlag(Eigen::FFT<double>::HalfSpectrum);
      std::vector<double> line(size_[0]);
      for (std::int64_t n = z * size_[1]; n < (z + 1) * size_[1]; ++n) {
        std::copy_n(row(n), size_[0], line.begin());
        values_[n * modes_] = line[0];
        if (size_[0] > 1) fft.fwd(&values_[n * modes_], line.data(), size_[0]);
      }
      transform_columns(&values_[z * plane], modes_, size_[1]);
    });
    for_each_on_host(size_[1], 10 * modes_ * size_[2], [&](std::int64_t y) {
      transform_columns(&values_[y * modes_], plane, size_[2]);
    });
  }

  /// Calls `visit(|k|, |FFT|^2, modes)` for each stored mode, which may stand for its opposite too.
  template <class Visit>
  void visit_modes(Visit visit) {
    const auto component = [&](int axis, int i) {
      return two_pi * std::min(i, size_[axis] - i) / size_[axis];
    };
    for (int z = 0; z < size_[2]; ++z) {
      for (int y = 0; y < size_[1]; ++y) {
        const double across = std::pow(component(1, y), 2) + std::pow(component(2, z), 2);
        const double* mode = row(std::int64_t{z} * size_[1] + y);
        for (int x = 0; x <= size_[0] / 2; ++x, mode += 2) {
          visit(std::sqrt(across + std::pow(component(0, x), 2)),
                mode[0] * mode[0] + mode[1] * mode[1], x == 0 || 2 * x == size_[0] ? 1 : 2);
        }
      }
    }
  }

 private:
  double* row(std::int64_t line) { return reinterpret_cast<double*>(&values_[line * modes_]); }

  /// Of the first `modes_` columns of a table that lies row by row, `pitch` apart. Neighbouring
  /// columns share cache lines, so they go together.
  void transform_columns(Complex* table, std::int64_t pitch, std::int64_t rows) const {
    if (rows == 1) return;
    Eigen::FFT<double> fft;
    constexpr std::int64_t together = 8;
    std::vector<Complex> before(together * rows);
    std::vector<Complex> after(together * rows);
    for (std::int64_t first = 0; first < modes_; first += together) {
      const std::int64_t count = std::min(together, modes_ - first);
      for (std::int64_t r = 0; r < rows; ++r) {
        for (int c = 0; c < count; ++c) before[c * rows + r] = table[r * pitch + first + c];
      }
      for (int c = 0; c < count; ++c) fft.fwd(&after[c * rows], &before[c * rows], rows);
      for (std::int64_t r = 0; r < rows; ++r) {
        for (int c = 0; c < count; ++c) table[r * pitch + first + c] = after[c * rows + r];
      }
    }
  }

  Index size_;
  std::int64_t modes_;   ///< in a row
  std::int64_t length_;  ///< in real numbers
  std::vector<Complex> values_;
};

struct ShellSums {
  std::int64_t modes = 0;
  double k = 0;
  double power = 0;
  double k_power = 0;
};

}  // namespace

StructureFactor structure_factor(const Index& size, const std::function<Fields(const Box&)>& read) {
  Transform transform(size);
  const auto fluid = static_cast<double>(std::max<std::int64_t>(transform.load(read), 1));
  transform.execute();

  const int longest = *std::max_element(size.begin(), size.end());
  std::vector<ShellSums> sums((longest + 1) / 2 + 1);
  double variance = 0;
  transform.visit_modes([&](double k, double square, int modes) {
    // The small term sends every mode that lies midway between two shells to the outer one.
    const auto index = static_cast<std::size_t>(std::lround(k * longest / two_pi + 1e-9));
    if (index == 0 || index >= sums.size()) return;
    const double power = modes * square / fluid;
    ShellSums& shell = sums[index];
    shell = {shell.modes + modes, shell.k + modes * k, shell.power + power,
             shell.k_power + k * power};
    variance += power / static_cast<double>(Box{{}, size}.volume());
  });

  // The moment takes each mode at its own |k|, not its shell's, so that a single wave gives its
  // wavelength exactly in a box of any shape.
  StructureFactor result;
  double total = 0;
  double moment = 0;
  double peak = 0;
  for (const ShellSums& shell : sums) {
    if (shell.modes == 0) continue;
    const auto modes = static_cast<double>(shell.modes);
    const double value = shell.power / modes;
    result.shells.push_back({shell.k / modes, value, shell.modes});
    total += value;
    moment += shell.k_power / modes;
    if (value > peak) result.peak_length = two_pi * shell.power / shell.k_power;
    peak = std::max(peak, value);
  }
  if (variance > uniform_variance) {
    result.length = two_pi * total / moment;
  } else {
    result.length = result.peak_length = std::numeric_limits<double>::infinity();
  }
  return result;
}

}  // namespace kolloid::detail
