"""Ways to start the driver in adverse conditions, most of them as a `prefix` of its command."""

import os
import subprocess

# Root writes anywhere, unless it gives that up.
WITHOUT_PRIVILEGE = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []

# Ends the log with Linux's count of the bytes that were read and written.
COUNTING_BYTES = ["sh", "-c", '"$0" "$@" && cat /proc/$$/io']


def on_later_ranks(command):
    """Wraps each rank in a shell, which runs `command` first on all but rank 0."""
    rank = "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"
    return ["sh", "-c", f'if [ "{rank}" != 0 ]; then {command}; fi; exec "$0" "$@"']


def compile_library(source, folder):
    library = folder / "library.so"
    command = ["c++", "-shared", "-fPIC", "-xc++", "-", "-o", library, "-ldl"]
    subprocess.run(command, input=source, text=True, check=True)
    return library


def with_tool_on_later_ranks(source, folder):
    """Compiles a Kokkos tool into `folder`, and has all ranks but 0 load it."""
    return on_later_ranks(f"export KOKKOS_PROFILE_LIBRARY='{compile_library(source, folder)}'")
