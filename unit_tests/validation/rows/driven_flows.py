"""Two fluids that gravity, a pressure or an inlet drives."""

from __future__ import annotations

import numpy as np
import yaml

from ..results import Curve, Plot, Result, above, below, relative
from ..runs import ROOT, VISCOSITY, Case, Run, Runner, schedule
from ..shapes import drop_radius, site_centres

TENSION = 0.03


def height_of_drop(run: Run, step: int, side: int) -> float:
    """Of the red fluid's centre, in a periodic box."""
    red = (1 + run.fluid("phase", step)).sum(axis=(0, 1))
    turn = np.exp(2j * np.pi * (np.arange(side) + 0.5) / side)
    return float(np.angle(-red @ turn) * side / (2 * np.pi))


def rising_drop(runner: Runner) -> Result:
    """Rising drop.

    A drop of radius 12 and half its surroundings' density rises through a periodic 56³ box, whose
    weight a pressure gradient carries. With λ its dynamic viscosity over theirs and c its share of
    the box, the speed relative to the mean flow should be (2/9) Δρ g a²/μ × [3(1 + λ)/(2 + 3λ) −
    1.7601 c^⅓ + 3λc/(2 + 3λ)]. The first term is Hadamard and Rybczynski's, and the others are
    those of a cubic array (Hasimoto 1959, Sangani 1987). The speed is taken from step 2000 to 4000.
    """
    side, radius = (44, 10) if runner.small else (56, 12)
    gravity, result = 1e-5, Result()
    for ratio in (1,) if runner.small else (0.2, 1, 3):
        drop = {"type": "sphere", "centre": [side / 2] * 3, "radius": radius}
        share = 4 * np.pi / 3 * radius**3 / side**3
        fluid = {
            "model": "colour_gradient",
            "collision": "trt",
            "density": {"red": 0.5, "blue": 1},
            "viscosity": {"red": 2 * ratio * VISCOSITY, "blue": VISCOSITY},
            "pressure_gradient": [0, 0, -gravity * (1 - 0.5 * share)],
            "initial": {"shapes": [drop]},
        }
        case = {"domain": {"size": [side] * 3}, "gravity": [0, 0, -gravity], "fluid": fluid}
        run = runner.run(f"rising_drop_{ratio}", case | schedule(4000, 2000))
        rise = height_of_drop(run, 4000, side) - height_of_drop(run, 2000, side)
        speed = rise / 2000 - run.stats["mean_velocity_z"][20:].mean()
        a, c = drop_radius(run.fluid("phase")), run.stats["saturation"][-1]
        mobility = (3 * (1 + ratio) + 3 * ratio * c) / (2 + 3 * ratio) - 1.7601 * np.cbrt(c)
        exact = 2 / 9 * 0.5 * gravity * a**2 / VISCOSITY * mobility
        result.checks.append(relative(f"speed at λ = {ratio}", speed, exact, 8))
    return result


def capillary(runner: Runner, name: str, pressure: float, front: float, steps: int) -> Run:
    """Red, up to x = `front`, is pushed toward a tube that reaches from 8 to 40."""
    size = [48, 20, 20]
    x, y, z = np.moveaxis(site_centres(size), -1, 0)
    tube = (np.hypot(y - 10, z - 10) > 8) & (x > 8) & (x < 40)
    domain = {
        "size": size,
        "boundaries": {
            "x": {"low": {"type": "pressure", "density": 1 + 3 * pressure}, "high": "pressure"}
        },
        "geometry": {"file": runner.voxel_file(tube), "solid": [255], "contact_angle": 135},
    }
    red = {"type": "box", "min": [0, 0, 0], "max": [front, 20, 20]}
    fluid = {"model": "colour_gradient", "collision": "trt", "initial": {"shapes": [red]}}
    return runner.run(name, {"domain": domain, "fluid": fluid} | schedule(steps))


def entry_pressure(runner: Runner) -> Result:
    """Entry pressure.

    A tube of voxels, of radius r = 8 and with a contact angle of 135°, joins two reservoirs with
    pressure faces. Red should enter it above 2σ|cos θ|/r. A meniscus inside it is pushed with 0.7
    and 1.3 times that, and the pressure at which it would stand still is interpolated from the two
    flows. Then red starts outside the tube, for 40,000 steps at 5 % below and above. In the second
    half of them it should stand in the mouth, or move on.
    """
    exact = float(2 * TENSION * np.cos(np.pi / 4) / 8)
    slow, fast = (
        capillary(runner, f"meniscus_{factor}", factor * exact, 24, 4000)
        .stats["mean_velocity_x"][15:]
        .mean()
        for factor in (0.7, 1.3)
    )
    still = exact * (0.7 + 0.6 * slow / (slow - fast))
    result = Result([relative("pressure at which the meniscus stands", still, exact, 5)])
    for factor, check, limit in () if runner.small else ((0.95, below, 1), (1.05, above, 4)):
        run = capillary(runner, f"entry_{factor}", factor * exact, 8, 40000)
        volume = run.stats["saturation"] * np.sum(run.fluid("solid") == 0)
        advance = (volume[-1] - volume[200]) / (np.pi * 8**2)
        result.checks.append(check(f"its advance at {factor} of that, in sites", advance, limit))
    return result


