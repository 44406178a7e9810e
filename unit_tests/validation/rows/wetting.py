"""Contact angles on walls and on spheres."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..results import Curve, Plot, Result, absolute, below
from ..runs import Case, Run, Runner, schedule
from ..shapes import fit_sphere, interface_points

Settle = Callable[[int, int], tuple[float, float]]


def settled_angles(subjects: dict[str, Settle], angles: list[int], offsets: list[int]) -> Result:
    """A subject, given an angle and a start, gives the angle at 3/4 of its run and at the end."""
    result, curves, creep, apart = Result(), [], 0.0, 0.0
    for name, settle in subjects.items():
        ends = np.array([[settle(angle, angle + step) for step in offsets] for angle in angles])
        errors = ends[..., 1] - np.array(angles)[:, None]
        worse = [error[np.abs(error).argmax()] for error in errors]
        for angle, error in zip(angles, worse):
            result.checks.append(absolute(f"{name}θ = {angle}°", angle + error, angle, 3, "°"))
        creep = max(creep, np.ptp(ends, axis=2).max())
        apart = max(apart, np.ptp(errors, axis=1).max())
        curves.append(Curve(name.rstrip(", ") or "measured", angles, worse, "o-"))
    note = f"An angle changes by at most {creep:.1f}° in the last quarter of a run."
    if len(offsets) > 1:
        note += f" The starts end at most {apart:.1f}° apart."
    result.notes.append(note)
    result.plots.append(Plot("contact angle θ (degrees)", "measured − θ (degrees)", curves))
    return result


def drop_on_wall(runner: Runner) -> Result:
    """Drop on a wall.

    A drop with σ = 0.1 starts as a cap 10° above the wall's angle and runs 4000 steps. Its volume
    gives it a final radius of 24; the error grows in smaller drops. A sphere is fitted to its
    interface more than 3 sites from the wall.
    """

    def settle(angle: int, start: int) -> tuple[float, float]:
        cosine = math.cos(math.radians(start))
        radius = 24 * (cap_volume(angle) / cap_volume(start)) ** (1 / 3)
        side = 48 if angle <= 45 else 64
        size = [side, min(side, 58), round(32 - 24 * math.cos(math.radians(angle)))]
        centre = [size[0] / 2, size[1] / 2, -radius * cosine]
        cap = {"type": "sphere", "fluid": "red", "centre": centre, "radius": radius}
        walls = {
            "low": {"type": "wall", "contact_angle": angle},
            "high": {"type": "wall"},
        }
        initial = {"fill": "blue", "shapes": [cap]}
        case = {
            "domain": {"size": size, "boundaries": {"z": walls}},
            "fluid": {"model": "colour_gradient", "surface_tension": 0.1, "initial": initial},
        }
        run = runner.run(f"drop_on_wall_{angle}_from_{start}", case | schedule(4000, 1000))
        return cap_angle(run, 3000), cap_angle(run, 4000)

    return settled_angles({"": settle}, [45] if runner.small else [45, 60, 90, 120, 135], [10])


def cap_volume(angle: float) -> float:
    """At radius 1."""
    cosine = math.cos(math.radians(angle))
    return math.pi / 3 * (2 - 3 * cosine + cosine**3)


def cap_angle(run: Run, step: int, floor: int = 0) -> float:
    """On a solid that reaches up to `floor`."""
    points = interface_points(run.fluid("phase", step)[:, :, floor:])
    centre, radius = fit_sphere(points[points[:, 2] > 3])
    return arccos_degrees(-centre[2] / radius)


def arccos_degrees(cosine: float) -> float:
    return math.degrees(math.acos(min(max(cosine, -1), 1)))


def floating_sphere(sphere: Case, depth: float, orientation: list[float]) -> Case:
    """A free sphere `depth` inside the red fluid, which fills the lower half of the box."""
    side, level = max(32, 8 * round(0.42 * sphere["radius"])), round(2 * sphere["radius"] + 6)
    layer = {"type": "box", "fluid": "red", "min": [0, 0, 0], "max": [side, side, level]}
    initial = {"fill": "blue", "shapes": [layer]}
    position = [side / 2 + 0.2, side / 2 - 0.3, level - depth]
    return {
        "domain": {"size": [side, side, 2 * level], "boundaries": {"z": "wall"}},
        "fluid": {"model": "colour_gradient", "surface_tension": 0.1, "initial": initial},
        "particles": [{**sphere, "list": [{"position": position, "orientation": orientation}]}],
    }


def floating_angle(run: Run, step: int) -> float:
    """From the centre's depth below the interface more than 5 sites from the sphere."""
    centre, radius = run.particles("position", step)[0], run.particles("radius", step)[0]
    phase = run.fluid("phase", step)
    points, side = interface_points(phase), len(phase)
    apart = (points[:, :2] - centre[:2] + side / 2) % side - side / 2
    far = np.linalg.norm(apart, axis=1) > radius + 5
    return arccos_degrees((points[far, 2].mean() - centre[2]) / radius)


