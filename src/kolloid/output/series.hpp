#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "kolloid/output/xdmf.hpp"

namespace kolloid::detail {

/// The .xmf files of a folder. A frame is added to their ends in place, since writing them whole
/// each time would cost the square of the frames.
class Series {
 public:
  Series(std::filesystem::path directory, const Case& settings);

  /// Takes the folder's snapshots and frames up to this step, and writes nothing. Throws an
  /// InputError if one is damaged.
  void find_frames(std::int64_t last_step);
  [[nodiscard]] const std::vector<SeriesFrame>& frames() const { return frames_; }

  /// Writes each file whole, or removes it if it would be empty.
  void rewrite();

  /// A frame of the same step as the last takes its place.
  void add(const SeriesFrame& frame);

  void sync() const;

 private:
  enum Kind { fluid, particles, contacts, kinds };

  /// Whether the frame has anything for that series. ParaView cannot open a series of nothing.
  [[nodiscard]] bool calls_for(Kind kind, const SeriesFrame& frame) const;
  [[nodiscard]] std::string grid(Kind kind, const SeriesFrame& frame) const;
  [[nodiscard]] std::filesystem::path file(Kind kind) const;
  void rewrite(Kind kind);

  std::filesystem::path directory_;
  Case settings_;
  std::vector<SeriesFrame> frames_;
  std::array<std::uintmax_t, kinds> bytes_{};  ///< of each file; 0 if there is none
};

}  // namespace kolloid::detail
