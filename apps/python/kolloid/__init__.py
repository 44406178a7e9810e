"""Colloids in two immiscible fluids, by lattice Boltzmann."""

from .errors import InputError, InstabilityError
from .results import Results, Snapshot, open
from .simulation import Simulation

__all__ = ["InputError", "InstabilityError", "Results", "Simulation", "Snapshot", "open"]
