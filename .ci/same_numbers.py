"""same_numbers.py EXPECTED FOUND: the installed package and its command give the driver's run."""

import sys

import numpy as np

import kolloid

expected, found = map(kolloid.open, sys.argv[1:])
simulation = kolloid.Simulation(expected.directory / "case.yaml")
simulation.step(expected.steps[-1])
for phase in (simulation.fields()["phase"], found.snapshot()["fluid/phase"]):
    np.testing.assert_array_equal(phase, expected.snapshot()["fluid/phase"])
for name, value in simulation.statistics().items():
    assert value == expected.stats[name][-1] == found.stats[name][-1], name
