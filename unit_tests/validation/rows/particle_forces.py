"""Spheres in a field, near a wall, under a potential, or swimming."""

from __future__ import annotations

import numpy as np
from scipy.optimize import brentq

from ..results import Array, Curve, Plot, Result, below, relative
from ..runs import VISCOSITY, Case, Run, Runner, schedule

CRITICAL_RATE = 2e-4


def one_fluid(size: list[int], spheres: Case) -> Case:
    fluid = {"model": "single", "collision": "trt"}
    return {"domain": {"size": size}, "fluid": fluid, "particles": [spheres]}


def magnet() -> Case:
    """A sphere whose dipole lies along x, and turns at CRITICAL_RATE across a field of 1."""
    friction = 8 * np.pi * VISCOSITY * 6**3 / (1 - 4 * np.pi / 3 * 6**3 / 32**3)
    dipole = [CRITICAL_RATE * friction, 0, 0]
    return one_fluid([32] * 3, {"radius": 6, "dipole": dipole, "list": [[16.2, 15.9, 16.1]]})


def angle_about_z(run: Run) -> Array:
    turns = run.history("orientation")[:, 0]
    return np.unwrap(2 * np.arctan2(turns[:, 3], turns[:, 0]))


def alignment_rate(runner: Runner) -> float:
    run = runner.run("alignment", magnet() | {"magnetic_field": [0, 1, 0]} | schedule(6000, 2000))
    halves = np.tan((np.pi / 2 - angle_about_z(run)) / 2)
    return float(np.log(halves[1] / halves[3]) / 4000)


def magnetic_sphere(runner: Runner) -> Result:
    """Dipole in a field.

    A sphere of radius 6 in a periodic 32³ box has the friction ζ = 8πμa³/(1 − φ) against turning.
    At an angle θ to the field, tan(θ/2) should fall at the rate ω_c = mB/ζ = 2 × 10⁻⁴. Then two
    schedules turn the field at ω = 2ω_c, with the measured ω_c. The sphere slips, and over one slip
    its mean spin should be ω − √(ω² − ω_c²).
    """
    critical = alignment_rate(runner)
    wave = {"key": "magnetic_field", "period": np.pi / critical}
    waves = [wave | {"amplitude": [1, 0, 0], "phase": 90}, wave | {"amplitude": [0, 1, 0]}]
    run = runner.run("rotating_field", magnet() | {"schedules": waves} | schedule(21000, 500))
    angle, slip = angle_about_z(run), 2 * np.pi / (np.sqrt(3) * critical)
    start, end = np.interp([21000 - slip, 21000], run.steps, angle)
    checks = [
        relative("rate of alignment", critical, CRITICAL_RATE, 6),
        relative(
            "mean spin in the turning field", (end - start) / slip, (2 - 3**0.5) * critical, 5
        ),
    ]
    return Result(
        checks, plots=[Plot("step", "angle", [Curve("the dipole", run.steps, angle, "-")])]
    )


def dipole_pair(runner: Runner) -> Result:
    """Two dipoles.

    Two spheres of radius 4 have dipoles of m = 20, with a strength C of 1 and a range of 20. They
    are so heavy that in 20 steps the fluid hardly slows them, and the force follows from their
    speed. Head to tail they should attract with 6Cm²/r⁴, and side by side repel with half of that.
    With one across the other, the one that lies across the line should feel the torque 2Cm²/r³.
    Then two of the fluid's density draw together from a gap of 4, and should come to rest where
    the contact's repulsion balances the first force.
    """
    moment, mass, steps = 20, 1e6, 20

    def pair(name: str, distance: float, dipoles: str, steps: int, **more: float) -> Run:
        case = one_fluid([52, 28, 28], {})
        case["particles"] = [
            {"radius": 4, "dipole": [moment * (axis == one) for one in "xyz"], **more}
            | {"list": [[x, 14.2, 13.9]]}
            for axis, x in zip(dipoles, (10.3, 10.3 + distance))
        ]
        case["interactions"] = {"dipoles": {"strength": 1, "range": 20}}
        return runner.run(f"dipoles_{name}_{distance}", case | schedule(steps))

    result = Result()
    for r in (14,) if runner.small else (10, 14, 22):
        for label, dipoles, factor in (("head to tail", "xx", 6), ("side by side", "yy", -3)):
            speed = pair(dipoles, r, dipoles, steps, mass=mass).particles("velocity")[0, 0]
            exact = factor * moment**2 / r**4
            result.checks.append(relative(f"{label}, r = {r}", mass * speed / steps, exact, 2))
    spin = pair("across", 14, "yx", steps, mass=mass).particles("angular_velocity")[0, 2]
    torque = -0.4 * mass * 4**2 * spin / steps
    result.checks.append(relative("torque, r = 14", torque, 2 * moment**2 / 14**3, 2))
    gap = pair("resting", 12, "xx", 1500).stats["min_gap"][-1]
    held, pull = 2.5 * (1 - gap) ** 1.5, 6 * moment**2 / (8 + gap) ** 4
    result.checks.append(relative("the contact's force at rest", held, pull, 2))
    return result


