"""The forces of an interface, on which a bijel rests."""

from __future__ import annotations

import math

import numpy as np
from scipy.optimize import curve_fit, newton

from ..results import Array, Curve, Plot, Result, below, relative
from ..runs import VISCOSITY, Run, Runner, schedule
from ..shapes import site_centres

TENSION = 0.1


def exact_wave(k: float, viscosity: float) -> complex:
    """The rate s of a wave that goes as exp(s t)."""
    square = TENSION * k**3 / 2

    def residual(s: complex) -> complex:
        return complex(s**2 + square * (1 - k / np.sqrt(k**2 + s / viscosity)))

    def slope(s: complex) -> complex:
        return complex(2 * s + square * k / (2 * viscosity) * (k**2 + s / viscosity) ** -1.5)

    return complex(newton(residual, 1j * math.sqrt(square), slope, tol=1e-14))


def fitted_wave(steps: Array, heights: Array, guess: complex, slow: float) -> complex:
    """The vorticity of the start leaves a remainder, which decays at about the rate `slow`."""

    def wave(t: Array, damping: float, frequency: float, a: float, b: float, c: float) -> Array:
        swing = a * np.cos(frequency * t) + b * np.sin(frequency * t)
        return np.asarray(np.exp(-damping * t) * swing + c * np.exp(-slow * t) / t**1.5)

    found = curve_fit(wave, steps, heights, [-guess.real, guess.imag, 1, 0, 0])[0]
    return complex(-found[0], found[1])


def wave_rates(runner: Runner, length: int, viscosity: float) -> tuple[complex, complex]:
    """Measured and exact."""
    k, size = 2 * np.pi / length, [length, 1, 2 * length]
    exact = exact_wave(k, viscosity)
    x, _, z = np.moveaxis(site_centres(size), -1, 0)
    phase = np.tanh(0.56 * (length + np.cos(k * x) - z))
    start = {"file": runner.flow_file(np.zeros((*size, 3)), phase)}
    fluid = {"model": "colour_gradient", "surface_tension": TENSION, "viscosity": viscosity}
    case = {
        "domain": {"size": size, "boundaries": {"z": "wall"}},
        "fluid": fluid | {"initial": start},
    }
    every = round(2 * np.pi / exact.imag / 20)
    run = runner.run(f"capillary_wave_{length}_{viscosity:.2f}", case | schedule(60 * every, every))
    heights = np.array([np.sum(run.fluid("phase", step) * np.cos(k * x)) for step in run.steps])
    steps = np.array(run.steps, dtype=float)
    return fitted_wave(steps[10:], heights[10:] / length, exact, viscosity * k**2), exact


def capillary_wave(runner: Runner) -> Result:
    """Capillary wave.

    An interface with σ = 0.1 starts as a cosine of height 1 and wavelength 128, between walls two
    wavelengths apart. A damped wave is fitted to its height from half a period to three periods.
    For two like fluids, the exact rate s solves s² + (σk³/2ρ)(1 − k/√(k² + s/ν)) = 0.
    """
    found, exact = wave_rates(runner, 128, VISCOSITY)
    checks = [
        relative("frequency", found.imag, exact.imag, 5),
        relative("damping", -found.real, -exact.real, 5),
    ]
    if runner.small:
        return Result(checks)
    short, thin = (
        100 * (1 - found.real / exact.real)
        for found, exact in (wave_rates(runner, 64, VISCOSITY), wave_rates(runner, 128, 0.05))
    )
    note = (
        "The damping falls short where the viscous layer is not much thicker than the interface:"
        f" by {short:.1f} % at wavelength 64, and by {thin:.1f} % at ν = 0.05."
    )
    return Result(checks, [note])


def pulling_force(runner: Runner, angle: int, radius: int = 8, beta: float = 0.7) -> Array:
    """Over 2πσa, at every tenth of a site of travel, to beyond the peak."""
    side, level, speed = 48, 18, 0.001
    wetted = math.cos(math.radians(angle / 2)) ** 2
    height = level - radius * math.cos(math.radians(angle))
    layer = {"type": "box", "fluid": "red", "min": [0, 0, 0], "max": [side, side, level]}
    fluid = {"model": "colour_gradient", "surface_tension": TENSION, "viscosity": 0.05}
    sphere = {"radius": radius, "contact_angle": angle, "motion": "prescribed"}
    sphere |= {"velocity": [0, 0, speed], "list": [{"position": [24.2, 23.7, height]}]}
    case = {
        "domain": {"size": [side, side, 20 + 3 * radius], "boundaries": {"z": "wall"}},
        "fluid": fluid | {"beta": beta, "initial": {"fill": "blue", "shapes": [layer]}},
        "particles": [sphere],
    }
    steps = 100 * round(radius * (2 + 22 * wetted))
    run = runner.run(f"pull_off_{angle}_{radius}_{beta}", case | schedule(steps, 100))
    force = -np.convolve(run.history("force")[1:, 0, 2], np.ones(10) / 10, "valid")
    if force.argmax() == len(force) - 1:
        force[-1] = np.nan  # The peak has not been passed.
    return np.asarray(
        force * (1 - np.pi * radius**2 * wetted / side**2) / (2 * np.pi * TENSION * radius)
    )


