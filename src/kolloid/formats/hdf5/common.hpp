#pragma once

// hdf5/: reading and writing HDF5. Here is what both share: owned handles, checked statuses and
// blocks of arrays.

#include <hdf5.h>

#include <cstdint>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

#include "kolloid/core/types.hpp"

namespace kolloid::detail {

/// A failed HDF5 call, with the library's innermost reason. Readers and writers add the file.
class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[noreturn]] void throw_hdf5_error();

/// Passes on a status, a count or an id unless it is negative.
template <class Status>
Status check_hdf5(Status status) {
  if (status < 0) throw_hdf5_error();
  return status;
}

/// Owns an HDF5 id of any kind.
class Hdf5Handle {
 public:
  Hdf5Handle() = default;
  /// Takes the result of the call that made the id, and throws if that failed.
  explicit Hdf5Handle(hid_t id) : id_(check_hdf5(id)) {}
  Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, none)) {}
  Hdf5Handle& operator=(Hdf5Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Hdf5Handle() {
    if (id_ != none) H5Idec_ref(id_);
  }

  /// Closing may write, so a writer needs its status.
  void close() {
    if (id_ != none) check_hdf5(H5Idec_ref(std::exchange(id_, none)));
  }

  [[nodiscard]] hid_t get() const { return id_; }

 private:
  static constexpr hid_t none = -1;
  hid_t id_ = none;
};

/// The properties with which every file is opened. Also turns off HDF5's own printing of errors.
Hdf5Handle file_access();

template <class T>
hid_t hdf5_type() {
  if constexpr (std::is_same_v<T, float>) {
    return H5T_NATIVE_FLOAT;
  } else if constexpr (std::is_same_v<T, double>) {
    return H5T_NATIVE_DOUBLE;
  } else if constexpr (std::is_same_v<T, std::uint8_t>) {
    return H5T_NATIVE_UINT8;
  } else if constexpr (std::is_same_v<T, std::int32_t>) {
    return H5T_NATIVE_INT32;
  } else if constexpr (std::is_same_v<T, std::int64_t>) {
    return H5T_NATIVE_INT64;
  } else {
    static_assert(std::is_same_v<T, std::uint64_t>);
    return H5T_NATIVE_UINT64;
  }
}

/// The sides of an array, slowest first.
using Extents = std::vector<hsize_t>;

hsize_t element_count(const Extents& extents);

/// (nz, ny, nx), with a fourth side if a site has several components.
Extents field_extents(const Index& size, int components = 1);

/// (rows), with a second side if a row has several components.
Extents table_extents(std::int64_t rows, int components = 1);

/// A block of an array.
struct Slab {
  Extents start;
  Extents count;

  static Slab of_box(const Box& box, int components = 1);
  static Slab of_rows(std::int64_t first, std::int64_t rows, int components = 1);
};

/// The dataspaces that move a slab, which may be empty, between a dataset and packed memory.
struct Selection {
  Selection(hid_t dataset, const Slab& slab);
  Hdf5Handle file;
  Hdf5Handle memory;
};

}  // namespace kolloid::detail
