#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "kolloid/core/settings.hpp"
#include "kolloid/particles/particle.hpp"

namespace kolloid::detail {

class Hdf5Reader;

inline constexpr int snapshot_format_version = 1;

/// How far along x the image above a pair of sliding planes has moved.
struct PlaneOffset {
  int axis;  ///< across the planes
  double offset;
};

/// Reads a snapshot, or a user's file that is laid out like one and may lack some of its datasets.
/// Serial, and needs no MPI_Init. Copies share the open file. Whatever is wrong with the file,
/// such as a shape or a value that is not finite, is an InputError that names it, without a key.
class SnapshotReader {
 public:
  explicit SnapshotReader(const std::filesystem::path& file);

  /// Whether there is a dataset such as "/fluid/phase" or "/particles/radius".
  [[nodiscard]] bool has(const char* dataset) const;

  /// Absent unless its run had sliding planes, and its release kept their offset.
  [[nodiscard]] std::optional<PlaneOffset> plane_offset() const;

  /// Sites along x, y and z. Throws if the file has no fluid fields.
  [[nodiscard]] Index size() const;

  /// `part` must lie inside size(). A field that the file lacks comes back empty.
  [[nodiscard]] Fields fields(const Box& part) const;

  /// Just the phase and the solids of those.
  [[nodiscard]] Fields colours(const Box& part) const;

  /// 0 if the file has no particles.
  [[nodiscard]] std::int64_t particle_count() const;

  /// The rows of its table of contacts, if it has one.
  [[nodiscard]] std::optional<std::int64_t> contact_count() const;

  /// In the file's order. What the file lacks keeps Particle's default; but ids then count from 0,
  /// and the semi-axes are the radius.
  [[nodiscard]] std::vector<Particle> particles() const;

 private:
  std::shared_ptr<const Hdf5Reader> file_;
};

}  // namespace kolloid::detail
