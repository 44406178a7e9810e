"""Contact angles on walls and on spheres."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..results import Curve, Plot, Result, absolute, below
from ..runs import Case, Run, Runner, schedule
from ..shapes import fit_sphere, interface_points

RADIUS, SIZE, LEVEL = 8, [32, 32, 44], 22


def settled_angles(
    angles: list[int], offsets: list[int], settle: Callable[[int, int], tuple[float, float]]
) -> Result:
    """`settle(angle, start)` gives the angle at three quarters of the run and at its end."""
    ends = np.array([[settle(angle, angle + offset) for offset in offsets] for angle in angles])
    errors = ends[..., 1] - np.array(angles)[:, None]
    result = Result()
    for angle, error in zip(angles, errors):
        worse = angle + error[np.abs(error).argmax()]
        limit = 3 if 45 <= angle <= 135 else 6
        result.checks.append(absolute(f"θ = {angle}°", worse, angle, limit, "°"))
    creep, apart = np.ptp(ends, axis=2).max(), np.ptp(errors, axis=1).max()
    note = f"An angle changes by at most {creep:.1f}° in the last quarter of a run."
    if len(offsets) > 1:
        note += f" The starts end at most {apart:.1f}° apart."
    result.notes.append(note)
    curves = [
        Curve(f"from θ {offset:+d}°", angles, error, "v" if offset > 0 else "^")
        for offset, error in zip(offsets, errors.T)
    ]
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

    return settled_angles([45] if runner.small else [45, 60, 90, 120, 135], [10], settle)


def cap_volume(angle: float) -> float:
    """At radius 1."""
    cosine = math.cos(math.radians(angle))
    return math.pi / 3 * (2 - 3 * cosine + cosine**3)


def cap_angle(run: Run, step: int) -> float:
    points = interface_points(run.fluid("phase", step))
    centre, radius = fit_sphere(points[points[:, 2] > 3])
    return arccos_degrees(-centre[2] / radius)


def arccos_degrees(cosine: float) -> float:
    return math.degrees(math.acos(min(max(cosine, -1), 1)))


def floating_sphere(wetting: Case, depth: float, orientation: list[float]) -> Case:
    """A free sphere `depth` inside the red fluid, which fills the lower half of the box."""
    layer = {"type": "box", "fluid": "red", "min": [0, 0, 0], "max": [*SIZE[:2], LEVEL]}
    initial = {"fill": "blue", "shapes": [layer]}
    placed = {"position": [16.2, 15.7, LEVEL - depth], "orientation": orientation}
    return {
        "domain": {"size": SIZE, "boundaries": {"z": "wall"}},
        "fluid": {"model": "colour_gradient", "surface_tension": 0.1, "initial": initial},
        "particles": [{"radius": RADIUS, **wetting, "list": [placed]}],
    }


def floating_angle(run: Run, step: int) -> float:
    """From the centre's depth below the interface more than 5 sites from the sphere."""
    centre, radius = run.particles("position", step)[0], run.particles("radius", step)[0]
    points = interface_points(run.fluid("phase", step))
    apart = (points[:, :2] - centre[:2] + SIZE[0] / 2) % SIZE[0] - SIZE[0] / 2
    far = np.linalg.norm(apart, axis=1) > radius + 5
    return arccos_degrees((points[far, 2].mean() - centre[2]) / radius)


def sphere_on_interface(runner: Runner) -> Result:
    """Sphere on a flat interface.

    A free sphere of radius 8 should float with its centre a cos θ inside the red fluid. It starts
    at the depth for an angle 15° above or below its own, in a 32 × 32 × 44 box with σ = 0.1, and
    runs 4000 steps, or 8000 from the two starts where it barely touches the interface. The depth
    is taken from the interface more than 5 sites from the sphere. The table has the worse of the
    two starts. The wetting rule has two constants that were fitted on such cases, so this row is no
    independent test of them.
    """

    def settle(angle: int, start: int) -> tuple[float, float]:
        depth = RADIUS * math.cos(math.radians(start))
        case = floating_sphere({"contact_angle": angle}, depth, [1, 0, 0, 0])
        steps = 4000 if 30 <= start <= 150 else 8000
        steps = (2000 if angle == 135 else 4000) if runner.small else steps
        run = runner.run(f"sphere_on_interface_{angle}_from_{start}", case | schedule(steps, 500))
        return floating_angle(run, 3 * steps // 4), floating_angle(run, steps)

    def other_sphere(radius: float, beta: float, angle: int) -> float:
        depth = radius * math.cos(math.radians(angle))
        case = floating_sphere({"radius": radius, "contact_angle": angle}, depth, [1, 0, 0, 0])
        case["fluid"]["beta"] = beta
        run = runner.run(f"sphere_on_interface_{angle}_{radius}_{beta}", case | schedule(4000))
        return floating_angle(run, 4000)

    if runner.small:
        return settled_angles([135, 150], [-15], settle)
    result = settled_angles([30, 45, 60, 90, 120, 135, 150], [-15, 15], settle)
    for radius, beta in ((5.5, 0.7), (8, 0.95)):
        ends = ", ".join(f"{other_sphere(radius, beta, angle):.1f}°" for angle in (30, 45, 60))
        result.notes.append(
            f"At radius {radius} and β = {beta}, spheres that start at 30°, 45°"
            f" and 60° end at {ends}."
        )
    return result


def janus(runner: Runner) -> Result:
    """Janus sphere.

    In the same box, a sphere whose halves wet at 45° and 135° starts with its cap tilted from the
    red side. The figure is the largest angle, seen from the centre, between the cap's edge and the
    interface after 4000 steps: the tilt that is left, plus what the centre's depth adds.
    """
    result, curves = Result(), []
    wetting = {"janus": {"cap_angle": 90, "cap": 45, "rest": 135}}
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
