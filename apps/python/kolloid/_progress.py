"""A progress bar: in a notebook's cell, on a terminal, or as a line now and then in a log."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._core import Progress


def in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


class NotebookBar:
    """One output of the cell, which is replaced twice a second."""

    def __init__(self) -> None:
        self.output: Any = None
        self.next_update = 0.0

    def update(self, now: Progress) -> None:
        if now.seconds < self.next_update and not now.final:
            return
        self.next_update = now.seconds + 0.5
        forms = {
            "text/plain": now.text,
            "text/html": f'<progress value="{now.share:.3f}"></progress> {now.text}',
        }
        if self.output is None:
            self.output = sys.modules["IPython.display"].display(forms, raw=True, display_id=True)
        else:
            self.output.update(forms, raw=True)


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    from . import _core

    if in_notebook():
        yield NotebookBar().update
        return
    terminal = sys.stdout is sys.__stdout__ and _core.on_terminal()
    line = _core.ProgressLine(lambda text: print(text, end="", flush=True), terminal)
    try:
        yield line.update
    finally:
        line.end_line()
