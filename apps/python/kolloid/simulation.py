"""A running case."""

from __future__ import annotations

import functools
import numbers
import os
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import yaml
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._library import Communicator, handle_of
from ._progress import progress_bar
from ._request import Case, PathLike, make_request, to_overrides

if TYPE_CHECKING:
    from ._core import Session

Arrays = dict[str, NDArray[Any]]
Load = Callable[[Arrays, int], ArrayLike]
COUNTS = ("step", "particles", "particles_removed", "particles_on_interface")


def sum_loads(functions: list[tuple[str, Load]], particles: Arrays, step: int) -> NDArray[Any]:
    """The force and the torque on each particle, from functions that each give one of the two."""
    loads = np.zeros((len(particles["id"]), 6))
    for name, function in list(functions):  # which one of them may add to
        part = loads[:, :3] if name == "force" else loads[:, 3:]
        given = {key: values.copy() for key, values in particles.items()}
        values = np.asarray(function(given, step), dtype=np.float64)
        if values.shape not in (part.shape, (3,)):
            raise ValueError(
                f"at step {step}, the {name} must have the shape {part.shape} or (3,), but has"
                f" {values.shape}"
            )
        if not np.isfinite(values).all():
            raise ValueError(f"at step {step}, the {name} is not finite")
        part += values
    return loads


class Simulation:
    """A case that steps and writes when it is told to, in lattice units.

    `case` is a YAML file, or a dict of the same keys, which needs no `run`. `overrides` replaces
    values by their paths, such as `{"particles.0.radius": 4}`. `phase` and `solid` are arrays over
    the whole box, indexed [z, y, x], in place of `fluid.initial.fill` and of a geometry's file.
    `comm` holds the ranks that share the box, which by default are all. Each of them must make the
    same calls, except for those with `local`.
    """

    def __init__(
        self,
        case: Case,
        overrides: Mapping[str, Any] | None = None,
        *,
        phase: ArrayLike | None = None,
        solid: ArrayLike | None = None,
        comm: Communicator | None = None,
    ) -> None:
        if isinstance(case, Mapping):
            case = {"run": {"steps": 0}, **case}
        request = make_request(case, overrides, phase, solid)
        from ._core import Session

        self._adopt(Session(request, handle_of(comm)))

    @classmethod
    def load(
        cls,
        source: PathLike,
        overrides: Mapping[str, Any] | None = None,
        *,
        comm: Communicator | None = None,
    ) -> Simulation:
        """Goes on from a checkpoint, or from that of a results folder, with changes as in `set`.

        A checkpoint does not hold the functions of `add_particle_force`.
        """
        _library.load()
        from ._core import Session

        simulation = cls.__new__(cls)
        simulation._adopt(Session(os.fsencode(source), to_overrides(overrides), handle_of(comm)))
        return simulation

    def _adopt(self, session: Session) -> None:
        self._session = session
        self._loads: list[tuple[str, Load]] = []
        self.rank: int = session.rank()
        self.ranks: int = session.ranks()
        for warning in session.warnings() if self.rank == 0 else []:
            warnings.warn(warning, stacklevel=3)

    def step(self, count: int = 1, *, progress: bool = False) -> None:
        """Takes that many steps. Ctrl-C stops it between two, from where it can go on."""
        if not isinstance(count, numbers.Real) or count % 1 != 0:
            raise TypeError(f"the count of steps must be a whole number, not {count!r}")
        if not 0 <= count <= 10**15:
            raise ValueError(f"the count of steps must be from 0 to 1e15, not {count!r}")
        loads = functools.partial(sum_loads, self._loads) if self._loads else None
        if not progress or self.rank != 0:
            self._session.step(int(count), loads, None)
            return
        with progress_bar() as show:
            self._session.step(int(count), loads, show)

    def set(self, key: str | Mapping[str, Any], *value: Any) -> None:
        """Changes a key that `kolloid run --from` may change, or a dict of them at once.

        None removes a key. After an InputError, all is as it was. It sets the lattice up anew, so
        for a change in each step use a schedule.
        """
        if len(value) != (1 if isinstance(key, str) else 0):
            raise TypeError('give a key and its value, as in set("fluid.beta", 0.9), or a dict')
        self._session.set(to_overrides({key: value[0]} if isinstance(key, str) else key))

    def save(self, file: PathLike) -> None:
        """Writes a checkpoint, which needs no other file. It replaces only a checkpoint."""
        self._session.save(os.fsencode(file))

    def write_snapshot(self, folder: PathLike, *, overwrite: bool = False) -> None:
        """Adds this step to a folder that ParaView, `kolloid.open` and `analyse` read.

        A folder that holds a run, another system or a later step is refused, unless `overwrite`
        clears it first.
        """
        self._session.write_snapshot(os.fsencode(folder), overwrite)

    def close(self) -> None:
        """Frees the lattice now. So does the end of a `with` block."""
        self._session.close()
        self._loads.clear()

    def __enter__(self) -> Simulation:  # noqa: PYI034, since Python 3.9 has no Self
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        case = self.case
        groups = len(case["particles"])
        parts = [
            "{} x {} x {} sites".format(*case["domain"]["size"]),
            "one fluid" if case["fluid"]["model"] == "single" else "two fluids",
            f"{groups} group{'' if groups == 1 else 's'} of particles" if groups else "",
            f"on {self.ranks} ranks" if self.ranks > 1 else "",
            f"at step {self.current_step}",
            "blown up" if self._session.has_blown_up() else "",
            "" if self._session.is_open() else "closed",
        ]
        return f"<kolloid.Simulation: {', '.join(filter(None, parts))}>"

    @property
    def case(self) -> dict[str, Any]:
        """A copy of the case as it is now, with every default, and without listed particles."""
        return dict(yaml.safe_load(self._session.case_text()))

    @property
    def current_step(self) -> int:
        return self._session.current_step()

    @property
    def local_box(self) -> tuple[slice, ...]:
        """This rank's sites, as an index into a whole field."""
        low, high = self._session.local_box()
        return tuple(map(slice, low[::-1], high[::-1]))

    def _warn_if_blown_up(self) -> None:
        if self._session.has_blown_up():
            message = "the run has blown up, so these values are no result"
            warnings.warn(message, RuntimeWarning, stacklevel=3)

    def fields(self, *, local: bool = False) -> Arrays:
        """Copies of `density`, `phase`, `velocity` and `solid`, indexed [z, y, x]."""
        self._warn_if_blown_up()
        return self._session.fields(local)

    def particles(self, *, local: bool = False) -> Arrays:
        """Copies of a snapshot's columns, in order of id."""
        self._warn_if_blown_up()
        return self._session.particles(local)

    def statistics(self) -> dict[str, float]:
        """The columns of stats.csv, but for `mlups`."""
        values = self._session.statistics()
        del values["mlups"]
        return {name: int(value) if name in COUNTS else value for name, value in values.items()}

    def add_particle_force(self, force: Load | None = None, torque: Load | None = None) -> None:
        """Adds loads on the free particles, from the next step on.

        Before each step, a function is called with `particles(local=True)` and that step. It
        returns a vector for each of those particles, or one for all.
        """
        given = [(n, f) for n, f in (("force", force), ("torque", torque)) if f is not None]
        if not given or not all(callable(function) for _, function in given):
            raise TypeError("give a function for the force, the torque or both")
        if not self._session.is_open():
            raise RuntimeError("the simulation is closed")
        if not self.case["particles"]:
            raise ValueError("the case has no particles for a force to act on")
        self._loads += given
