#pragma once

// input/: the readers of the files that a case can name: particles, voxels and snapshots.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/core/settings.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"

namespace kolloid::detail {

inline constexpr std::size_t max_particle_file_bytes = std::size_t{2} << 30U;

/// The spheres of one file, as it has them.
struct Frame {
  std::vector<ListedParticle> spheres;
  std::optional<Vector> box;  ///< its sides, if the file gives them
  /// Why its ellipsoids' columns were passed over, if they were. That is an error unless the file
  /// or the case asks for spheres.
  std::string unread_shapes{};
  std::optional<PlaneOffset> plane{};  ///< if its box is tilted as by sliding planes
};

/// What a case asks of a particle file.
struct ParticleRequest {
  Index size;  ///< of the domain
  double scale = 1;
  std::vector<ParticleGroup::Property> ignore{};
  bool has_radius = false;  ///< whether the group gives one
  /// Is told of a Frame::plane. Without it, such a file is refused.
  std::function<void(const PlaneOffset&)> take_offset{};
};

/// The spheres in a file of any format in docs/input-files.md, told apart by content. There is at
/// least one. Of several frames, the last counts.
std::vector<ListedParticle> read_particle_file(const std::filesystem::path& file,
                                               const ParticleRequest& request);

/// The same for the text formats, from decoded text. Messages start with `name` and the line.
std::vector<ListedParticle> parse_particles(std::string_view text, const std::string& name,
                                            const ParticleRequest& request);

}  // namespace kolloid::detail
