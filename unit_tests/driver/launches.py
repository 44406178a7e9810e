"""Ways to start the driver in adverse conditions, most of them as a `prefix` of its command."""

import os
import subprocess

# Root writes anywhere, unless it gives that up.
WITHOUT_PRIVILEGE = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


def on_later_ranks(command):
    """Wraps each rank in a shell, which runs `command` first on all but rank 0."""
    rank = "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"
    return ["sh", "-c", f'if [ "{rank}" != 0 ]; then {command}; fi; exec "$0" "$@"']


def with_tool_on_later_ranks(source, folder):
    """Compiles a Kokkos tool into `folder`, and has all ranks but 0 load it."""
    tool = folder / "tool.so"
    command = ["c++", "-shared", "-fPIC", "-xc++", "-", "-o", tool]
    subprocess.run(command, input=source, text=True, check=True)
    return on_later_ranks(f"export KOKKOS_PROFILE_LIBRARY='{tool}'")
