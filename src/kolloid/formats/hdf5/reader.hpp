#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/formats/hdf5/common.hpp"

namespace kolloid::detail {

/// Whether the file has HDF5's signature, which may follow a block of the user's own.
bool is_hdf5(const std::filesystem::path& file);

/// A file that one rank reads on its own. Every failure is an InputError that names the file.
class Hdf5Reader {
 public:
  /// `cure` ends each message.
  Hdf5Reader(std::filesystem::path file, std::string cure);

  [[nodiscard]] bool has(const std::string& object) const;
  [[nodiscard]] Extents extents(const std::string& dataset) const;
  void require_extents(const std::string& dataset, const Extents& expected) const;
  /// False if the dataset was declared, but never written.
  [[nodiscard]] bool is_stored(const std::string& dataset) const;

  /// Converts from whichever numeric type the file has.
  template <class T>
  [[nodiscard]] std::vector<T> read(const std::string& dataset, const Slab& slab) const {
    std::vector<T> values(element_count(slab.count));
    read_into(dataset, slab, hdf5_type<T>(), values.data());
    return values;
  }

  /// An attribute that is a single number.
  template <class T>
  [[nodiscard]] std::optional<T> attribute(const std::string& object, const char* name) const {
    T value{};
    if (!read_attribute(object, name, hdf5_type<T>(), &value)) return std::nullopt;
    return value;
  }

  [[noreturn]] void fail(const std::string& problem) const;

 private:
  void read_into(const std::string& dataset, const Slab& slab, hid_t type, void* values) const;
  bool read_attribute(const std::string& object, const char* name, hid_t type, void* value) const;
  template <class Work>
  auto reading(const std::string& what, const Work& work) const;

  std::filesystem::path path_;
  std::string cure_;
  Hdf5Handle file_;
};

}  // namespace kolloid::detail
