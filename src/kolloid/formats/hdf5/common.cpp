#include "kolloid/formats/hdf5/common.hpp"

#include <functional>
#include <numeric>
#include <string>

namespace kolloid::detail {
namespace {

herr_t keep_innermost(unsigned depth, const H5E_error2_t* error, void* reason) {
  if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(reason) = error->desc;
  return 0;
}

/// Failed system calls come with a dump of arguments, around the part that a user can act on.
std::string shorten(const std::string& reason) {
  const std::string mark = "error message = '";
  const auto found = reason.find(mark);
  if (found == std::string::npos) return reason;
  const auto first = found + mark.size();
  return reason.substr(first, reason.find('\'', first) - first);
}

}  // namespace

void throw_hdf5_error() {
  std::string reason = "HDF5 gave no reason";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason);
  H5Eclear2(H5E_DEFAULT);
  throw Hdf5Error(shorten(reason));
}

Hdf5Handle file_access() {
  check_hdf5(H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr));
  Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  // A file never changes once it has its name, and many parallel file systems have no locks.
  check_hdf5(H5Pset_file_locking(access.get(), false, true));
#endif
  return access;
}

hsize_t element_count(const Extents& extents) {
  return std::accumulate(extents.begin(), extents.end(), hsize_t{1}, std::multiplies<>());
}

Extents field_extents(const Index& size, int components) {
  Extents extents(size.rbegin(), size.rend());
  if (components > 1) extents.push_back(components);
  return extents;
}

Extents table_extents(std::int64_t rows, int components) {
  Extents extents{static_cast<hsize_t>(rows)};
  if (components > 1) extents.push_back(components);
  return extents;
}

Slab Slab::of_box(const Box& box, int components) {
  const Box part = box.empty() ? Box{} : box;
  Slab slab{field_extents(part.low),
            field_extents({part.extent(0), part.extent(1), part.extent(2)}, components)};
  slab.start.resize(slab.count.size());
  return slab;
}

Slab Slab::of_rows(std::int64_t first, std::int64_t rows, int components) {
  Slab slab{table_extents(first), table_extents(rows, components)};
  slab.start.resize(slab.count.size());
  return slab;
}

Selection::Selection(hid_t dataset, const Slab& slab)
    : file(H5Dget_space(dataset)),
      memory(H5Screate_simple(static_cast<int>(slab.count.size()), slab.count.data(), nullptr)) {
  if (check_hdf5(H5Sget_simple_extent_ndims(file.get())) != static_cast<int>(slab.count.size())) {
    throw Hdf5Error("it has the wrong number of dimensions");
  }
  if (element_count(slab.count) == 0) {
    check_hdf5(H5Sselect_none(file.get()));
    check_hdf5(H5Sselect_none(memory.get()));
  } else {
    check_hdf5(H5Sselect_hyperslab(file.get(), H5S_SELECT_SET, slab.start.data(), nullptr,
                                   slab.count.data(), nullptr));
  }
}

}  // namespace kolloid::detail
