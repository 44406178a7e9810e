#pragma once

namespace kolloid::driver {

/// Makes OpenMP's threads sleep after a short wait. By default they spin for milliseconds at each
/// of a step's barriers, on cores that other programs, or the thread they wait for, could use.
///
/// GCC's OpenMP reads its settings as it is loaded, so this starts the program again with them. It
/// returns at once if the user has chosen how threads wait or where they run, or has only one.
void let_idle_threads_sleep(char** argv);

}  // namespace kolloid::driver
