"""Spheres so close to each other, or to a wall, that the lattice cannot resolve the gap."""

from __future__ import annotations

import itertools

import numpy as np
from scipy.stats import qmc

from ..results import Array, Curve, Plot, Result, absolute, below, relative
from ..runs import VISCOSITY, Case, Runner, schedule
from ..shapes import distances


def places(count: int) -> list[tuple[Array, Array]]:
    """Offsets within a site, and directions, which are spread evenly."""
    points = qmc.Halton(5, seed=1).random(count)
    height, turn = 2 * points[:, 3] - 1, 2 * np.pi * points[:, 4]
    across = np.sqrt(1 - height**2)
    directions = np.column_stack([height, across * np.cos(turn), across * np.sin(turn)])
    return list(zip(points[:, :3], directions))


def fixed(radius: float, listed: list[Case] | list[list[float]]) -> list[Case]:
    return [{"radius": radius, "motion": "prescribed", "list": listed}]


def under_even_pressure(runner: Runner, radius: float) -> tuple[float, float, float]:
    """The largest force over p - p_rest on a sphere of a pair, at a wall, and at voxels."""
    pitch, gaps, excess = int(4 * radius + 4), np.linspace(0, 1, 9), 0.03
    size = [3 * pitch, 3 * pitch, 3 * pitch]
    cells = [pitch * (np.array(cell) + 0.5) for cell in itertools.product(range(3), repeat=2)]
    pairs, at_wall, at_voxels = [], [], []
    for cell, gap, (offset, direction) in zip(cells, gaps, places(len(gaps))):
        middle = np.append(cell, 1.5 * pitch) + offset
        pairs += [(middle + side * (radius + gap / 2) * direction).tolist() for side in (-1, 1)]
        at_wall.append([*middle[:2].tolist(), float(radius + gap)])
        at_voxels.append([*middle[:2].tolist(), float(size[2] - 2 - radius - gap)])
    geometry = {"file": runner.voxel_file(np.indices(size)[2] >= size[2] - 2), "solid": [255]}
    start = runner.flow_file(np.zeros([*size, 3]), density=1 + excess)
    case = {
        "domain": {"size": size, "boundaries": {"z": "wall"}, "geometry": geometry},
        "fluid": {"model": "single", "initial": {"file": start}},
        "particles": fixed(radius, pairs + at_wall + at_voxels),
    }
    run = runner.run(f"even_pressure_{radius}", case | schedule(20))
    forces = np.linalg.norm(run.particles("force"), axis=1) / (excess / 3)
    return forces[:18].max(), forces[18:27].max(), forces[27:].max()


def in_a_column(runner: Runner, gap: float) -> float:
    """The same across a column at rest, for a pair and for a sphere at a wall, low and high."""
    radius, height, weight = 5.5, 64, 2e-4
    across = (radius + gap, 22.3, 22.3 + 2 * radius + gap)
    listed = [[x, 8.2, z] for z in (10.3, 53.6) for x in across]
    case = {
        "domain": {"size": [44, 16, height], "boundaries": {"x": "wall", "z": "wall"}},
        "fluid": {"model": "single", "viscosity": 0.5, "body_force": [0, 0, -weight]},
        "particles": fixed(radius, listed),
    }
    run = runner.run(f"column_{gap:g}", case | schedule(2000))
    excess = weight * np.abs(run.particles("position")[:, 2] - height / 2)
    return float((np.linalg.norm(run.particles("force")[:, :2], axis=1) / excess).max())


def neck_pressure(runner: Runner) -> Result:
    """Close spheres under pressure.

    In a fluid at rest, the pressure should push no sphere toward its neighbour. Fixed spheres lie
    at nine gaps from 0 to 1: in pairs of random direction, at a wall, and at voxels. The figure is
    the largest force, over the pressure less the resting one. That pressure is even at first, and
    then that of a column under its own weight, where the force across the column counts. Last, two
    free spheres of radius 5.5 lie at a gap of 0.8 in a drop of radius 18 with σ = 0.2, in double
    precision. They should stay so for 600 steps, and the momentum should stay 0.
    """
    result = Result()
    for radius in (4.5,) if runner.small else (4.5, 8):
        for label, force in zip(("pairs", "wall", "voxels"), under_even_pressure(runner, radius)):
            result.checks.append(below(f"even, a = {radius}: {label}", force, 0.5))
    worst = max(in_a_column(runner, gap) for gap in ([0.2] if runner.small else [0, 0.2, 0.4, 1]))
    result.checks.append(below("in a column", worst, 0.5))
    # The drop starts at its Laplace pressure. Squeezing it would bring the spheres closer.
    size = [48, 44, 44]
    phase = np.tanh(0.8046 * 0.95 * (18 - distances(size, [24, 22, 22])))
    density = 1 + 3 * 2 * 0.2 / 18 * (1 + phase) / 2
    start = runner.flow_file(np.zeros([*size, 3]), phase, density)
    fluid = {"model": "colour_gradient", "surface_tension": 0.2, "beta": 0.95}
    case = {
        "precision": "double",
        "domain": {"size": size},
        "fluid": fluid | {"initial": {"file": start}},
        "particles": [{"radius": 5.5, "list": [[18.2, 22.2, 22.1], [30.0, 22.2, 22.1]]}],
        "interactions": {"contact": {"gap": 0.2, "stiffness": 10}},
    }
    stats = runner.run("pair_in_a_drop", case | schedule(600, 0)).stats
    momentum = max(np.abs(stats[f"momentum_{axis}"]).max() for axis in "xyz")
    result.checks += [
        absolute("gap in the drop", stats["min_gap"][-1], 0.8, 0.05),
        below("momentum there", momentum, 1e-9),  # round-off of sums over 10^5 sites
    ]
    return result


