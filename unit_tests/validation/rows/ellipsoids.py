"""Ellipsoids in flows, in contact and on interfaces."""

from __future__ import annotations

import numpy as np
import yaml
from scipy.spatial.transform import Rotation

from ..pictures import cube_picture
from ..results import Array, Curve, Plot, Result, above, absolute, below, relative
from ..runs import ROOT, VISCOSITY, Case, Runner, schedule
from ..shapes import couette_flow, sliding_walls
from .arrays import accelerating_share
from .particle_forces import one_fluid

ROD = [12, 6, 6]
# The pairs' turns about z in degrees, and the distance along x at which they touch.
TOUCHING = {(0, 0): 24, (90, 90): 12, (0, 90): 18, (45, -45): 18.973666, (30, 75): 15.991802}
# mB/(πσb²) at each tilt, from minimising the area of the meniscus.
TILTS = {10: 0.510, 20: 0.940, 30: 1.228}


def turned(axis: str, degrees: float) -> list[float]:
    x, y, z, scalar = Rotation.from_euler(axis, degrees, degrees=True).as_quat().tolist()
    return [scalar, x, y, z]


def long_axes(orientations: Array) -> Array:
    return np.asarray(Rotation.from_quat(np.roll(orientations, -1, axis=-1)).apply([1, 0, 0]))


def rod_drag(runner: Runner, axis: int, reference: float) -> float:
    """F/μU, as in the cubic array of spheres."""
    side, speed, unit = 48, 5e-4, np.eye(3)[axis]
    force = reference * VISCOSITY * speed / side**3
    case = one_fluid([side] * 3, {"semi_axes": ROD, "motion": "prescribed", "list": [[24] * 3]})
    start = {"velocity": (1.1 * speed * unit).tolist()}
    case["fluid"] |= {"body_force": (force * unit).tolist(), "initial": start}
    run = runner.run(f"rod_drag_{axis}", case | schedule(4000))
    share, name = accelerating_share(run, force, "xyz"[axis]), f"mean_velocity_{'xyz'[axis]}"
    return float(force * side**3 * (1 - share) / (VISCOSITY * run.stats[name][-6:].mean()))


def rod_torque(runner: Runner, axis: int) -> float:
    spin = {"angular_velocity": (1e-6 * np.eye(3)[axis]).tolist()}
    rod = {"semi_axes": ROD, "motion": "prescribed", "list": [[24] * 3]} | spin
    run = runner.run(f"rod_torque_{axis}", one_fluid([48] * 3, rod) | schedule(1500, 100))
    return float(-np.median(run.history("torque")[-5:, 0, axis]) / (VISCOSITY * 1e-6))


def rod_friction(runner: Runner) -> Result:
    """Drag and torque on a rod.

    An ellipsoid with semi-axes (12, 6, 6) lies in a periodic 48³ box, with TRT. Its drag is found
    as in the cubic array of spheres, and its torque at Ω = 10⁻⁶. The references are Oberbeck's and
    Perrin's, with the leading corrections for the periodic images.
    """
    result = Result()
    for axis, name, drag, torque in ((1, "across", 296.1, 16750), (0, "along", 225.2, 8876)):
        result.checks += [
            relative(f"F/μU {name} the axis", rod_drag(runner, axis, drag), drag, 4),
            relative(f"T/μΩ, with Ω {name} it", rod_torque(runner, axis), torque, 7),
        ]
        if runner.small:
            break
    return result


