#include "progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace kolloid::driver {
namespace {

bool on_terminal() {
  // Open MPI gives each rank a pseudo-terminal, even when mpirun writes to a file.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return false;
  const char* kind = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && (kind == nullptr || std::string(kind) != "dumb");
}

int terminal_width() {
  winsize window{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
}

/// Cut to the terminal, since a line that wraps cannot be redrawn.
std::string with_bar(const std::string& text, double fraction) {
  const int width = terminal_width() - 1;
  const int cells = std::clamp(width - 64, 5, 30);
  const int full = static_cast<int>(fraction * cells);
  return ('[' + std::string(full, '#') + std::string(cells - full, '.') + "] " + text)
      .substr(0, width);
}

}  // namespace

void say(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

std::string duration_text(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = std::llround(std::min(seconds, 1e15));
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

Progress::Progress(std::int64_t first_step, std::int64_t last_step)
    : first_step_(first_step),
      last_step_(last_step),
      terminal_(on_terminal()),
      next_update_(terminal_ ? 0 : 2) {}

Progress::~Progress() {
  if (line_open_) say("\n");
}

void Progress::update(std::int64_t step, double mlups, bool final) {
  const double now = clock_.seconds();
  if (step == first_step_ || (now < next_update_ && !final)) return;
  // Lines thin out, so that the log of a long run stays short.
  next_update_ = now + (terminal_ ? 0.2 : std::clamp(now / 10, 10.0, 300.0));

  const double fraction = static_cast<double>(step) / static_cast<double>(last_step_);
  const double left =
      now * static_cast<double>(last_step_ - step) / static_cast<double>(step - first_step_);
  const std::string text =
      fmt::format("step {}/{} ({}%), {:.1f} MLUPS, {} left", step, last_step_,
                  static_cast<int>(100 * fraction), mlups, duration_text(left));
  say(terminal_ ? '\r' + with_bar(text, fraction) + "\033[K" : text + '\n');
  line_open_ = terminal_;
}

}  // namespace kolloid::driver
