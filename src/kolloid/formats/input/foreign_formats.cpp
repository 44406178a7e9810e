#include "kolloid/formats/input/foreign_formats.hpp"

#include <fmt/format.h>

#include <array>
#include <string_view>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using namespace std::string_view_literals;

/// Known by the bytes at a place in the file.
struct Format {
  const char* name;
  std::size_t place;
  std::string_view mark;
  const char* cure;
};

constexpr const char* with_ovito =
    "open it in OVITO, and export it as XYZ in the extended format, with the sizes and "
    "orientations";
constexpr const char* as_csv = "open it in ParaView, and save its points as CSV";
constexpr std::array particle_formats{
    Format{"GSD", 0, "\xDF\x65\xDF\x65\xDF\x65\xDF\x65", with_ovito},
    Format{"DCD", 4, "CORD", with_ovito},
    Format{"XTC", 0, "\0\0\x07\xCB"sv, with_ovito},
    Format{"NetCDF", 0, "CDF\x01", with_ovito},
    Format{"NetCDF", 0, "CDF\x02", with_ovito},
    Format{"LAMMPS binary dump", 8, "DUMP", with_ovito},
    Format{"LAMMPS restart", 0, "LammpS RestartT", "convert it with `lmp -restart2data`"},
    Format{"VTK", 0, "# vtk DataFile", as_csv},
    Format{"VTK", 0, "<VTKFile", as_csv},
    Format{"XML", 0, "<?xml", as_csv},
    Format{"NumPy", 0, "\x93NUMPY", "write it with numpy.savetxt, under `header='x y z'`"}};

constexpr const char* with_itk =
    "convert it in Python, with SimpleITK.WriteImage(SimpleITK.ReadImage(FILE), 'scan.nrrd')";
constexpr const char* with_imagej = "open it in ImageJ, and save it as a TIFF stack";
constexpr std::array scan_formats{
    Format{"NIfTI", 344, "n+1\0"sv, with_itk},
    Format{"NIfTI", 4, "n+2\0"sv, with_itk},
    Format{"DICOM", 128, "DICM", with_imagej},
    Format{"MRC", 208, "MAP ", with_itk},
    Format{"legacy VTK", 0, "# vtk DataFile", with_itk},
    Format{"Amira", 0, "# AmiraMesh", with_imagej},
    Format{"Avizo", 0, "# Avizo", with_imagej},
    Format{"PNG", 0, "\x89PNG", with_imagej},
    Format{"JPEG", 0, "\xFF\xD8\xFF\xE0", with_imagej},
    Format{"MATLAB", 0, "MATLAB ", "load it with scipy.io.loadmat, and write it with numpy.save"},
    Format{"gzip", 0, "\x1F\x8B\x08", "unpack it"},
    Format{"zip", 0, "PK\x03\x04", "unpack it"}};

[[noreturn]] void refuse(const std::filesystem::path& file, const char* name, const char* cure) {
  throw InputError(
      fmt::format("{} is in the {} format, which is not read; {}", file.string(), name, cure));
}

template <class Formats>
void refuse_any_of(const Formats& formats, const std::filesystem::path& file,
                   const std::string& start) {
  for (const Format& format : formats) {
    if (start.size() > format.place &&
        start.compare(format.place, format.mark.size(), format.mark) == 0)
      refuse(file, format.name, format.cure);
  }
}

}  // namespace

void refuse_foreign_particles(const std::filesystem::path& file) {
  refuse_any_of(particle_formats, file, read_start(file, 64));
}

void refuse_foreign_scan(const std::filesystem::path& file) {
  if (lower_case(file.stem().extension().string()) == ".nii") refuse(file, "NIfTI", with_itk);
  const std::string start = read_start(file, 4096);
  refuse_any_of(scan_formats, file, start);
  const bool is_text = start.find_first_not_of("0123456789+-.,;eE \t\r\n") == std::string::npos;
  if (is_text && split(start, ",; \t\r\n").size() > 3) {
    throw InputError(file.string() +
                     " holds its voxels as text, which is not read; convert it in Python, with "
                     "numpy.save('scan.npy', numpy.loadtxt(FILE).reshape(nz, ny, nx))");
  }
}

}  // namespace kolloid::detail
