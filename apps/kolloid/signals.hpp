#pragma once

#include <string>

namespace kolloid::driver {

/// From now on SIGTERM, SIGINT and SIGUSR1 are only noted, and a closed pipe or a limit on file
/// size is an error of the write, not the end of the process.
void catch_signals();

/// The name of the last of those three that has come, or nothing.
std::string received_signal();

}  // namespace kolloid::driver
