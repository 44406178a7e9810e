#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/formats/files.hpp"
#include "kolloid/formats/hdf5/common.hpp"

namespace kolloid::detail {

/// One file that all ranks write together. It has a temporary name until commit(), and is removed
/// if that never comes. Every function is collective, and throws on all ranks or on none.
class Hdf5Writer {
 public:
  /// `data_bytes` is, on rank 0, at least the size of all datasets. That much disk is claimed at
  /// once, because MPI-IO can lose a failed write, and HDF5 cannot close a file on a full disk.
  Hdf5Writer(std::filesystem::path target, MPI_Comm communicator, std::uint64_t data_bytes);

  /// Makes the groups above the dataset too.
  template <class T>
  void create(const std::string& dataset, const Extents& extents) {
    create(dataset, extents, hdf5_type<T>());
  }

  /// Each rank gives its own slab, which may be empty.
  template <class T>
  void write(const std::string& dataset, const Slab& slab, const std::vector<T>& values) {
    write(dataset, slab, hdf5_type<T>(), values.data(), values.size());
  }

  /// Every rank gives the same value.
  template <class T>
  void set_attribute(const std::string& object, const char* name, T value) {
    set_attribute(object, name, hdf5_type<T>(), &value);
  }

  /// Puts everything on disk, still under the temporary name, which it returns.
  std::filesystem::path close();

  /// Closes the file and renames it over the target.
  void commit();

 private:
  void create(const std::string& dataset, const Extents& extents, hid_t type);
  void write(const std::string& dataset, const Slab& slab, hid_t type, const void* values,
             std::size_t count);
  void set_attribute(const std::string& object, const char* name, hid_t type, const void* value);
  void together(const std::function<void()>& work) const;

  std::filesystem::path target_;
  MPI_Comm communicator_;
  std::optional<PartialFile> partial_;  ///< on rank 0; outlives the handles below
  Hdf5Handle transfer_;
  Hdf5Handle file_;
  bool closed_ = false;
};

}  // namespace kolloid::detail