def brenner(pair: bool, ratio: float) -> float:
    """F / (6 pi mu a U) at the gap `ratio` a, toward a wall or a sphere that comes to meet it."""
    alpha = np.arccosh(1 + (ratio / 2 if pair else ratio))
    n = np.arange(1, int(20 / alpha) + 2)
    m = 2 * n + 1
    if pair:
        terms = (4 * np.cosh(m * alpha / 2) ** 2 + (m * np.sinh(alpha)) ** 2) / (
            2 * np.sinh(m * alpha) - m * np.sinh(2 * alpha)
        )
    else:
        terms = (2 * np.sinh(m * alpha) + m * np.sinh(2 * alpha)) / (
            4 * np.sinh(m * alpha / 2) ** 2 - (m * np.sinh(alpha)) ** 2
        )
    return float(4 / 3 * np.sinh(alpha) * np.sum(n * (n + 1) / (m * m - 4) * (terms - 1)))


def squeezed(pair: bool, radius: float, gap: float, offset: Array, direction: Array) -> Case:
    """Sphere 0 moves against `direction`, at a speed that leaves the gap as it is."""
    speed, side = 1e-8, round(8 * radius)
    if pair:
        size = [side] * 3
        domain: Case = {"size": size}
        middle = np.array(size) // 2 + offset
        spheres = [(middle + s * (radius + gap / 2) * direction, -s * direction) for s in (1, -1)]
    else:
        domain = {"size": [side, side, side], "boundaries": {"x": "wall"}}
        spheres = [(np.append(radius + gap, side // 2 + offset[1:]), np.array([-1.0, 0, 0]))]
    steps = round(0.25 * side**2)  # the slowest flow decays in 0.15 side^2
    # A site that changed hands would stir the fluid far more. Centres are mapped to 1/4096.
    while any(
        (np.rint(4096 * x) != np.rint(4096 * (x + steps * speed * u))).any() for x, u in spheres
    ):
        spheres = [(x + 1e-4, u) for x, u in spheres]
    listed = [{"position": x.tolist(), "velocity": (speed * u).tolist()} for x, u in spheres]
    case = {"domain": domain, "fluid": {"model": "single"}, "particles": fixed(radius, listed)}
    case |= schedule(steps, 0)
    case["output"] |= {"particles_every": steps, "stats_every": 0}
    return case


def resistance(runner: Runner, name: str, case: Case) -> float:
    """F / (6 pi mu a U) on sphere 0."""
    run = runner.run(name, case)
    force, velocity = (run.frames(column)[-1, 0] for column in ("force", "velocity"))
    stokes = 6 * np.pi * VISCOSITY * case["particles"][0]["radius"]
    return float(-force @ velocity / (velocity @ velocity) / stokes)


def lubrication(runner: Runner) -> Result:
    """Lubrication.

    A sphere of radius a moves toward a wall, or toward another that comes to meet it, at a speed
    of 10⁻⁸ that holds the gap h. The force is set against Brenner's (1961) exact series. The box
    is 8a wide, and its periodic images add some 4 % at the widest gap. Each figure is a mean over
    places on the lattice: 8 for a pair that lies along an axis, 4 for pairs of random direction,
    and 2 at a wall. The table has the gap at which it is furthest off, of 9 from 0.02 to 2.
    """
    result = Result()
    gaps = [0.02, 0.1, 0.2, 0.35, 0.51, 0.667, 0.9, 1.33, 2]
    gaps = [0.1, 0.667] if runner.small else gaps
    kinds = {"pair along an axis": 8, "pair in any direction": 4, "wall": 2}
    if runner.small:
        kinds = {"pair in any direction": 4, "wall": 1}
    for radius in (4.5,) if runner.small else (4.5, 8):
        curves = []
        for label, count in kinds.items():
            pair, errors = label != "wall", {}
            for gap in gaps:
                forces = []
                for n, (offset, direction) in enumerate(places(count)):
                    line = direction if "direction" in label else np.array([1.0, 0, 0])
                    name = f"lubrication_{label.split()[-1]}_{radius}_{gap}_{n}"
                    forces.append(
                        resistance(runner, name, squeezed(pair, radius, gap, offset, line))
                    )
                errors[gap] = np.mean(forces), brenner(pair, gap / radius)
            gap = max(errors, key=lambda h: abs(errors[h][0] / errors[h][1] - 1))  # noqa: B023
            result.checks.append(relative(f"a = {radius}, {label}, h = {gap}", *errors[gap], 10))
            percent = [100 * (found / exact - 1) for found, exact in errors.values()]
            curves.append(Curve(label, gaps, percent, "o-"))
        result.plots.append(Plot("gap h", f"error at a = {radius} (%)", curves))
    return result
