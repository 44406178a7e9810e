"""Colloids in two immiscible fluids, by lattice Boltzmann."""

from ._version import __version__
from .errors import InputError, InstabilityError
from .job import run
from .results import Results, Snapshot, open
from .simulation import Simulation

__all__ = [
    "InputError",
    "InstabilityError",
    "Results",
    "Simulation",
    "Snapshot",
    "__version__",
    "open",
    "run",
]
