"""Many free spheres in two fluids."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..results import Array, Check, Mask, Result, below, exactly
from ..runs import Run, Runner, schedule
from ..shapes import distances

# Relative. Rounding errors of 1e-16 and 1e-7 a step, gathered over 10^4 steps and more.
ROUND_OFF = {"double": 1e-11, "single": 1e-4}
MIXTURE = {"model": "colour_gradient", "surface_tension": 0.1, "initial": {"fill": "random"}}


def mass_checks(run: Run, precision: str) -> list[Check]:
    return [
        below(f"{colour} mass, {precision}", run.drift(f"mass_{colour}"), ROUND_OFF[precision])
        for colour in ("red", "blue")
    ]


def median_travel(run: Run, size: list[int]) -> float:
    paths = run.paths(size)
    return float(np.median(np.linalg.norm(paths[-1] - paths[0], axis=1)))


def stirred_mixture(runner: Runner, precision: str) -> Run:
    groups = [
        {"radius": 4.5, "count": 4, "contact_angle": 70, "force": [0.25, 0.125, 0]},
        {"radius": 3.5, "count": 4, "density": 0.5, "force": [-0.25, -0.125, 0]},
    ]
    initial = {"fill": "random", "velocity": [0.01, 0.005, -0.0025]}
    case = {
        "domain": {"size": [32, 25, 23]},
        "precision": precision,
        "fluid": {"model": "colour_gradient", "initial": initial},
        "particles": groups,
        "interactions": {"contact": {"stiffness": 10, "gap": 0.4}},
    }
    steps = 2000 if runner.small else 10_000
    return runner.run(f"stirred_mixture_{precision}", case | schedule(steps, stats_every=20))


def conservation(runner: Runner) -> Result:
    """Conservation of mass.

    Eight spheres of two sizes, densities and contact angles are pulled in opposite directions
    through a demixing, flowing mixture, in a periodic 32 × 25 × 23 box. The figure is the largest
    relative change of a colour's mass in 10⁴ steps.
    """
    runs = {precision: stirred_mixture(runner, precision) for precision in ROUND_OFF}
    result = Result([check for name, run in runs.items() for check in mass_checks(run, name)])
    stats = runs["double"].stats
    owed = np.abs(stats["mass_owed"] / stats["mass"]).max()
    result.notes.append(
        f"The spheres never owe the fluid more than {100 * owed:.2f} % of its mass."
    )
    return result


def momentum(runner: Runner) -> Result:
    """Conservation of momentum.

    The largest relative change of the momentum of fluid plus spheres in the same runs, whose
    external forces sum to zero. The smallest gap shows that spheres came within the range of
    lubrication (0.6667) and of contact (0.4).
    """
    result = Result()
    for precision, limit in ROUND_OFF.items():
        stats = stirred_mixture(runner, precision).stats
        total = np.column_stack([stats[f"momentum_{axis}"] for axis in "xyz"])
        change = np.linalg.norm(total - total[0], axis=1).max() / np.linalg.norm(total[0])
        result.checks.append(below(f"momentum, {precision}", float(change), limit))
        result.checks.append(below(f"smallest gap, {precision}", stats["min_gap"][1:].min(), 0.4))
    return result


def dense_suspension(runner: Runner) -> Result:
    """Dense suspension.

    Spheres of radius 5.5 fill 40 % of a periodic 32 × 34 × 32 box of demixing fluids, with σ = 0.1,
    in single precision. Half are pulled each way along x, so that they keep colliding, for 20,000
    steps.
    """
    size, steps = [32, 34, 32], 1000 if runner.small else 20_000
    groups = [{"radius": 5.5, "volume_fraction": 0.2, "force": [f, 0, 0]} for f in (0.5, -0.5)]
    case = {"domain": {"size": size}, "fluid": MIXTURE, "particles": groups}
    run = runner.run("dense_suspension", case | schedule(steps, steps // 10))
    found = int(np.isfinite(run.particles("position")).all(axis=1).sum())
    checks = [
        exactly("spheres at the end", found, len(run.particles("id", 0))),
        *mass_checks(run, "single"),
    ]
    note = (
        f"The median sphere travels {median_travel(run, size):.0f} sites. The smallest gap is"
        f" {run.stats['min_gap'].min():.2f}, and the largest speed of the fluid after the first"
        f" 100 steps {run.stats['max_velocity'][1:].max():.3f}."
    )
    return Result(checks, [note])


def clearances(solid: Mask, centres: Array) -> Array:
    """From each point to the nearest solid voxel, taken as a unit cube, in a periodic box."""
    size = np.array(solid.shape)
    voxels = np.argwhere(solid) + 0.5
    # The nearest cube is among those with the nearest centres.
    nearest = cKDTree(voxels, boxsize=size).query(centres % size, k=64)[1]
    apart = np.abs((voxels[nearest] - centres[:, None] + size / 2) % size - size / 2)
    return np.asarray(np.linalg.norm(np.maximum(apart - 0.5, 0), axis=2).min(axis=1))


def colloids_in_pack(runner: Runner) -> Result:
    """Colloids in a sphere pack.

    A body force drives two fluids and 16 colloids of radius 2.5 through a body-centred cubic pack
    of voxel spheres of radius 14, in a periodic 40³ box, for 10,000 steps. Every 50 steps each
    colloid's depth in the solid is measured, with voxels as cubes; it is negative when clear.
    """
    side, radius, steps = 40, 2.5, 800 if runner.small else 10_000
    size = [side] * 3
    middle = distances(size, [side / 2] * 3) < 14
    solid = middle | np.roll(middle, side // 2, axis=(0, 1, 2))
    geometry = {"file": runner.voxel_file(solid), "solid": [255], "contact_angle": 120}
    fluid = MIXTURE | {"surface_tension": 0.01, "body_force": [2e-4, 6e-5, 2e-5]}
    case = {
        "domain": {"size": size, "geometry": geometry},
        "fluid": fluid,
        "particles": [{"radius": radius, "count": 16}],
        "interactions": {"contact": {"gap": 0}},
    }
    run = runner.run("colloids_in_pack", case | schedule(steps, 50))
    depth = radius - clearances(solid, run.history("position").reshape(-1, 3)).min()
    checks = [below("greatest depth, sites", depth, 0.5), *mass_checks(run, "single")]
    note = (
        "The contact gap is 0, so nothing repels a colloid before it touches. The median colloid"
        f" travels {median_travel(run, size):.0f} sites."
    )
    return Result(checks, [note])