def near_wall(runner: Runner, radius: float, gap: float, spins: bool, side: int = 48) -> float:
    """The force or torque on a sphere that slides or spins, over its value far from a wall."""
    speed = 1e-8
    motion = {"angular_velocity": [0, 0, speed / radius]} if spins else {"velocity": [speed, 0, 0]}
    placed = [[side / 2 + 0.2, radius + gap, side / 2 - 0.3]]
    case = one_fluid(
        [side] * 3, {"radius": radius, "motion": "prescribed", "list": placed} | motion
    )
    case["domain"]["boundaries"] = {"y": "wall"}
    case |= {"precision": "double", "interactions": {"lubrication": {"tangential": True}}}
    name = f"{'spin' if spins else 'slide'}_{radius}_{gap}"
    run = runner.run(name, case | schedule(1000 if runner.small else 3000))
    if spins:
        return float(-run.particles("torque")[0, 2] / (8 * np.pi * VISCOSITY * radius**2 * speed))
    return float(-run.particles("force")[0, 0] / (6 * np.pi * VISCOSITY * radius * speed))


def rigid_pair_load(runner: Runner, tangential: bool) -> Array:
    spin, drift = np.array([2e-9, -1e-9, 3e-9]), np.array([1e-8, 2e-8, -1e-8])
    first = np.array([10.2, 11.9, 12.3])
    placed = [
        {
            "radius": radius,
            "position": centre.tolist(),
            "velocity": (drift + np.cross(spin, centre - first)).tolist(),
            "angular_velocity": spin.tolist(),
        }
        for radius, centre in ((5, first), (3, first + 8.05 * np.array([0.8, 0.48, 0.36])))
    ]
    case = one_fluid([28] * 3, {"motion": "prescribed", "list": placed})
    case |= {"precision": "double", "interactions": {"lubrication": {"tangential": tangential}}}
    run = runner.run(f"rigid_pair_{tangential}", case | schedule(1))
    return np.concatenate([run.particles("force"), run.particles("torque") / 5])


def tangential_lubrication(runner: Runner) -> Result:
    """Tangential lubrication.

    A sphere of radius 5 slides or spins at a gap h from a wall of a 48³ box, with TRT. Goldman, Cox
    and Brenner (1967) give F/6πμaU = (8/15) ln(a/h) + 0.9588 and T/8πμa³Ω = 0.4 ln(a/h) + 0.3817.
    The cutoff was fitted at radii 4 and 7. Then spheres of radii 5 and 3, at a gap of
    0.05, move as one body, and the load that this lubrication adds is given over μaU.
    """
    result = Result()
    for gap in (0.025,) if runner.small else (0.025, 0.05):
        log = np.log(5 / gap)
        for label, exact in (("force", 8 / 15 * log + 0.9588), ("torque", 0.4 * log + 0.3817)):
            measured = near_wall(runner, 5, gap, label == "torque")
            result.checks.append(relative(f"{label} at h = {gap}", measured, exact, 10))
    added = np.abs(rigid_pair_load(runner, True) - rigid_pair_load(runner, False)).max()
    result.checks.append(below("load on the rigid pair", added / (VISCOSITY * 5 * 1e-8), 1e-12))
    return result


def squirmer(runner: Runner) -> Result:
    """Squirmer.

    A sphere of radius 8 with B₁ = 0.003 swims along a diagonal of a periodic 48³ box, with TRT.
    Whatever B₂, its speed from step 1000 to 4000 should be ⅔ B₁ (1 − φ).
    """
    result, size = Result(), [48] * 3
    exact = 2 / 3 * 0.003 * (1 - 4 * np.pi / 3 * 8**3 / 48**3)
    heading = np.array([2, 2, -1]) / 3
    halfway = heading + np.array([1, 0, 0])  # half a turn about it takes x to the heading
    placed = [{"position": [24.2, 23.9, 24.3], "orientation": [0, *halfway.tolist()]}]
    for ratio in (3,) if runner.small else (0, 3, -3):
        swimmer = {"radius": 8, "squirmer": {"b1": 0.003, "b2": 0.003 * ratio}, "list": placed}
        run = runner.run(f"squirmer_{ratio}", one_fluid(size, swimmer) | schedule(4000, 1000))
        path = run.paths(size)[:, 0]
        speed = (path[4] - path[1]) @ heading / 3000
        result.checks.append(relative(f"speed at B₂/B₁ = {ratio}", speed, exact, 4))
    return result


def pair_potentials(runner: Runner) -> Result:
    """Pair potentials.

    Two spheres of radius 4 start at a gap of 3, and come to rest where their potential is least.
    For Lennard-Jones that is at 2^⅙ λ. The table is a Morse well at 2.3, in steps of 0.1. The
    Yukawa attraction draws them into the contact's range, where the two forces balance.
    """
    gaps = np.arange(0, 6.05, 0.1)
    table = np.column_stack([gaps, 0.2 * (1 - np.exp(2.3 - gaps)) ** 2])
    np.savetxt(runner.directory / "morse.txt", table, header="h U")

    def yukawa_and_contact(h: float) -> float:
        return float(2.5 * (1 - h) ** 1.5 - np.exp(-h / 2) * 8 / (8 + h) * (1 / 2 + 1 / (8 + h)))

    result = Result()
    for law, exact in (
        ({"potential": "lennard_jones", "strength": 0.2, "length": 2, "range": 6}, 2 ** (7 / 6)),
        ({"potential": "table", "file": "morse.txt"}, 2.3),
        (
            {"potential": "yukawa", "strength": -1, "length": 2, "range": 6},
            brentq(yukawa_and_contact, 0, 1),
        ),
    ):
        placed = [[10.2, 11.9, 12.3], [19, 18.5, 12.3]]
        case = one_fluid([32, 32, 24], {"radius": 4, "list": placed})
        case["interactions"] = {"pairs": [{"groups": [0, 0]} | law]}
        run = runner.run(f"potential_{law['potential']}", case | schedule(3000))
        result.checks.append(
            relative(f"gap, {law['potential']}", run.stats["min_gap"][-1], exact, 0.5)
        )
    return result
