"""A running case."""

from __future__ import annotations

import atexit
import functools
import importlib
import json
import os
import sys
import warnings
from collections.abc import Callable, Mapping
from types import TracebackType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from . import _core

Arrays = dict[str, NDArray[Any]]
Load = Callable[[Arrays, int], ArrayLike]
COUNTS = ("step", "particles", "particles_removed", "particles_on_interface")


@functools.cache
def load_core() -> None:
    """Only now, so that reading results loads neither MPI nor OpenMP."""
    if not {"OMP_WAIT_POLICY", "GOMP_SPINCOUNT", "OMP_PROC_BIND", "OMP_PLACES"} & os.environ.keys():
        os.environ["GOMP_SPINCOUNT"] = "2000"  # idle threads sleep, as in the driver
    globals()["_core"] = importlib.import_module("._core", __package__)
    atexit.register(_core.shut_down)


@functools.cache
def end_all_ranks_on_an_uncaught_exception() -> None:
    """Or the other ranks would wait for this one for ever."""
    report = sys.excepthook

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        report(kind, error, trace)
        sys.stdout.flush()
        sys.stderr.flush()
        _core.abort()

    sys.excepthook = hook


def to_yaml(value: object) -> str:
    """As JSON, which YAML includes."""

    def plain(other: object) -> object:
        if isinstance(other, (np.ndarray, np.generic)):
            return other.tolist()
        if isinstance(other, os.PathLike):
            return os.fspath(other)
        if isinstance(other, Mapping):
            return dict(other)
        raise TypeError(f"a case cannot hold {other!r}; use numbers, text, lists and dicts")

    return json.dumps(value, default=plain, ensure_ascii=False)


class Simulation:
    """A case on all MPI ranks, in lattice units. It writes no files.

    `case` is a YAML file, or a dict of the same keys, which needs no `run`. `overrides` replaces
    values by their paths, such as `{"particles.0.radius": 4}`. Under mpirun, every rank must make
    the same calls, except for those with `local`.
    """

    def __init__(
        self,
        case: str | os.PathLike[str] | Mapping[str, Any],
        overrides: Mapping[str, Any] | None = None,
    ) -> None:
        load_core()
        changes = [f"{key}={to_yaml(value)}" for key, value in (overrides or {}).items()]
        if isinstance(case, Mapping):
            self._session = _core.Session(b"case", to_yaml({"run": {"steps": 0}, **case}), changes)
        else:
            self._session = _core.Session(os.fsencode(case), "", changes)
        self.rank: int = _core.rank()
        self.ranks: int = _core.ranks()
        if self.ranks > 1:
            end_all_ranks_on_an_uncaught_exception()
        for warning in self._session.warnings() if self.rank == 0 else []:
            warnings.warn(warning, stacklevel=2)

    def step(self, count: int = 1) -> None:
        """Takes that many steps. Ctrl-C stops it between two, from where it can go on."""
        self._session.step(count)

    @property
    def current_step(self) -> int:
        return self._session.current_step()

    @property
    def local_box(self) -> tuple[slice, ...]:
        """This rank's sites, as an index into a whole field."""
        low, high = self._session.local_box()
        return tuple(map(slice, low[::-1], high[::-1]))

    def fields(self, *, local: bool = False) -> Arrays:
        """Copies of `density`, `phase`, `velocity` and `solid`, indexed [z, y, x]."""
        return self._session.fields(local)

    def particles(self, *, local: bool = False) -> Arrays:
        """Copies of a snapshot's columns, in order of id."""
        return self._session.particles(local)

    def statistics(self) -> dict[str, float]:
        """The columns of stats.csv, but for `mlups`."""
        values = self._session.statistics()
        del values["mlups"]
        return {name: int(value) if name in COUNTS else value for name, value in values.items()}

    def add_particle_force(self, force: Load | None = None, torque: Load | None = None) -> None:
        """Adds loads on the free particles, from now on.

        Before each step, a function is called with `particles(local=True)` and that step. It
        returns a vector for each of those particles, or one for all.
        """
        if not any((force, torque)) or not all(f is None or callable(f) for f in (force, torque)):
            raise TypeError("give a function for the force, the torque or both")

        def both(particles: Arrays, step: int) -> NDArray[np.float64]:
            loads = np.zeros((len(particles["id"]), 6))
            for name, function, part in (
                ("force", force, loads[:, :3]),
                ("torque", torque, loads[:, 3:]),
            ):
                if function is None:
                    continue
                values = np.asarray(function(particles, step), dtype=np.float64)
                if values.shape not in (part.shape, (3,)) or not np.isfinite(values).all():
                    raise ValueError(
                        f"at step {step}, the {name} must be finite and of shape {part.shape} or"
                        f" (3,); its shape is {values.shape}"
                    )
                part[...] = values
            return loads

        self._session.add_force(both)
