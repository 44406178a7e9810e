#pragma once

// input/: the readers of the files that a case can name: particles, voxels and snapshots.

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/core/settings.hpp"
#include "kolloid/formats/hdf5/snapshot_reader.hpp"
#include "kolloid/formats/input/reading.hpp"

namespace kolloid::detail {

inline constexpr std::size_t max_particle_file_bytes = std::size_t{2} << 30U;

/// A particle as its file has it.
struct ParticleRow : ListedParticle {
  bool has_orientation = false;
  std::optional<Vector> dipole{};  ///< in the laboratory frame
};

/// The particles of one file.
struct Frame {
  std::vector<ParticleRow> spheres;
  std::optional<Vector> box;           ///< its sides, if the file gives them
  std::optional<PlaneOffset> plane{};  ///< if its box is tilted as by sliding planes
  std::vector<std::string> unread{};   ///< the headings that were passed over
};

/// What a case asks of a particle file.
struct ParticleRequest {
  Index size;  ///< of the domain
  /// Has the keys for the file, and shows which quantities the run needs.
  ParticleGroup group{};
  bool magnetic = false;  ///< whether a dipole would feel a field, or other dipoles
  Reading reading = Reading::careful;
  /// Is told of a Frame::plane. Without it, such a file is refused.
  std::function<void(const PlaneOffset&)> take_offset{};
  std::function<void(std::vector<std::string>)> take_unread{};

  [[nodiscard]] bool ignores(ParticleGroup::Property property) const {
    return std::count(group.ignore.begin(), group.ignore.end(), property) > 0;
  }
  [[nodiscard]] bool needs_dipoles() const {
    return reading == Reading::careful && !ignores(ParticleGroup::Property::dipole) &&
           (magnetic || group.dipole != Vector{});
  }
};

/// The spheres in a file of any format in docs/input-files.md, told apart by content. There is at
/// least one. Of several frames, the last counts.
std::vector<ListedParticle> read_particle_file(const std::filesystem::path& file,
                                               const ParticleRequest& request);

/// The same for the text formats, from decoded text. Messages start with `name` and the line.
std::vector<ListedParticle> parse_particles(std::string_view text, const std::string& name,
                                            const ParticleRequest& request);

}  // namespace kolloid::detail