def sphere_on_interface(runner: Runner) -> Result:
    """Sphere on a flat interface.

    A free sphere of radius a should float with its centre a cos θ inside the red fluid. It starts
    at the depth for an angle 10° above or below its own, in a box 32 sites wide (40 for a = 12)
    with σ = 0.1, and runs 4000 steps, or 500 a if that is more. The depth is taken from the
    interface more than 5 sites from the sphere. The table has the worse of the two starts.
    """

    def settle(radius: float, angle: int, start: int) -> tuple[float, float]:
        depth = radius * math.cos(math.radians(start))
        case = floating_sphere({"radius": radius, "contact_angle": angle}, depth, [1, 0, 0, 0])
        steps = max(4000, round(500 * radius))
        name = f"sphere_on_interface_{radius}_{angle}_from_{start}"
        run = runner.run(name, case | schedule(steps, steps // 4))
        return floating_angle(run, 3 * steps // 4), floating_angle(run, steps)

    if runner.small:
        return settled_angles({"a = 4.5, ": partial(settle, 4.5)}, [60, 135], [-10])
    spheres = {f"a = {radius}, ": partial(settle, radius) for radius in (4.5, 7, 12)}
    return settled_angles(spheres, [45, 60, 90, 120, 135], [-10, 10])


def janus(runner: Runner) -> Result:
    """Janus sphere.

    In the same box, a sphere of radius 8 whose halves wet at 45° and 135° starts with its cap
    tilted from the red side. The figure is the largest angle, seen from the centre, between the
    cap's edge and the interface after 4000 steps: the tilt that is left, plus what the centre's
    depth adds.
    """
    result, curves = Result(), []
    wetting = {"radius": 8, "janus": {"cap_angle": 90, "cap": 45, "rest": 135}}
    for start in (60,) if runner.small else (60, 135):
        # A quarter turn about y points the body's x axis down, into the red fluid.
        half = math.radians(90 - start) / 2
        case = floating_sphere(wetting, 0, [math.cos(half), 0, math.sin(half), 0])
        run = runner.run(f"janus_{start}", case | schedule(1500 if runner.small else 4000, 100))
        w, x, y, z = run.history("orientation")[:, 0].T
        tilts = [arccos_degrees(down) for down in 2 * (w * y - x * z)]
        sunk = abs(90 - floating_angle(run, run.steps[-1]))
        result.checks.append(below(f"from a tilt of {start}°", tilts[-1] + sunk, 5, "°"))
        curves.append(Curve(f"from {start}°", run.steps, tilts, "-"))
    result.plots.append(Plot("step", "tilt of the cap (degrees)", curves))
    return result


def dry_pits(runner: Runner) -> Result:
    """Dry pits.

    A red plug rests at 0 < x < 30 in a plane channel of 96 × 24 sites, between ribbed walls that
    red wets at 30°. The fluids do not mix, so the pits at 45 < x < 81, which no red touches, should
    stay dry. The figure is the volume of red there after 60,000 steps, in sites.
    """
    x, y, _ = np.indices((96, 24, 1))
    from_side = np.minimum(y, 23 - y)
    solid = (from_side < 2) | ((from_side < 4) & (x % 6 >= 3))
    plug = {"type": "box", "min": [0, 0, 0], "max": [30, 24, 1]}
    geometry = {"file": runner.voxel_file(solid), "solid": [255], "contact_angle": 30}
    case = {
        "domain": {"size": list(solid.shape), "geometry": geometry},
        "fluid": {"model": "colour_gradient", "initial": {"shapes": [plug]}},
    }
    run = runner.run("dry_pits", case | schedule(15_000 if runner.small else 60_000, None, 5000))
    red = (1 + run.fluid("phase")[~solid & (x >= 45) & (x < 81)]).sum() / 2
    return Result([below("red in the pits", red, 0.01)])
