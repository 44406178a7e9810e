"""Fluids and spheres at a temperature."""

from __future__ import annotations

import itertools

import numpy as np

from ..results import Curve, Plot, Result, below, relative
from ..runs import VISCOSITY, Case, Runner, schedule
from .particle_forces import one_fluid

# Of a sphere of radius 3 in a periodic 16³ box.
MOBILITY = (1 - 2.8373 * 3 / 16 + 4.189 * 27 / 16**3) / (18 * np.pi * VISCOSITY)


def thermal_fluid(runner: Runner) -> Result:
    """Thermal noise in a fluid.

    A periodic 16³ box at kT = 10⁻⁵ and ν = 0.1 is sampled every 50 steps from step 1000 to 20,000.
    A site's momentum should have the variance ρkT along each axis, and its density 3ρkT. So should
    the Fourier modes, in four shells of k up to π; the table has the worst shell.
    """
    result, temperature = Result(), 1e-5
    k = np.linalg.norm(np.meshgrid(*[np.fft.fftfreq(16, 1 / 16)] * 3, indexing="ij"), axis=0)
    shells = [(k > low) & (k <= low + 2) for low in (0, 2, 4, 6)]
    for collision in ("trt",) if runner.small else ("bgk", "trt"):
        fluid = {"model": "single", "collision": collision, "viscosity": 0.1}
        case = {"domain": {"size": [16] * 3}, "fluid": fluid | {"temperature": temperature}}
        run = runner.run(f"thermal_{collision}", case | schedule(20000, 50, 0))
        density = np.array([run.fluid("density", step) for step in run.steps[20:]])
        flow = np.array([run.fluid("velocity", step) for step in run.steps[20:]])
        momentum = np.concatenate([density * flow[..., axis] for axis in range(3)])
        for name, values in (("momentum", momentum), ("density", (density - 1) / np.sqrt(3))):
            power = np.mean(np.abs(np.fft.fftn(values, axes=(1, 2, 3))) ** 2, axis=0) / 16**3
            ratios = [power[shell].mean() / temperature for shell in shells]
            label = f"{collision.upper()}, {name}"
            result.checks += [
                relative(f"{label}: variance over its due", values.var() / temperature, 1, 1),
                relative(f"{label}: worst shell", max(ratios, key=lambda r: abs(r - 1)), 1, 3),
            ]
    return result


def brownian_sphere(runner: Runner) -> Result:
    """Brownian sphere.

    A sphere of radius 3 wanders in a periodic 16³ box at kT = 10⁻⁴, for 5 × 10⁵ steps. M⟨V²⟩ along
    an axis should be kT (1 − M/M_total), and I⟨Ω²⟩ should be kT. Its diffusivity is half the slope
    of the mean square displacement along an axis from lag 300 to 600, and should be
    kT (1 − 2.8373 a/L + 4.189 a³/L³)/6πμa.
    """
    temperature, mass = 1e-4, 4 * np.pi / 3 * 27
    case = one_fluid([16] * 3, {"radius": 3, "list": [[8.2, 7.9, 8.3]]}) | schedule(500_000, 0, 0)
    case["fluid"]["temperature"] = temperature
    case["output"]["particles_every"] = 100
    run = runner.run("brownian_sphere", case)
    path = (run.frames("position") + 16 * run.frames("image"))[:, 0]
    lags = np.arange(1, 11)
    squares = np.array([np.mean((path[lag:] - path[:-lag]) ** 2) for lag in lags])
    exact = temperature * MOBILITY
    moving = mass * np.mean(run.frames("velocity")[1:] ** 2) / temperature
    turning = 3.6 * mass * np.mean(run.frames("angular_velocity")[1:] ** 2) / temperature
    checks = [
        relative("M⟨V²⟩/kT", moving, 1 - mass / 16**3, 4),
        relative("I⟨Ω²⟩/kT", turning, 1, 4),
        relative("diffusivity", (squares[5] - squares[2]) / 600, exact, 10),
    ]
    curves = [
        Curve("measured", 100 * lags, squares),
        Curve("2Dt", [0, 1000], [0, 2000 * exact], "k-"),
    ]
    return Result(checks, plots=[Plot("lag (steps)", "mean square displacement", curves)])


