"""A run is stopped at each of its file operations, and --resume finishes what it left there."""

import os
import shutil
import signal

import pytest
from cases import bijel, changed
from launches import compile_library
from runs import assert_same_results, contents

# Stops the process before each call that changes the watched folder, and halfway through a write.
STOPPER = r"""
#include <dlfcn.h>
#include <signal.h>
#include <cstring>
#include <string>
#include <sys/types.h>

extern "C" ssize_t readlink(const char*, char*, size_t) noexcept;

static bool watched(const char* path) { return strstr(path, "watched") != nullptr; }
static bool watched(int descriptor) {
  char path[4096] = {};
  const std::string link = "/proc/self/fd/" + std::to_string(descriptor);
  return readlink(link.c_str(), path, sizeof path - 1) > 0 && watched(path);
}
#define WRAP(Result, name, parameters, arguments, file)                  \
  extern "C" Result name##_ parameters __asm__(#name);                   \
  Result name##_ parameters {                                            \
    if (watched(file)) raise(SIGSTOP);                                   \
    return reinterpret_cast<Result(*) parameters>(dlsym(RTLD_NEXT, #name)) arguments; \
  }
WRAP(int, open, (const char* a, int b, int c), (a, b, c), a)
WRAP(int, open64, (const char* a, int b, int c), (a, b, c), a)
WRAP(int, mkdir, (const char* a, mode_t b), (a, b), a)
WRAP(int, rename, (const char* a, const char* b), (a, b), b)
WRAP(int, remove, (const char* a), (a), a)
WRAP(int, unlink, (const char* a), (a), a)
WRAP(int, truncate, (const char* a, off_t b), (a, b), a)
WRAP(int, ftruncate, (int a, off_t b), (a, b), a)
WRAP(int, ftruncate64, (int a, off_t b), (a, b), a)
WRAP(int, fallocate, (int a, int b, off_t c, off_t d), (a, b, c, d), a)
WRAP(int, fsync, (int a), (a), a)
WRAP(ssize_t, pwrite, (int a, const void* b, size_t c, off_t d), (a, b, c, d), a)
WRAP(ssize_t, pwrite64, (int a, const void* b, size_t c, off_t d), (a, b, c, d), a)
static thread_local bool halved = false;
static size_t part(int a, size_t c) {
  return watched(a) && (halved = !halved && c > 1) ? c / 2 : c;
}
WRAP(ssize_t, write, (int a, const void* b, size_t c), (a, b, part(a, c)), a)
"""


def remains_of(kolloid, *arguments):
    """Copies of the folder at each stop, which are what a kill there would leave, and the stops.

    A run never reads a file that is still `.partial`, so one copy serves those that differ just in
    its content.
    """
    folder = kolloid.folder / "watched"
    stopper = {"LD_PRELOAD": str(compile_library(STOPPER, kolloid.folder))}
    process = kolloid.start("run", "input.yaml", "--output", folder, *arguments, env=stopper)
    copies, stops = {}, 0
    watch = os.WSTOPPED | os.WEXITED | os.WNOWAIT
    while os.waitid(os.P_PID, process.pid, watch).si_code == os.CLD_STOPPED:
        stops += 1
        files = contents(folder) if folder.exists() else {}
        state = frozenset((n, None if "partial" in n else text) for n, text in files.items())
        if files and state not in copies:
            copies[state] = shutil.copytree(folder, kolloid.folder / f"left_{stops}")
        process.send_signal(signal.SIGCONT)
    kolloid.finish(process)
    return folder, list(copies.values()), stops


@pytest.mark.parametrize("kind", ["new", "from", "extended"])
def test_resume_gives_the_files_of_an_unbroken_run(kolloid, kind):
    output = {"snapshot_every": 4, "stats_every": 2, "checkpoint_every": 3, "particles_every": 2}
    case = bijel([8, 7, 6], steps=4, **output)
    flags = ["--resume"]
    if kind == "from":
        kolloid.run(changed(case, {"run.steps": 2}), output="first")
        case = changed(case, {"fluid.beta": 0.9, "output": {"checkpoint_every": 3}})
        flags += ["--from", "first"]
    if kind == "extended":
        case = changed(case, {"output.snapshot_every": 2, "output.checkpoint_every": 2})
        kolloid.run(changed(case, {"run.steps": 2}), output="watched")
    unbroken = kolloid.run(case, *flags, output="unbroken").out

    folder, remains, stops = remains_of(kolloid, *flags)
    print(f"{stops} file operations leave {len(remains)} different folders")
    assert stops > 100 and len(remains) > 15
    assert_same_results(unbroken, folder)
    for left in remains:
        kolloid("run", "input.yaml", "--output", left, *flags)
        assert_same_results(unbroken, left)
