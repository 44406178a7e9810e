#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// What LBcuda's input.dat holds, in either form.
struct LbcudaInput {
  std::int64_t steps = 0;
  std::int64_t print_every = 100;
  std::int64_t snapshot_every = 0;
  std::optional<std::int64_t> start_type;
  Vector velocity{};
  PerColour density{1, 1};
  PerColour tau{1, 1};
  bool with_particles = false;
  std::int64_t particle_count = 0;
  Vector force{};
  Vector torque{};
  bool rotation = true;
  std::optional<double> max_velocity;
  std::vector<std::string> unread;  ///< what else the file says, a sentence each
};

/// Parses decoded text. Messages start with `name` and the line.
LbcudaInput parse_lbcuda(std::string_view text, const std::string& name);

}  // namespace kolloid::detail
