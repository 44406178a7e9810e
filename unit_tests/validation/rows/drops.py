"""Drops of red fluid in blue."""

from __future__ import annotations

import itertools

import numpy as np

from ..results import Check, Curve, Plot, Result, below, relative
from ..runs import VISCOSITY, Case, Run, Runner, schedule
from ..shapes import (
    couette_flow,
    deformation,
    distances,
    drop_radius,
    interface_points,
    sliding_walls,
)

SIZE, CENTRE, RADIUS, TENSION = [48, 48, 48], [24, 24, 24], 16, 0.03
BETAS = (0.7, 0.999)


def drop_case(beta: float = 0.7, density: float = 1, speed: float = 0) -> Case:
    drop = {"type": "sphere", "fluid": "red", "centre": CENTRE, "radius": RADIUS}
    fluid = {
        "model": "colour_gradient",
        "surface_tension": TENSION,
        "beta": beta,
        "density": {"red": density, "blue": 1},
        "initial": {"fill": "blue", "velocity": [speed, 0, 0], "shapes": [drop]},
    }
    return {"domain": {"size": SIZE}, "fluid": fluid}


def resting_drop(
    runner: Runner, beta: float = 0.7, density: float = 1, collision: str = "bgk"
) -> Run:
    steps = 2000  # for the sound of the start to die away
    if density != 1:  # Sound is slower in a heavy drop.
        steps = 1500 if runner.small else 3000
    case = drop_case(beta, density) | schedule(steps, 50, 10)
    case["fluid"]["collision"] = collision
    return runner.run(f"resting_drop_{beta}_{density}_{collision}", case)


def laplace_check(label: str, run: Run, density: float, percent: float) -> Check:
    distance = distances(SIZE, CENTRE)
    last = [step for step in run.steps if step > run.steps[-1] - 500]
    mean = np.mean([run.fluid("density", step) for step in last], axis=0)
    # A pure fluid's pressure is a third of its density, relative to its density at rest.
    jump = (mean[distance < RADIUS - 7].mean() / density - mean[distance > RADIUS + 7].mean()) / 3
    return relative(label, jump, 2 * TENSION / drop_radius(run.fluid("phase")), percent)


def laplace(runner: Runner) -> Result:
    """Laplace law.

    A drop of radius 16 rests in a periodic 48³ box, with σ = 0.03. The pressure jump between sites
    more than 7 from the interface, averaged over the last 500 of 2000 steps, should be 2σ/R, with R
    from the red volume.
    """
    runs = {beta: resting_drop(runner, beta) for beta in (BETAS[:1] if runner.small else BETAS)}
    return Result([laplace_check(f"Δp, β = {beta}", run, 1, 3) for beta, run in runs.items()])


def spurious_currents(runner: Runner) -> Result:
    """Spurious currents.

    The largest speed anywhere around the same drops in those 500 steps, times μ/σ.
    """
    result = Result()
    settings = list(itertools.product(BETAS, ("bgk", "trt")))
    for beta, collision in settings[::3] if runner.small else settings:
        stats = resting_drop(runner, beta, collision=collision).stats
        speed = stats["max_velocity"][stats["step"] > stats["step"][-1] - 500].max()
        label = f"β = {beta}, {collision.upper()}"
        result.checks.append(below(label, speed * VISCOSITY / TENSION, 0.001))
    return result


def drop_speed(run: Run) -> float:
    """Along x over the second half of the run, from the red volume's first Fourier mode."""
    steps = run.steps[len(run.steps) // 2 :]
    k = 2 * np.pi / SIZE[0]
    mode = np.exp(1j * k * np.arange(SIZE[0]))
    angles = [np.angle(run.fluid("phase", step).sum(axis=(1, 2)) @ mode) for step in steps]
    return float(np.polyfit(steps, np.unwrap(angles) / k, 1)[0])


def unequal_densities(runner: Runner) -> Result:
    """Unequal densities.

    The same drop, 2 and 10 times as dense as the fluid around it. It rests for 3000 steps for the
    Laplace law. Then drop and fluid start at a speed of 0.02, and the red volume's centre is
    followed over the second half of 2400 steps, one crossing of the box.
    """
    result, speed = Result(), 0.02
    for density in (10,) if runner.small else (2, 10):
        rest = resting_drop(runner, density=density)
        result.checks.append(laplace_check(f"Δp, ratio {density}", rest, density, 5))
        case = drop_case(density=density, speed=speed)
        case |= schedule(600 if runner.small else 2400, 200)
        run = runner.run(f"carried_drop_{density}", case)
        result.checks.append(relative(f"speed, ratio {density}", drop_speed(run), speed, 5))
    return result


def drop_in_shear(runner: Runner) -> Result:
    """Drop in shear.

    A drop of radius 10 lies midway between sliding walls 80 apart, in a 64 × 80 × 49 box, with
    σ = 0.005 so that the Reynolds number stays under 0.3. After 4000 steps an ellipse is fitted to
    its middle section. Taylor's deformation at equal viscosities is D = (35/32) Ca, where
    Ca = μ × shear rate × R/σ, with R from the red volume.
    """
    size, radius, tension, steps = [64, 80, 49], 10, 0.005, 4000
    numbers = [0.05, 0.1, 0.15]
    drop = {"type": "sphere", "fluid": "red", "centre": [n / 2 for n in size], "radius": radius}
    result, actual, measured, creep = Result(), [], [], 0.0
    for number in numbers:
        rate = number * tension / (VISCOSITY * radius)
        start = {"file": runner.flow_file(couette_flow(size, rate), -1.0), "shapes": [drop]}
        case = {
            "domain": {"size": size, "boundaries": sliding_walls(rate * size[1] / 2)},
            "fluid": {"model": "colour_gradient", "surface_tension": tension, "initial": start},
        }
        run = runner.run(f"drop_in_shear_{number}", case | schedule(steps, steps // 4))
        before, end = (
            deformation(interface_points(run.fluid("phase", step)[:, :, size[2] // 2]))
            for step in run.steps[-2:]
        )
        swelling = drop_radius(run.fluid("phase")) / radius
        ca = number * swelling
        result.checks.append(relative(f"D at Ca = {ca:.3f}", end, 35 / 32 * ca, 10))
        actual.append(ca)
        measured.append(end)
        creep = max(creep, abs(end / before - 1))
    result.notes.append(
        f"D changes by at most {100 * creep:.1f} % in the last quarter of a run. The interface is"
        f" diffuse, so R is {100 * (swelling - 1):.1f} % above the radius at which the phase is"
        " zero; with that radius in Ca, each error is larger by as much."
    )
    curves = [Curve("measured", actual, measured), Curve("Taylor", [0, 0.16], [0, 0.175], "k-")]
    result.plots.append(Plot("capillary number", "deformation D", curves))
    return result
