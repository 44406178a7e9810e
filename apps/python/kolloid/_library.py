"""The compiled library. It loads at first need, so reading results starts no MPI or OpenMP."""

from __future__ import annotations

import atexit
import functools
import os
import sys
from types import TracebackType
from typing import Protocol


class Communicator(Protocol):
    """One of mpi4py's, such as `MPI.COMM_WORLD.Split(colour)`."""

    def py2f(self) -> int: ...


@functools.cache
def load() -> None:
    """Call it before `_core` is imported."""
    if not {"OMP_WAIT_POLICY", "GOMP_SPINCOUNT", "OMP_PROC_BIND", "OMP_PLACES"} & os.environ.keys():
        os.environ["GOMP_SPINCOUNT"] = "2000"  # idle threads sleep, as in the driver
    from . import _core

    atexit.register(_core.shut_down)
    report = sys.excepthook

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """Ends all ranks, since the others may be waiting for this one in MPI of their own."""
        report(kind, error, trace)
        if _core.ranks_in_the_world() > 1:
            sys.stdout.flush()
            sys.stderr.flush()
            _core.abort()

    sys.excepthook = hook


def handle_of(comm: Communicator | None) -> int | None:
    if comm is None:
        return None
    if not hasattr(comm, "py2f") or not hasattr(comm, "Get_rank"):
        raise TypeError(f"comm must be a communicator of mpi4py, not {comm!r}")
    return comm.py2f()
