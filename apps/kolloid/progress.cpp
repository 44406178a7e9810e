#include "progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "kolloid/job/job_log.hpp"

namespace kolloid::driver {
namespace {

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

bool on_terminal() {
  // Open MPI gives each rank a pseudo-terminal, even when mpirun writes to a file.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return false;
  const char* kind = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && (kind == nullptr || std::string(kind) != "dumb");
}

void Progress::update(const JobProgress& now) {
  if (now.seconds < next_update_ && !now.final) return;
  // Lines thin out, so that the log of a long run stays short.
  next_update_ = now.seconds + (terminal_ ? 0.2 : std::clamp(now.seconds / 10, 10.0, 300.0));
  const std::string text = detail::progress_text(now);
  print_(terminal_ ? '\r' + with_bar(text, detail::share_done(now)) + "\033[K" : text + '\n');
  line_open_ = terminal_;
  if (now.final) end_line();
}

void Progress::end_line() {
  if (std::exchange(line_open_, false)) print_("\n");
}

}  // namespace kolloid::driver