def jeffery_orbit(runner: Runner) -> Result:
    """Jeffery's orbit.

    A free (10, 5, 5) rod tumbles midway between sliding walls in a 64 × 64 × 32 box, with TRT,
    ν = 0.5 and a shear rate γ̇ of 5 × 10⁻⁴. Its period should be 2π(a/b + b/a)/γ̇, here twice the
    time of a half turn, and its spin should go from 0.2 γ̇ to 0.8 γ̇.
    """
    size, rate = [64, 64, 32], 5e-4
    placed = {"position": [32.2, 32, 15.9], "orientation": turned("z", 20)}
    case = one_fluid(size, {"semi_axes": [10, 5, 5], "list": [placed]})
    case["domain"]["boundaries"] = sliding_walls(rate * 32)
    start = {"file": runner.flow_file(couette_flow(size, rate))}
    case["fluid"] |= {"viscosity": 0.5, "initial": start}
    run = runner.run("jeffery", case | schedule(18000, 250))
    axes, steps = long_axes(run.history("orientation")[:, 0]), np.array(run.steps)
    angle = -np.unwrap(np.arctan2(axes[:, 1], axes[:, 0]))
    first = angle[4]
    period = 2 * (np.interp(first + np.pi, angle, steps) - steps[4])
    spin = ((angle[2:] - angle[:-2]) / 500 / rate)[3:]
    exact = 0.2 + 0.6 * np.sin(angle[4:-1]) ** 2
    checks = [relative("period", period, 5 * np.pi / rate, 5)]
    note = f"The spin goes from {spin.min():.3f} γ̇ to {spin.max():.3f} γ̇."
    turn = np.degrees(angle[4:-1])
    curves = [Curve("measured", turn, spin), Curve("Jeffery", turn, exact, "k-")]
    return Result(checks, [note], [Plot("angle to the flow (degrees)", "spin / γ̇", curves)])


def rod_contact(runner: Runner) -> Result:
    """Contact of rods.

    Two (12, 6, 6) rods are turned about z, with their centres on the x axis at the distance at
    which they should touch. That distance is known to six decimals. `min_gap` should be 0.
    """
    result = Result()
    for (first, second), distance in TOUCHING.items():
        placed = [
            {"position": [15.3, 16.1, 15.8], "orientation": turned("z", first)},
            {"position": [15.3 + distance, 16.1, 15.8], "orientation": turned("z", second)},
        ]
        case = one_fluid([64, 32, 32], {"semi_axes": ROD, "list": placed})
        gap = runner.run(f"rod_contact_{first}_{second}", case | schedule(0)).stats["min_gap"][0]
        result.checks.append(below(f"gap at {first}° and {second}°", abs(gap), 1e-6))
    return result


def tilt_history(runner: Runner, strength: float, start: float, width: int = 8) -> Array:
    """Every 500 steps. A wider rod has its box and its steps scaled with it."""
    tension, side, middle = 0.1, 10 * width, 3 * width
    layer = {"type": "box", "fluid": "red", "min": [0, 0, 0], "max": [side, side, middle]}
    fluid = {"model": "colour_gradient", "surface_tension": tension, "beta": 0.9}
    position = [side / 2 + 0.2, side / 2 - 0.3, middle]
    placed = {"position": position, "orientation": turned("y", -start)}
    case: Case = {
        "domain": {"size": [side, side, 2 * middle], "boundaries": {"z": "wall"}},
        "fluid": fluid | {"initial": {"shapes": [layer]}},
        "particles": [{"semi_axes": [2 * width, width, width], "list": [placed]}],
    }
    if strength:
        case["particles"][0]["dipole"] = [1, 0, 0]
        case["magnetic_field"] = [0, 0, strength * np.pi * tension * width**2]
    steps = (1000 if strength > 1.37 else 500) * width
    run = runner.run(f"tilt_{strength}_{width}", case | schedule(steps, 500))
    return np.degrees(np.arcsin(long_axes(run.history("orientation")[:, 0])[:, 2]))


def rod_tilt(runner: Runner) -> Result:
    """Tilt of a rod on an interface.

    A neutral (16, 8, 8) rod floats in an 80 × 80 × 48 box, with σ = 0.1 and β = 0.9, for 4000
    steps. Without a field it should lie down from 60°. Then it starts flat, and a field along the
    normal pulls at its dipole. The references come from minimising the area of the meniscus, less
    5 % for the periodic images. Above mB/πσb² = 1.37 it should stand up, for which it gets 8000
    steps.
    """
    result, curves = Result(), []
    points = [(0, 60, 0), *((b, 0, 0.95 * tilt) for tilt, b in TILTS.items()), (1.6, 0, 90)]
    for strength, start, expected in points:
        tilts, label = tilt_history(runner, strength, start), f"mB/πσb² = {strength}"
        result.checks.append(absolute(f"tilt at {label}", tilts[-1], expected, 4, "°"))
        curves.append(Curve(label, 500 * np.arange(len(tilts)), tilts, "o-"))
    result.plots.append(Plot("step", "tilt (degrees)", curves))
    finer = tilt_history(runner, TILTS[30], 0, 12)[-1]
    result.notes.append(f"At 1.5 times the resolution, the tilt at {TILTS[30]} is {finer:.1f}°.")
    return result