def pull_off(runner: Runner) -> Result:
    """Pulling a sphere off an interface.

    A sphere of radius 8 is drawn from its resting depth away from the red fluid at a speed of
    0.001, in a box 48 wide, with σ = 0.1 and ν = 0.05. The force is averaged over one site of
    travel, and its peak should be 2πσa cos²(θ/2). In a box of area A the meniscus also lowers the
    red fluid's pressure, which acts on the wetted disc, so the measured force is multiplied by
    1 − πa² cos²(θ/2)/A.
    """
    result, curves = Result(), []
    for angle in (90,) if runner.small else (60, 90, 120):
        force, exact = pulling_force(runner, angle), math.cos(math.radians(angle / 2)) ** 2
        result.checks.append(relative(f"peak / 2πσa at θ = {angle}°", force.max(), exact, 7))
        curves.append(Curve(f"{angle}°", 0.55 + 0.1 * np.arange(len(force)), force, "-"))
    result.plots.append(Plot("travel (sites)", "force / 2πσa", curves))
    if runner.small:
        return result
    thin, large, both = (
        100 * (4 * pulling_force(runner, 120, radius, beta).max() - 1)
        for radius, beta in ((8, 0.999), (12, 0.7), (12, 0.999))
    )
    result.notes.append(
        "At 120° the force peaks when red wets a cap only one site deep, so much of the diffuse"
        " interface passes under the sphere and holds nothing. The error is"
        f" {thin:+.1f} % at β = 0.999, {large:+.1f} % at radius 12, and {both:+.1f} % with both."
    )
    return result


def red_centre(run: Run, step: int) -> Array:
    """As angles round a periodic cube."""
    red = (1 + run.fluid("phase", step)) * (run.fluid("solid", step) == 0)
    turns = np.exp(2j * np.pi * site_centres(red.shape) / len(red))
    return np.asarray(np.angle(np.tensordot(red, turns, 3)))


def drop_with_sphere(runner: Runner) -> Result:
    """Drop that carries a sphere.

    A free sphere of radius 5.5 sits on a drop of radius 12 in a periodic 40³ box, with σ = 0.1.
    Nothing drives them, so they should rest. The figure is the speed of the red volume's centre
    in the second half of 12,000 steps, times μ/σ, with the pair along an axis or askew to it.
    """
    result, size, radius, sliding = Result(), [40, 40, 40], 5.5, 0.0
    directions = {"along x": np.array([1, 0, 0]), "askew": np.array([6, 3, 2]) / 7}
    settings = [(angle, name) for angle in (60, 90, 120) for name in directions]
    for angle, name in settings[2:3] if runner.small else settings:
        apart = math.sqrt(12**2 + radius**2 - 24 * radius * math.cos(math.radians(angle)))
        centre = np.array([17.2, 19.7, 20.1])
        drop = {"type": "sphere", "fluid": "red", "centre": centre.tolist(), "radius": 12}
        placed = [{"position": (centre + apart * directions[name]).tolist()}]
        initial = {"fill": "blue", "shapes": [drop]}
        case = {
            "domain": {"size": size},
            "fluid": {"model": "colour_gradient", "surface_tension": TENSION, "initial": initial},
            "particles": [{"radius": radius, "contact_angle": angle, "list": placed}],
        }
        steps = 6000 if runner.small else 12_000
        run = runner.run(f"drop_with_sphere_{angle}_{name[:2]}", case | schedule(steps, steps // 2))
        scale = VISCOSITY / TENSION / (steps / 2)
        moved = (red_centre(run, steps) - red_centre(run, steps // 2)) * size[0] / (2 * np.pi)
        drift = scale * float(np.linalg.norm(moved))
        result.checks.append(below(f"θ = {angle}°, {name}", drift, 1e-4 if angle == 90 else 2e-4))
        _, middle, end = run.paths(size)[:, 0]
        sliding = max(sliding, scale * float(np.linalg.norm(end - middle - moved)))
    result.notes.append(f"The lattice also draws the sphere over the drop, at up to {sliding:.1e}.")
    return result
