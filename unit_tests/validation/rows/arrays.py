"""Stokes flow around one sphere of radius 8 and its periodic images."""

from __future__ import annotations

import numpy as np

from ..results import Curve, Plot, Result, below, relative
from ..runs import VISCOSITY, Run, Runner, schedule
from ..shapes import couette_flow, distances, sliding_walls

RADIUS = 8
# Sangani and Acrivos: K = F / (6 pi mu a U) in a simple cubic array, by 2a/L.
DRAG = {0.2: 1.388, 0.3: 1.700, 0.4: 2.152, 0.5: 2.842, 0.6: 3.974}


def solid_fraction(size: list[int]) -> float:
    return float(4 / 3 * np.pi * RADIUS**3 / np.prod(size))


def accelerating_share(run: Run, force: float, axis: str) -> float:
    """The part of a body force that still went into momentum in the last 500 steps."""
    momentum = run.stats[f"momentum_{axis}"]
    return float((momentum[-1] - momentum[-6]) / 500 / (force * np.sum(run.fluid("solid") == 0)))


def drag(runner: Runner) -> Result:
    """Drag in a cubic array.

    A body force drives fluid past a fixed sphere of radius 8 (7.95 and 8.1 where the side L must be
    whole), at a Reynolds number of 0.1. K = F/(6πμaU), with F the body force times the box's volume
    and U the mean velocity over the box, is set against Sangani and Acrivos. The flow starts
    uniform and runs 5000 steps. In the large boxes U is then still creeping, so F leaves out the
    share that accelerates the fluid in the last 500 steps.
    """
    result, measured, unsettled = Result(), {}, 0.0
    for ratio in (0.5,) if runner.small else DRAG:
        side = round(2 * RADIUS / ratio)
        radius, speed = ratio * side / 2, 1e-3
        stokes = 6 * np.pi * VISCOSITY * radius
        force = DRAG[ratio] * stokes * speed / side**3
        sphere = {"radius": radius, "motion": "prescribed", "list": [{"position": [side / 2] * 3}]}
        # Setting up the flow around the sphere takes about a tenth of the starting momentum.
        start = {"velocity": [1.1 * speed, 0, 0]}
        case = {
            "domain": {"size": [side] * 3},
            "fluid": {"model": "single", "body_force": [force, 0, 0], "initial": start},
            "particles": [sphere],
        }
        run = runner.run(f"drag_{ratio}", case | schedule(5000))
        share = accelerating_share(run, force, "x")
        mean = run.stats["mean_velocity_x"][-6:].mean()
        measured[ratio] = force * side**3 * (1 - share) / (stokes * mean)
        unsettled = max(unsettled, abs(share))
        result.checks.append(relative(f"K at 2a/L = {ratio}", measured[ratio], DRAG[ratio], 4))
    result.notes.append(f"That share is at most {100 * unsettled:.1f} %.")
    curves = [
        Curve("measured", list(measured), list(measured.values())),
        Curve("Sangani and Acrivos", list(DRAG), list(DRAG.values()), "k-"),
    ]
    result.plots.append(Plot("2a / L", "K", curves))
    return result


def torque(runner: Runner) -> Result:
    """Torque in a cubic array.

    A sphere of radius 8 spins at Ω = 10⁻⁴ for 2000 steps. Its torque over 8πμa³Ω should be
    Hofmann's 1/(1 − φ − 1.95708 φ^(10/3)), where φ is the solid fraction.
    """
    result, spin = Result(), 1e-4
    for side in (32,) if runner.small else (24, 32, 48):
        placed = {"position": [side / 2] * 3, "angular_velocity": [0, 0, spin]}
        case = {
            "domain": {"size": [side] * 3},
            "fluid": {"model": "single"},
            "particles": [{"radius": RADIUS, "motion": "prescribed", "list": [placed]}],
        }
        run = runner.run(f"torque_{side}", case | schedule(2000))
        measured = -run.particles("torque")[0, 2] / (8 * np.pi * VISCOSITY * RADIUS**3 * spin)
        phi = solid_fraction([side] * 3)
        reference = 1 / (1 - phi - 1.95708 * phi ** (10 / 3))
        result.checks.append(relative(f"torque at φ = {phi:.3f}", measured, reference, 5))
    return result


def permeability(runner: Runner) -> Result:
    """Permeability of a cubic array.

    The sphere is voxel geometry in a 32³ box, with TRT. A body force drives the fluid from rest for
    ten relaxation times. `permeability` in stats.csv should be L³/(6πaK), whatever the viscosity.
    """
    side, speed = 32, 1e-4
    reference = side**3 / (6 * np.pi * RADIUS * DRAG[0.5])
    voxels = runner.voxel_file(distances([side] * 3, [side / 2] * 3) < RADIUS)
    result, measured = Result(), []
    for viscosity in (0.1, 0.5) if runner.small else (0.02, 0.1, 0.5):
        force = [viscosity * speed / reference, 0, 0]
        fluid = {"model": "single", "collision": "trt", "viscosity": viscosity, "body_force": force}
        domain = {"size": [side] * 3, "geometry": {"file": voxels, "solid": [255]}}
        case = {"domain": domain, "fluid": fluid} | schedule(round(10 * reference / viscosity), 0)
        measured.append(runner.run(f"permeability_{viscosity}", case).stats["permeability"][-1])
        result.checks.append(relative(f"k at ν = {viscosity}", measured[-1], reference, 4))
    spread = 100 * (max(measured) / min(measured) - 1)
    result.checks.append(below("change with viscosity", spread, 0.5, " %"))
    return result


def einstein(runner: Runner) -> Result:
    """Einstein viscosity.

    A free sphere of radius 8 turns midway between sliding walls 64 apart, and the box's other sides
    set φ. The effective viscosity comes from the force on the walls in the last 500 of 4000 steps.
    (μ_eff/μ − 1)/φ should be 2.5.
    """
    result, rate, height = Result(), 1e-4, 64
    fractions, ratios = [], []
    for side in (40,) if runner.small else (64, 48, 40):
        size = [side, height, side]
        placed = {"position": [n / 2 for n in size], "angular_velocity": [0, 0, -rate / 2]}
        start = {"file": runner.flow_file(couette_flow(size, rate))}
        case = {
            "domain": {"size": size, "boundaries": sliding_walls(rate * height / 2)},
            "fluid": {"model": "single", "initial": start},
            "particles": [{"radius": RADIUS, "list": [placed]}],
        }
        stats = runner.run(f"einstein_{side}", case | schedule(4000, 0)).stats
        force = np.mean(stats["wall_y_low_force_x"][-5:] - stats["wall_y_high_force_x"][-5:]) / 2
        phi, ratio = solid_fraction(size), float(force / (side**2 * VISCOSITY * rate))
        result.checks.append(relative(f"coefficient at φ = {phi:.4f}", (ratio - 1) / phi, 2.5, 15))
        fractions.append(phi)
        ratios.append(ratio)
    curves = [Curve("measured", fractions, ratios), Curve("1 + 2.5 φ", [0, 0.024], [1, 1.06], "k-")]
    result.plots.append(Plot("volume fraction φ", "effective viscosity / μ", curves))
    return result
