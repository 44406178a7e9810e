#include "kolloid/formats/hdf5/reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>

#include "kolloid/core/error.hpp"

namespace kolloid::detail {

bool is_hdf5(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::string start(4, ' ');
  // The signature is at byte 0, 512, 1024, 2048 or a later power of two.
  for (std::streamoff at = 0; stream.seekg(at).read(start.data(), 4);
       at = std::max<std::streamoff>(2 * at, 512)) {
    if (start == "\x89HDF") return true;
  }
  return false;
}

template <class Work>
auto Hdf5Reader::reading(const std::string& what, const Work& work) const {
  try {
    return work();
  } catch (const Hdf5Error& error) {
    fail(fmt::format("cannot read {} ({})", what, error.what()));
  }
}

Hdf5Reader::Hdf5Reader(std::filesystem::path file, std::string cure)
    : path_(std::move(file)), cure_(std::move(cure)) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path_, error)) {
    throw InputError(fmt::format("{}: {}. Check the path.", path_.string(),
                                 error ? error.message() : "not a regular file"));
  }
  file_ = reading("it as HDF5", [&] {
    return Hdf5Handle(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, file_access().get()));
  });
}

void Hdf5Reader::fail(const std::string& problem) const {
  throw InputError(fmt::format("{}: {}. {}", path_.string(), problem, cure_));
}

bool Hdf5Reader::has(const std::string& object) const {
  return reading(object, [&] {
    // HDF5 takes a missing parent for an error, so each level is asked for in turn.
    for (std::size_t end = 0; end != std::string::npos;) {
      end = object.find('/', end + 1);
      const std::string level = object.substr(0, end);
      if (check_hdf5(H5Lexists(file_.get(), level.c_str(), H5P_DEFAULT)) == 0) return false;
    }
    return true;
  });
}

Extents Hdf5Reader::extents(const std::string& dataset) const {
  if (!has(dataset)) fail(dataset + " is missing");
  return reading(dataset, [&] {
    const Hdf5Handle data(H5Dopen2(file_.get(), dataset.c_str(), H5P_DEFAULT));
    const Hdf5Handle space(H5Dget_space(data.get()));
    Extents sides(check_hdf5(H5Sget_simple_extent_ndims(space.get())));
    check_hdf5(H5Sget_simple_extent_dims(space.get(), sides.data(), nullptr));
    return sides;
  });
}

void Hdf5Reader::require_extents(const std::string& dataset, const Extents& expected) const {
  const Extents found = extents(dataset);
  if (found == expected) return;
  fail(fmt::format("{} has the shape ({}), not ({})", dataset, fmt::join(found, ", "),
                   fmt::join(expected, ", ")));
}

bool Hdf5Reader::is_stored(const std::string& dataset) const {
  return reading(dataset, [&] {
    const Hdf5Handle data(H5Dopen2(file_.get(), dataset.c_str(), H5P_DEFAULT));
    return H5Dget_storage_size(data.get()) > 0;
  });
}

void Hdf5Reader::read_into(const std::string& dataset, const Slab& slab, hid_t type,
                           void* values) const {
  if (element_count(slab.count) == 0) return;
  reading(dataset, [&] {
    const Hdf5Handle data(H5Dopen2(file_.get(), dataset.c_str(), H5P_DEFAULT));
    const Selection selection(data.get(), slab);
    try {
      check_hdf5(H5Dread(data.get(), type, selection.memory.get(), selection.file.get(),
                         H5P_DEFAULT, values));
    } catch (const Hdf5Error&) {
      // For a filter that it lacks, HDF5 speaks only of its folder of plugins.
      const Hdf5Handle layout(H5Dget_create_plist(data.get()));
      if (H5Pall_filters_avail(layout.get()) != 0) throw;
      throw Hdf5Error("this HDF5 lacks its kind of compression; save it with gzip");
    }
  });
}

bool Hdf5Reader::read_attribute(const std::string& object, const char* name, hid_t type,
                                void* value) const {
  return reading(fmt::format("the attribute {} of {}", name, object), [&] {
    if (check_hdf5(H5Aexists_by_name(file_.get(), object.c_str(), name, H5P_DEFAULT)) == 0) {
      return false;
    }
    const Hdf5Handle held(
        H5Aopen_by_name(file_.get(), object.c_str(), name, H5P_DEFAULT, H5P_DEFAULT));
    const Hdf5Handle space(H5Aget_space(held.get()));
    if (check_hdf5(H5Sget_simple_extent_npoints(space.get())) != 1) {
      throw Hdf5Error("it is not a single number");
    }
    check_hdf5(H5Aread(held.get(), type, value));
    return true;
  });
}

}  // namespace kolloid::detail