def relative_permeability(runner: Runner) -> Result:
    """Relative permeabilities.

    Blue films line the walls of a slit 64 wide, around a red core that fills half of it. A pressure
    gradient drives both until their fluxes are steady. With M red's viscosity over blue's, and S
    each one's saturation, k_r = μ × flux/(k × gradient) should be S²(3 − S)/2 for blue and
    S (3M/2 + S²(1 − 3M/2)) for red.
    """
    width, gradient, result = 64, 1e-6, Result()
    for ratio, percent in ((0.1, 8), (1, 3), (10, 8)):
        viscosity = {"red": VISCOSITY * min(ratio, 1), "blue": VISCOSITY / max(ratio, 1)}
        core = {"type": "box", "min": [0, 16, 0], "max": [1, 48, 1]}
        fluid = {
            "model": "colour_gradient",
            "collision": "trt",
            "viscosity": viscosity,
            "pressure_gradient": [-gradient, 0, 0],
            "initial": {"shapes": [core]},
        }
        case: Case = {
            "domain": {"size": [1, width, 1], "boundaries": {"y": "wall"}},
            "fluid": fluid,
        }
        steady = {"column": ["flux_red_x", "flux_blue_x"], "tolerance": 1e-4, "over": 2000}
        case |= {"precision": "double", "run": {"steps": 10**6, "until_steady": steady}}
        stats = runner.run(f"relative_permeability_{ratio}", case).stats
        exact = {"blue": 0.3125, "red": 0.5 * (1.5 * ratio + 0.25 * (1 - 1.5 * ratio))}
        for colour, mu in viscosity.items():
            measured = mu * stats[f"flux_{colour}_x"][-1] / (width**2 / 12 * gradient)
            label = f"{colour}, M = {ratio}"
            result.checks.append(relative(label, measured, exact[colour], percent))
    return result


def drop_at_outlet(runner: Runner) -> Result:
    """Drop at an outlet.

    A uniform flow of blue carries a red drop of radius 7, with σ = 0.03, through the pressure face
    of a box of 32 × 24 × 24. The run ends when the flow has gone a box beyond the drop's back.
    """
    result, curves = Result(), []
    for speed in (0.01,) if runner.small else (0.002, 0.005, 0.01):
        inlet = {"type": "velocity", "velocity": [speed, 0, 0], "fluid": "blue"}
        drop = {"type": "sphere", "centre": [20, 12, 12], "radius": 7}
        case = {
            "domain": {
                "size": [32, 24, 24],
                "boundaries": {"x": {"low": inlet, "high": "pressure"}},
            },
            "fluid": {
                "model": "colour_gradient",
                "initial": {"velocity": [speed, 0, 0], "shapes": [drop]},
            },
        }
        steps = round((19 + 32) / speed)
        stats = runner.run(f"outlet_{speed}", case | schedule(steps, stats_every=20)).stats
        left = stats["mass_red"] / stats["mass_red"][0]
        result.checks.append(below(f"red's gain at {speed}", 100 * (left.max() - 1), 1, " %"))
        result.checks.append(below(f"red left at {speed}", 100 * left[-1], 2, " %"))
        fastest = stats["max_velocity"][stats["step"] > 500].max()
        result.notes.append(f"At {speed}, the largest speed after step 500 is {fastest:.2g}.")
        curves.append(Curve(f"speed {speed}", speed * stats["step"], left, "-"))
    depth = np.clip(19 - np.linspace(0, 51, 103), 0, 14)
    inside = depth**2 * (21 - depth) / (4 * 7**3)
    curves.append(Curve("a sharp sphere", np.linspace(0, 51, 103), inside, "k--"))
    result.plots.append(Plot("distance that the flow has gone", "share of red left", curves))
    return result


def drainage(runner: Runner) -> Result:
    """Drainage past breakthrough.

    `configs/drainage.yaml`, as it is. Only red is injected, so its saturation must not fall.
    Breakthrough is the first row at which it has risen by under half of its early rate.
    """
    case = yaml.safe_load((ROOT / "configs/drainage.yaml").read_text())
    case["domain"]["geometry"]["file"] = str(ROOT / "configs" / case["domain"]["geometry"]["file"])
    stats = runner.run("drainage", case | schedule(case["run"]["steps"])).stats
    steps, saturation = stats["step"], stats["saturation"]
    rise = np.diff(saturation)
    broke = steps[20 + np.argmax(rise[20:] < 0.5 * rise[10:20].mean())]
    fall = np.max(np.maximum.accumulate(saturation) - saturation)
    checks = [
        below("largest fall of the saturation", fall, 0.002),
        above("steps run, over those to breakthrough", steps[-1] / broke, 1.5),
    ]
    return Result(
        checks, plots=[Plot("step", "saturation", [Curve("red", steps, saturation, "-")])]
    )
