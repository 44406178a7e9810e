"""Drops that films or particles keep apart."""

from __future__ import annotations

import numpy as np

from ..results import Array, Result, absolute, below, exactly
from ..runs import VISCOSITY, Case, Runner, schedule


def film_at(column: Array) -> float:
    """The width of the one blue stretch in the middle of a line of sites."""
    level = np.arctanh(np.clip(column, -0.999, 0.999))
    first, last = np.flatnonzero(np.diff(level > 0))
    start, end = (n + level[n] / (level[n] - level[n + 1]) for n in (first, last))
    return float(end - start)


def pressed_film(runner: Runner) -> Result:
    """Disjoining pressure.

    A red capsule, 34 wide and 52 long, swells in a periodic 40 × 1 × 72 box until it presses on its own
    image, with σ = 0.05 and a range of 8. After 6000 steps the film between them should have the
    thickness at which Π(h) is the measured Laplace pressure. Without Π it breaks. A lone drop of
    radius 9 should not notice Π at all.
    """
    ends = [{"type": "cylinder", "axis": "y", "centre": [20, 0, z], "radius": 17} for z in (27, 45)]
    capsule = [*ends, {"type": "box", "min": [3, 0, 27], "max": [37, 1, 45]}]
    result = Result()
    for beta, pressure in [(0.7, 0.1), (0.7, 0.03), (0.95, 0.1), (0.95, 0.02), (0.7, 0)]:
        fluid: Case = {"model": "colour_gradient", "surface_tension": 0.05, "beta": beta}
        fluid |= {"initial": {"shapes": capsule}}
        if pressure:
            fluid["disjoining"] = {"pressure": pressure, "range": 8}
        case = {"domain": {"size": [40, 1, 72]}, "fluid": fluid} | schedule(6000)
        run = runner.run(f"film_{beta}_{pressure}", case)
        column = np.roll(run.fluid("phase")[:, 0, 35], 20)
        if not pressure:
            result.checks.append(exactly("blue sites left without Π", int(np.sum(column < 0)), 0))
            continue
        laplace = run.stats["pressure_red"][-1] - run.fluid("density")[20, 0, 0] / 3 + 1 / 3
        wanted = round(8 * (1 - np.sqrt(laplace / pressure)), 2)
        label = f"β = {beta}, Π₀ = {pressure}"
        result.checks.append(absolute(f"thickness, {label}", film_at(column), wanted, 0.5))

    drop = {"type": "sphere", "centre": [15.3, 16, 17.1], "radius": 9}
    for storage in ("auto", "populations"):
        fluid = {"model": "colour_gradient", "storage": storage, "initial": {"shapes": [drop]}}
        runs = [
            runner.run(
                f"lone_{storage}_{len(law)}",
                {"domain": {"size": [32, 32, 32]}, "fluid": fluid | law} | schedule(300),
            )
            for law in ({}, {"disjoining": {"pressure": 0.1}})
        ]
        changed = sum(
            int(np.sum(runs[0].fluid(name).view(np.uint64) != runs[1].fluid(name).view(np.uint64)))
            for name in ("phase", "density", "velocity")
        )
        result.checks.append(exactly(f"lone drop's changed values, storage {storage}", changed, 0))
    return result
