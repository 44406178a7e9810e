"""Studies in several stages, and interfaces that change in a run."""

from __future__ import annotations

import math

import numpy as np

from ..results import Check, Result, absolute, below, relative
from ..runs import VISCOSITY, Case, Runner, schedule
from .particle_forces import one_fluid
from .thermal import MOBILITY
from .wetting import cap_angle, floating_angle, floating_sphere


def ramp(key: str, first: float, last: float) -> Case:
    return {"key": key, "steps": [200, 700], "values": [first, last]}


def switched_wetting(runner: Runner) -> Result:
    """Wetting and interface width on a schedule.

    From step 200 to 700, a contact angle goes from 90° to another value, and β from 0.7 to 0.9. The
    subjects are the floating sphere of radius 4.5, and a drop of radius 20 on a wall or on a layer
    of voxels, measured as in the rows above after 5000 steps. The profile is that of the flat
    interface far from the sphere, where artanh(phase) should rise by 0.80 β in a site.
    """
    beta = ramp("fluid.beta", 0.7, 0.9)
    case = floating_sphere({"radius": 4.5}, 0, [1, 0, 0, 0]) | schedule(5000)
    case["schedules"] = [beta, ramp("particles.0.contact_angle", 90, 120)]
    run = runner.run("switched_sphere", case)
    column = run.fluid("phase")[0, 0]
    levels = np.arctanh(column[np.abs(column) < 0.9])
    checks = [
        absolute("sphere", floating_angle(run, 5000), 120, 3, "°"),
        relative("slope of the profile", -np.diff(levels).mean(), 0.8046 * 0.9, 5),
    ]
    for solid in () if runner.small else ("wall", "voxels"):
        size, lift = [64, 64, 28], int(solid == "voxels")
        drop = {"type": "sphere", "centre": [32, 32, lift], "radius": 20}
        domain: Case = {"size": size, "boundaries": {"z": "wall"}}
        key = "domain.boundaries.z.low.contact_angle"
        if solid == "voxels":
            layer = runner.voxel_file(np.indices(size)[2] == 0)
            domain["geometry"], key = (
                {"file": layer, "solid": [255]},
                "domain.geometry.contact_angle",
            )
        fluid = {"model": "colour_gradient", "surface_tension": 0.1, "initial": {"shapes": [drop]}}
        case = {"domain": domain, "fluid": fluid, "schedules": [beta, ramp(key, 90, 65)]}
        run = runner.run(f"switched_{solid}", case | schedule(5000))
        checks.append(absolute(f"drop on {solid}", cap_angle(run, 5000, lift), 65, 3, "°"))
    return Result(checks)


def staged_flow(runner: Runner) -> Result:
    """A flow curve in stages.

    A flat red layer fills half of a periodic 8 × 32 × 8 box, in double precision. Each further
    stage of 4000 steps goes on with `--from`. The first turns the faces along y into sliding
    planes. The second reverses their speed and halves the red viscosity. The layers are in series,
    so the viscosity should be the harmonic mean.
    """
    layer = {"type": "box", "min": [0, 8, 0], "max": [8, 24, 8]}
    fluid: Case = {"model": "colour_gradient", "initial": {"shapes": [layer]}}
    case: Case = {"precision": "double", "domain": {"size": [8, 32, 8]}, "fluid": fluid}
    output = {"output": {"stress": True, "checkpoint_every": 10**6}}
    runs = [runner.run("staged_0", case | {"run": {"steps": 1000}} | output)]
    checks: list[Check] = []
    for stage, (speed, red) in enumerate([(0.01, VISCOSITY), (-0.02, VISCOSITY / 2)], 1):
        case["domain"]["boundaries"] = {"y": {"type": "lees_edwards", "velocity": [speed, 0, 0]}}
        fluid["viscosity"] = {"red": red, "blue": VISCOSITY}
        steps = {"run": {"steps": 1000 + 4000 * stage}}
        runs.append(runner.run(f"staged_{stage}", case | steps | output, source=runs[-1]))
        found = runs[-1].stats["shear_stress"][-1] * 32 / speed
        checks.append(
            relative(f"viscosity, stage {stage}", found, 2 / (1 / red + 1 / VISCOSITY), 2)
        )
    checks.append(relative("strain at the end", runs[-1].stats["strain"][-1], -40 / 32, 1e-9))
    for colour in ("red", "blue"):
        mass = np.concatenate([run.stats[f"mass_{colour}"] for run in runs])
        checks.append(below(f"drift of the {colour} mass", np.ptp(mass) / mass[0], 1e-11))
    return Result(checks)


def chain_of_snapshots(runner: Runner) -> Result:
    """Diffusion through a chain of snapshots.

    The Brownian sphere above runs 60 times for 2000 steps, each time from the last snapshot of the
    run before, with the same seed. Its 180 moves along an axis should have the root mean square
    √(2Dt), and should not follow each other. The tolerances are three standard errors.
    """
    case = one_fluid([16] * 3, {"radius": 3, "list": [[8.2, 7.9, 8.3]]}) | schedule(2000, None, 0)
    case["fluid"]["temperature"] = 1e-4
    moves = []
    for stage in range(60):
        run = runner.run(f"chain_{stage}", case)
        moves.append(np.diff(run.paths([16] * 3)[:, 0], axis=0)[0])
        last = f"chain_{stage}/snapshot_00002000.h5"
        case["fluid"]["initial"], case["particles"] = {"file": last}, [{"file": last}]
    steps = np.array(moves)
    square = np.mean(steps**2)
    return Result(
        [
            relative("root mean square", math.sqrt(square), math.sqrt(4000 * 1e-4 * MOBILITY), 16),
            absolute(
                "correlation of two in a row", np.mean(steps[1:] * steps[:-1]) / square, 0, 0.22
            ),
        ]
    )
