#include "kolloid/formats/hdf5/writer.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "kolloid/formats/on_root.hpp"

namespace kolloid::detail {
namespace {

/// Several times what the headers of a checkpoint's datasets take.
constexpr std::uint64_t metadata_bytes = std::uint64_t{64} << 10;

/// Open MPI sets up a shared file pointer for each file, which HDF5 never uses. Its `sm` kind
/// leaves a semaphore behind a killed job that blocks later ones, and `lockedfile` overflows a
/// buffer of 256 bytes with the file's path. The choice is read when the first file is opened.
void choose_shared_file_pointer(const std::string& file) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): MPI has no other way to be told
  setenv("OMPI_MCA_sharedfp", file.size() < 228 ? "^sm" : "^sm,lockedfile", 0);
}

}  // namespace

Hdf5Writer::Hdf5Writer(std::filesystem::path target, MPI_Comm communicator,
                       std::uint64_t data_bytes)
    : target_(std::move(target)), communicator_(communicator) {
  const auto path = partial_path(target_);
  on_root(communicator_, [&] {
    partial_.emplace(target_);
    // HDF5 cannot close a file that has no room for its metadata, so try that much first. The data
    // must wait for the file that MPI-IO creates: hints such as Lustre's striping apply to it
    // alone, and it may hold far more than this one could.
    WritableFile(path).reserve(metadata_bytes);
    std::filesystem::remove(path);
  });
  together([&] {
    const Hdf5Handle access = file_access();
    // The format of HDF5 1.8 is the oldest in which metadata has checksums.
    check_hdf5(H5Pset_libver_bounds(access.get(), H5F_LIBVER_V18, H5F_LIBVER_V18));
    // Without spare blocks the file ends where its content does, so any truncation shows.
    check_hdf5(H5Pset_meta_block_size(access.get(), 0));
    check_hdf5(H5Pset_small_data_block_size(access.get(), 0));
    transfer_ = Hdf5Handle(H5Pcreate(H5P_DATASET_XFER));
    if (size_of(communicator_) > 1) {
      choose_shared_file_pointer(path.string());
      check_hdf5(H5Pset_fapl_mpio(access.get(), communicator_, MPI_INFO_NULL));
      check_hdf5(H5Pset_dxpl_mpio(transfer_.get(), H5FD_MPIO_COLLECTIVE));
    }
    file_ = Hdf5Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access.get()));
  });
  on_root(communicator_, [&] { WritableFile(path).reserve(data_bytes + metadata_bytes); });
}

void Hdf5Writer::together(const std::function<void()>& work) const {
  // HDF5 communicates inside `work`, but returns on every rank whether or not it failed.
  all_or_none(communicator_, [&] {
    try {
      work();
    } catch (const Hdf5Error& error) {
      throw std::runtime_error(
          fmt::format("cannot write {}: {}. Check the disk, and that every node sees the folder.",
                      target_.string(), error.what()));
    }
  });
}

void Hdf5Writer::create(const std::string& dataset, const Extents& extents, hid_t type) {
  together([&] {
    const Hdf5Handle link(H5Pcreate(H5P_LINK_CREATE));
    check_hdf5(H5Pset_create_intermediate_group(link.get(), 1));
    const Hdf5Handle layout(H5Pcreate(H5P_DATASET_CREATE));
    check_hdf5(H5Pset_fill_time(layout.get(), H5D_FILL_TIME_NEVER));
    check_hdf5(H5Pset_obj_track_times(layout.get(), false));
    const Hdf5Handle space(
        H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
    Hdf5Handle(H5Dcreate2(file_.get(), dataset.c_str(), type, space.get(), link.get(), layout.get(),
                          H5P_DEFAULT))
        .close();
  });
}

void Hdf5Writer::write(const std::string& dataset, const Slab& slab, hid_t type, const void* values,
                       std::size_t count) {
  Hdf5Handle data;
  std::optional<Selection> selection;
  bool has_elements = false;
  together([&] {
    if (count != element_count(slab.count)) throw Hdf5Error(dataset + " got a wrong-sized block");
    data = Hdf5Handle(H5Dopen2(file_.get(), dataset.c_str(), H5P_DEFAULT));
    selection.emplace(data.get(), slab);
    has_elements = check_hdf5(H5Sget_simple_extent_npoints(selection->file.get())) > 0;
  });
  together([&] {
    const double nothing = 0;  // HDF5 wants a buffer even for an empty selection
    if (has_elements) {
      check_hdf5(H5Dwrite(data.get(), type, selection->memory.get(), selection->file.get(),
                          transfer_.get(), count == 0 ? &nothing : values));
    }
    data.close();
  });
}

void Hdf5Writer::set_attribute(const std::string& object, const char* name, hid_t type,
                               const void* value) {
  together([&] {
    const Hdf5Handle scalar(H5Screate(H5S_SCALAR));
    const Hdf5Handle owner(H5Oopen(file_.get(), object.c_str(), H5P_DEFAULT));
    Hdf5Handle attribute(
        H5Acreate2(owner.get(), name, type, scalar.get(), H5P_DEFAULT, H5P_DEFAULT));
    check_hdf5(H5Awrite(attribute.get(), type, value));
    attribute.close();
  });
}

std::filesystem::path Hdf5Writer::close() {
  auto path = partial_path(target_);
  if (std::exchange(closed_, true)) return path;
  // Each rank's data must leave its own node's cache.
  together([&] { check_hdf5(H5Fflush(file_.get(), H5F_SCOPE_GLOBAL)); });
  together([&] {
    // Only through MPI-IO does HDF5 itself cut off the space that was claimed beyond its end.
    const bool serial = size_of(communicator_) == 1;
    hsize_t length = 0;
    if (serial) check_hdf5(H5Fget_filesize(file_.get(), &length));
    file_.close();
    if (serial) std::filesystem::resize_file(path, length);
  });
  return path;
}

void Hdf5Writer::commit() {
  close();
  on_root(communicator_, [&] { partial_->commit(); });
}

}  // namespace kolloid::detail
