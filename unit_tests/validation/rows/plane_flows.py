"""Flows along y that vary along x alone, in boxes one site thick."""

from __future__ import annotations

import numpy as np

from ..results import Array, Curve, Plot, Result, absolute, below, relative
from ..runs import VISCOSITY, Case, Runner, schedule

# Double's 1e-16, gathered over the thousand steps that momentum takes to cross the channel, with
# room for a profile a hundred times smaller than the populations' weights.
ROUND_OFF = 1e-11


def l2_error(measured: Array, exact: Array) -> float:
    return float(np.linalg.norm(measured - exact) / np.linalg.norm(exact))


def decay_rate(runner: Runner, wavelength: int, viscosity: float) -> tuple[float, float]:
    """The measured and exact rates."""
    k = 2 * np.pi / wavelength
    wave = np.sin(k * (np.arange(wavelength) + 0.5))
    velocity = np.zeros((wavelength, 1, 1, 3))
    velocity[:, 0, 0, 1] = 1e-4 * wave
    interval = round(1 / (viscosity * k**2))
    fluid = {
        "model": "single",
        "viscosity": viscosity,
        "initial": {"file": runner.flow_file(velocity)},
    }
    case = {"domain": {"size": [wavelength, 1, 1]}, "precision": "double", "fluid": fluid}
    name = f"shear_wave_{wavelength}_{viscosity:.3f}"
    run = runner.run(name, case | schedule(2 * interval, interval))
    early, late = (run.fluid("velocity", step)[:, 0, 0, 1] @ wave for step in run.steps[1:])
    return float(np.log(early / late) / interval), viscosity * k**2


def shear_wave(runner: Runner) -> Result:
    """Shear wave.

    A sine wave of velocity decays at the rate νk², measured between one and two decay times, in
    double precision. The order comes from wavelengths 32 and 64 at ν = 0.05, because at ν = 1/6 the
    second-order error vanishes.
    """
    result, curves = Result(), []
    wavelengths = [16, 32, 64, 128]
    errors = {}
    for label, viscosity in (("1/6", VISCOSITY), ("0.05", 0.05)):
        rates = {length: decay_rate(runner, length, viscosity) for length in wavelengths}
        result.checks.append(relative(f"rate at wavelength 64, ν = {label}", *rates[64], 0.5))
        errors = {length: abs(rate / exact - 1) for length, (rate, exact) in rates.items()}
        curves.append(Curve(f"ν = {label}", wavelengths, list(errors.values()), "o-"))
    result.checks.append(absolute("order", float(np.log2(errors[32] / errors[64])), 2, 0.1))
    curves.append(Curve("second order", wavelengths, 10 / np.square(wavelengths), "k--"))
    result.plots.append(Plot("wavelength", "relative error of the rate", curves, logarithmic=True))
    return result


def profile(runner: Runner, name: str, width: int, walls: object, fluid: Case, steps: int) -> Array:
    domain = {"size": [width, 1, 1], "boundaries": {"x": walls}}
    case = {"domain": domain, "precision": "double", "fluid": fluid}
    run = runner.run(name, case | schedule(steps, stats_every=steps // 10))
    return run.fluid("velocity")[:, 0, 0, 1]


def channel_flow(runner: Runner) -> Result:
    """Poiseuille and Couette flow.

    A channel 32 wide runs from rest for 40 viscous times, in double precision. The figure is the
    relative L2 distance from the exact profile. TRT has Λ = 3/16.
    """
    width, speed, steps = 32, 0.01, 25000
    x = (np.arange(width) + 0.5) / width
    force = 8 * VISCOSITY * speed / width**2
    sliding = {"low": {"type": "wall"}, "high": {"type": "wall", "velocity": [0, speed, 0]}}
    flows = (("Poiseuille", "wall", force, 4 * x * (1 - x)), ("Couette", sliding, 0.0, x))
    result, curves = Result(), []
    for flow, walls, push, exact in flows:
        for collision in ("bgk", "trt"):
            fluid = {"model": "single", "collision": collision, "body_force": [0, push, 0]}
            name = f"{flow.lower()}_{collision}"
            measured = profile(runner, name, width, walls, fluid, steps) / speed
            error, label = l2_error(measured, exact), f"{flow}, {collision.upper()}"
            if collision == "bgk":
                result.checks.append(below(label, 100 * error, 0.5, " %"))
                curves.append(Curve(label, x, measured))
            else:
                result.checks.append(below(label, error, ROUND_OFF))
        curves.append(Curve("exact" if flow == "Couette" else "", x, exact, "k-"))
    result.plots.append(Plot("position / width", "speed / peak speed", curves))
    return result


def two_layers(runner: Runner) -> Result:
    """Two layers.

    A body force G drives layers of viscosity 1/6 and 1/60 between walls at ±h = ±32, from rest, for
    150,000 steps. Layer k should have u = (Gh²/2μₖ) [−(y/h)² + (y/h)(μ₁ − μ₂)/(μ₁ + μ₂) +
    2μₖ/(μ₁ + μ₂)], with fluid 1 at y < 0.
    """
    h, force, first, second = 32, 1e-6, VISCOSITY, VISCOSITY / 10
    layer = {"type": "box", "fluid": "red", "min": [0, 0, 0], "max": [h, 1, 1]}
    fluid = {
        "model": "colour_gradient",
        "viscosity": {"red": first, "blue": second},
        "body_force": [0, force, 0],
        "initial": {"fill": "blue", "shapes": [layer]},
    }
    steps = 80_000 if runner.small else 150_000
    measured = profile(runner, "two_layers", 2 * h, "wall", fluid, steps)
    y = (np.arange(2 * h) + 0.5) / h - 1
    mu = np.where(y < 0, first, second)
    exact = force * h**2 / (2 * mu) * (-(y**2) + (y * (first - second) + 2 * mu) / (first + second))
    curves = [Curve("measured", y, measured), Curve("exact", y, exact, "k-")]
    check = below("L2 error", 100 * l2_error(measured, exact), 3, " %")
    return Result([check], plots=[Plot("y / h", "speed", curves)])


def oscillating_wall(runner: Runner) -> Result:
    """Oscillating wall.

    A schedule moves one wall of a channel 64 wide to and fro, with a period of 2000 steps, in
    double precision. After ten periods the flow should be Stokes's layer, with k² = iω/ν:
    u = U Im[e^(iωt) sinh(k(L − x))/sinh(kL)].
    """
    width, speed, period, steps = 64, 0.01, 2000, 20250
    wave = {"key": "domain.boundaries.x.low.velocity", "amplitude": [0, speed, 0], "period": period}
    case = {
        "domain": {"size": [width, 1, 1], "boundaries": {"x": "wall"}},
        "precision": "double",
        "fluid": {"model": "single", "collision": "trt"},
        "schedules": [wave],
    }
    measured = runner.run("oscillating_wall", case | schedule(steps)).fluid("velocity")[:, 0, 0, 1]
    x, omega = np.arange(width) + 0.5, 2 * np.pi / period
    k = np.sqrt(1j * omega / VISCOSITY)
    exact = (
        speed * (np.exp(1j * omega * steps) * np.sinh(k * (width - x)) / np.sinh(k * width)).imag
    )
    curves = [Curve("measured", x, measured), Curve("exact", x, exact, "k-")]
    check = below("L2 error", 100 * l2_error(measured, exact), 1, " %")
    return Result([check], plots=[Plot("distance from the wall", "speed", curves)])