def thermal_waves(runner: Runner) -> Result:
    """Thermal capillary waves.

    A red slab fills half of a 32 × 1 × 32 box, with TRT, σ = 0.03 and kT = 10⁻⁴, for 10⁶ steps. The
    height of each interface is half the sum of the phase across it. Its Fourier means should have
    ⟨|h|²⟩ σAk²/kT = 1.
    """
    slab = {"type": "box", "fluid": "red", "min": [0, 0, 8], "max": [32, 1, 24]}
    fluid = {"model": "colour_gradient", "collision": "trt", "temperature": 1e-4}
    case: Case = {"domain": {"size": [32, 1, 32]}, "fluid": fluid | {"initial": {"shapes": [slab]}}}
    case |= schedule(10**6, 1000, 0)
    case["output"]["fields"] = ["phase"]
    run = runner.run("thermal_waves", case)
    phase = np.array([run.fluid("phase", step)[:, 0] for step in run.steps[2:]])
    heights = np.concatenate([phase[..., :16].sum(-1), phase[..., 16:].sum(-1)]) / 2
    power = np.mean(np.abs(np.fft.rfft(heights) / 32) ** 2, axis=0)
    ratios = power * 0.03 * 32 * (2 * np.pi * np.arange(17) / 32) ** 2 / 1e-4
    checks = [relative(f"wavelength {32 // n}", ratios[n], 1, 10) for n in (1, 2)]
    return Result(
        checks, [f"At a wavelength of 8, near the interface's width, it is {ratios[4]:.2f}."]
    )


def barometric_profile(runner: Runner) -> Result:
    """Barometric profile.

    64 spheres of radius 2.5 and density 2 lie on a wall of a 72 × 72 × 14 box, with TRT, ν = 0.02
    and kT = 2 × 10⁻⁴. Gravity gives them a scale height of half a site, which they explore in some
    5000 steps. From step 15,000 to 80,000, their height above the start of the wall's repulsion is
    set against Boltzmann's distribution in gravity and that repulsion. The second check is the
    largest difference between the two cumulative distributions.
    """
    temperature, scale, volume = 2e-4, 0.5, 4 * np.pi / 3 * 2.5**3
    places = [[9 * i + 4.3, 9 * j + 4.6, 3.6] for i, j in itertools.product(range(8), repeat=2)]
    case = one_fluid([72, 72, 14], {"radius": 2.5, "density": 2, "list": places})
    case["domain"]["boundaries"] = {"z": "wall"}
    case["fluid"] |= {"viscosity": 0.02, "temperature": temperature}
    case |= {"gravity": [0, 0, -temperature / scale / volume]} | schedule(80000, 0, 0)
    case["output"]["particles_every"] = 500
    heights = np.sort(runner.run("barometric", case).frames("position")[30:, :, 2].ravel() - 3.5)
    h = np.linspace(-0.3, 7, 7301)
    exact = np.exp(-h / scale - np.clip(-h, 0, None) ** 2.5 / temperature)
    exact /= exact.sum()
    apart = np.abs(np.searchsorted(heights, h) / len(heights) - np.cumsum(exact)).max()
    checks = [
        relative("mean height", heights.mean(), exact @ h, 10),
        below("difference of the distributions", 100 * apart, 10, " %"),
    ]
    density, edges = np.histogram(heights, np.arange(-0.2, 3, 0.2), density=True)
    curves = [
        Curve("measured", edges[1:] - 0.1, density),
        Curve("Boltzmann", h[:3300], 1000 * exact[:3300], "k-"),
    ]
    return Result(checks, plots=[Plot("height", "probability density", curves)])
