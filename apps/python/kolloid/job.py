"""A whole run, as the `kolloid` command makes it."""

from __future__ import annotations

import contextlib
import os
import signal
import threading
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from numpy.typing import ArrayLike

from ._library import Communicator, handle_of
from ._progress import progress_bar
from ._request import Case, PathLike, make_request
from .results import Results

STOPPING_SIGNALS = (signal.SIGTERM, signal.SIGUSR1)


@contextlib.contextmanager
def noting_signals() -> Iterator[list[str]]:
    """Gives a list that gains the name of each signal that would otherwise end the process."""
    received: list[str] = []
    in_main_thread = threading.current_thread() is threading.main_thread()
    taken = [
        s for s in STOPPING_SIGNALS if in_main_thread and signal.getsignal(s) == signal.SIG_DFL
    ]
    for number in taken:
        signal.signal(number, lambda number, _: received.append(signal.Signals(number).name))
    try:
        yield received
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def run(
    case: Case,
    overrides: Mapping[str, Any] | None = None,
    output: PathLike | None = None,
    *,
    from_: PathLike | Results | None = None,
    resume: bool = False,
    restart: bool = False,
    overwrite: bool = False,
    phase: ArrayLike | None = None,
    solid: ArrayLike | None = None,
    comm: Communicator | None = None,
    progress: bool = True,
) -> Results:
    """Runs a case to `run.steps`, and returns the folder that it wrote.

    `output`, `from_`, `resume`, `restart` and `overwrite` act as the command's flags do. The other
    arguments are those of `Simulation`.

    A run that is stopped writes a checkpoint first. Ctrl-C then raises KeyboardInterrupt. SIGTERM
    and SIGUSR1 end the script with status 0. After `run.max_wall_time` it returns, with a warning
    and with `stopped_by` set.
    """
    wishes = {"resume": resume, "restart": restart, "overwrite": overwrite}
    starts = [name for name, wanted in wishes.items() if wanted] or ["fresh"]
    if len(starts) > 1:
        raise ValueError(f"give just one of {' and '.join(starts)}")
    source = from_.directory if isinstance(from_, Results) else from_
    if source == "":
        raise ValueError("from_ is empty; name a folder or a checkpoint")
    request = make_request(case, overrides, phase, solid, output)
    from . import _core

    with noting_signals() as received, progress_bar() as show:
        folder, stopped_by, step = _core.run(
            request,
            starts[0],
            os.fsencode(source or ""),
            handle_of(comm),
            lambda text: warnings.warn(text, stacklevel=3),
            show if progress else lambda now: None,
            lambda: received[0] if received else "",
        )
    results = Results(os.fsdecode(folder))
    results.stopped_by = stopped_by or None
    if stopped_by:
        warnings.warn(
            f"stopped by {stopped_by} at step {step}; run it again with resume=True", stacklevel=2
        )
    if received or stopped_by in [number.name for number in STOPPING_SIGNALS]:
        raise SystemExit(0)
    return results