def swimming_rod(runner: Runner) -> Result:
    """Squirming rod.

    A (12, 6, 6) squirmer with B₁ = 0.003 swims along a diagonal of a periodic 48³ box. With q the
    inverse of its eccentricity, its speed should be B₁ q (q − (q² − 1) arcoth q) (1 − φ).
    """
    size, heading, q = [48] * 3, np.array([2, 2, -1]) / 3, 2 / np.sqrt(3)
    placed = {"position": [24.2, 23.9, 24.3], "orientation": [0, 5 / 3, 2 / 3, -1 / 3]}
    rod = {"semi_axes": ROD, "squirmer": {"b1": 0.003}, "list": [placed]}
    path = runner.run("swimming_rod", one_fluid(size, rod) | schedule(3000, 1000)).paths(size)[:, 0]
    fraction = 4 * np.pi / 3 * np.prod(ROD) / 48**3
    exact = 0.003 * q * (q - (q * q - 1) * np.arctanh(1 / q)) * (1 - fraction)
    return Result([relative("speed", (path[3] - path[1]) @ heading / 2000, exact, 6)])


def bijel_of_rods(runner: Runner) -> Result:
    """Bijel of rods.

    `bijel.yaml`, `bijel_of_rods.yaml` and `bijel_in_field.yaml` run with seeds 1 to 3. Their
    particles have the same volume and fraction. `kolloid analyse` gives the domains' length along
    each axis, which is averaged from step 1000 to 3000. Rods should give finer domains than
    spheres, and the field should make them longer along z than across. Each ratio should be clear
    of 1 by two standard errors over the seeds. The pictures are of seed 1.
    """
    result, lengths, curves = Result(), {}, []
    names = {"spheres": "bijel", "rods": "bijel_of_rods", "rods in a field": "bijel_in_field"}
    for label, name in names.items():
        case = yaml.safe_load((ROOT / f"configs/{name}.yaml").read_text())
        runs = [runner.analysed(runner.run(f"{name}_{n}", case | {"seed": n})) for n in (1, 2, 3)]
        tables = [run.table("morphology") for run in runs]
        steps = tables[0]["step"]
        history = np.array([[table[f"length_{axis}"] for axis in "xyz"] for table in tables])
        lengths[label] = history[:, :, steps >= 1000].mean(axis=2)
        x, y, z = lengths[label].mean(axis=0)
        held = 100 * np.mean(
            [r.stats["particles_on_interface"][-1] / r.stats["particles"][-1] for r in runs]
        )
        result.notes.append(
            f"With {label}, the lengths along x, y and z are {x:.1f}, {y:.1f} and {z:.1f}. At the"
            f" end their mean is {history[..., -1].mean():.1f}, and {held:.0f} % are adsorbed."
        )
        curves.append(Curve(label, steps, history.mean(axis=(0, 1)), "o-"))
        result.pictures[label] = cube_picture(runs[0])
    finer = lengths["rods"].mean(axis=1) / lengths["spheres"].mean(axis=1)
    longer = lengths["rods in a field"][:, 2] / lengths["rods in a field"][:, :2].mean(axis=1)
    margins = [2 * ratios.std(ddof=1) / np.sqrt(3) for ratios in (finer, longer)]
    result.checks += [
        below("mean length, rods over spheres", finer.mean(), 1 - margins[0]),
        above("in the field, along z over across", longer.mean(), 1 + margins[1]),
    ]
    result.plots.append(Plot("step", "mean length of the domains", curves))
    return result
