"""Dry friction and adhesion."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import yaml

from ..results import Array, Curve, Plot, Result, above, relative
from ..runs import ROOT, VISCOSITY, Case, Run, Runner, schedule

RADIUS, DENSITY, GRAVITY = 4, 1e4, 2e-5
WEIGHT = DENSITY * 4 / 3 * np.pi * RADIUS**3 * GRAVITY
STIFFNESS, GAP = 1000, 0.8


def on_the_floor(contact: Case, steps: int, floor: float = 0, **group: object) -> Case:
    """A heavy sphere whose weight the contact carries from the start."""
    height = floor + RADIUS + GAP - (WEIGHT / (2.5 * STIFFNESS)) ** (2 / 3)
    sphere = {"radius": RADIUS, "density": DENSITY, "list": [[8.2, 7.9, height]]}
    case = {
        "domain": {"size": [16, 16, 16], "boundaries": {"z": "wall"}},
        "fluid": {"model": "single"},
        "particles": [sphere | {"force": [0, 0, -WEIGHT]} | group],
        "interactions": {"contact": {"stiffness": STIFFNESS, "gap": GAP} | contact},
    }
    return case | schedule(steps)


def threshold(gives_way: Callable[[float], bool], spread: float, rounds: int) -> float:
    """The load at which something gives way, by bisection between 1 - spread and 1 + spread."""
    low, high = 1 - spread, 1 + spread
    for _ in range(rounds):
        middle = (low + high) / 2
        low, high = (low, middle) if gives_way(middle) else (middle, high)
    return (low + high) / 2


def on_a_slope(runner: Runner, name: str, contact: Case, tangent: float) -> Run:
    """The pull along the floor rises over 1400 steps to `tangent` times the weight."""
    pull = {"steps": [0, 1400], "values": [[0, 0, -WEIGHT], [tangent * WEIGHT, 0, -WEIGHT]]}
    case = on_the_floor(contact, 2800) | {"schedules": [{"key": "particles.0.force"} | pull]}
    return runner.run(f"{name}_{tangent:.5f}", case)


def rolling_sphere(runner: Runner) -> Result:
    """Rolling and slipping.

    A sphere of radius 4 is 10⁴ times as dense as the fluid, so that drag matters little. It is
    launched without spin along a floor with a friction of μ = 0.5, and should end rolling at 5/7 of
    its speed. On a slope it should roll up to tan θ = 3.5 μ, here with μ = 0.2, and slip above
    that. With a rolling friction μ_r of 0.2 it should rest up to tan θ = μ_r. Bisection finds the
    two slopes.
    """
    result, speed, rounds = Result(), 0.01, 2 if runner.small else 6
    for label, floor in (("a wall", 0), ("voxels", 2)):
        case = on_the_floor({"friction": 0.5}, 1200, floor, velocity=[speed, 0, 0])
        case["output"]["snapshot_every"] = 40
        if floor:
            solid = np.indices([16] * 3)[2] < floor
            case["domain"]["geometry"] = {"file": runner.voxel_file(solid), "solid": [255]}
        run = runner.run(f"launched_on_{floor}", case)
        centre = run.history("velocity")[:, 0, 0] / speed
        surface = RADIUS * run.history("angular_velocity")[:, 0, 1] / speed
        result.checks += [
            relative(f"on {label}: speed over the first", centre[-1], 5 / 7, 3),
            relative(f"on {label}: spin times radius, likewise", surface[-1], 5 / 7, 3),
        ]
        if not floor:
            curves = [Curve("v", run.steps, centre, "-"), Curve("Ωa", run.steps, surface, "-")]
            result.plots.append(Plot("step", "over the first speed", curves))

    def slips(share: float) -> bool:
        run = on_a_slope(runner, "slope", {"friction": 0.2}, 0.7 * share)
        return bool(run.stats["sliding_contacts"][-1] == 1)

    def rolls(share: float) -> bool:
        run = on_a_slope(runner, "rest", {"friction": 1, "rolling_friction": 0.2}, 0.2 * share)
        return bool(run.particles("velocity")[0, 0] > 2e-5)  # as at 0.5 % above the limit

    result.checks += [
        relative("tan θ at which it slips", 0.7 * threshold(slips, 0.2, rounds), 0.7, 10),
        relative("tan θ at which it rolls", 0.2 * threshold(rolls, 0.2, rounds), 0.2, 10),
    ]
    return result


def adhesion(runner: Runner) -> Result:
    """Adhesion.

    Two spheres of radius 4 touch, with an adhesion of 0.5. Opposite forces then pull at them for
    1500 steps. Bisection finds the least force that parts them. The same is done with one sphere at
    a wall.
    """
    result, force = Result(), 0.5
    for label, centres in (("two spheres", [9.3, 17.65]), ("a sphere at a wall", [4.35])):

        def parts(share: float, centres: list[float] = centres) -> bool:
            pulls = [-share * force, share * force][-len(centres) :]
            case = {
                "domain": {"size": [28, 14, 14], "boundaries": {"x": "wall"}},
                "fluid": {"model": "single"},
                "particles": [
                    {"radius": 4, "force": [pull, 0, 0], "list": [[x, 7.2, 6.9]]}
                    for pull, x in zip(pulls, centres)
                ],
                "interactions": {"contact": {"stiffness": 10, "gap": 0.4, "adhesion": force}},
            }
            run = runner.run(f"adhesion_{len(centres)}_{share:.5f}", case | schedule(1500))
            return bool(run.particles("position")[-1, 0] > centres[-1] + 0.5)

        found = force * threshold(parts, 0.1, 2 if runner.small else 5)
        result.checks.append(relative(f"force that parts {label}", found, force, 5))
    return result


def viscosities(run: Run) -> dict[float, Array]:
    """The relative viscosity in each row of each rate, once that has lasted for a strain of 0.5."""
    rates, strain = run.stats["shear_rate"], run.stats["strain"]
    relative_viscosity = run.stats["shear_stress"] / rates / VISCOSITY
    return {
        rate: relative_viscosity[(rates == rate) & (strain > strain[rates == rate][0] + 0.5)]
        for rate in np.unique(rates)
    }


def shear_thickening(runner: Runner) -> Result:
    """Friction in a sheared suspension.

    The 72 spheres of `shear_thickening.yaml` fill 0.508 of a 40³ box between Lees–Edwards planes.
    First they have no repulsion beyond their contact, and are sheared at a rate of 4 × 10⁻⁴ to a
    strain of 3, with a friction of 0 and of 1. Then the case runs as it is, at three rates in turn.
    A viscosity is the mean at its rate, after a strain of 0.5. It should rise with the rate. Below
    the rate at which contacts form, it would fall a little instead.
    """
    example = yaml.safe_load((ROOT / "configs/shear_thickening.yaml").read_text())
    plain = {}
    for friction in (0, 1):
        case = {key: value for key, value in example.items() if key != "schedules"}
        planes = {"y": {"type": "lees_edwards", "velocity": [0.016, 0, 0]}}
        case["domain"] = example["domain"] | {"boundaries": planes}
        case["interactions"] = {
            "contact": example["interactions"]["contact"] | {"friction": friction}
        }
        run = runner.run(f"sheared_at_friction_{friction}", case | {"run": {"steps": 7500}})
        (plain[friction],) = (values.mean() for values in viscosities(run).values())
    run = runner.run("shear_thickening", example)
    curve = viscosities(run)
    rates, means = list(curve), [values.mean() for values in curve.values()]
    checks = [above("μ_eff with friction, over that without", plain[1] / plain[0], 2)]
    for rate, mean, before in zip(rates[1:], means[1:], means):
        checks.append(above(f"μ_eff/μ at the rate {rate:.2g}", mean, before))
    contacts = [run.stats["contacts"][run.stats["shear_rate"] == rate].mean() for rate in rates]
    note = (
        f"Without the repulsion, μ_eff/μ is {plain[0]:.1f} without friction and {plain[1]:.0f} with"
        f" it. With the repulsion, a sphere has {contacts[0]:.1f} contacts at the lowest rate, and"
        f" {contacts[-1]:.1f} at the highest. The spheres touch at a gap of 0.15, so to their"
        " contact the volume fraction is 0.53."
    )
    stats = run.stats
    history = stats["shear_stress"] / stats["shear_rate"] / VISCOSITY
    plots = [
        Plot("shear rate", "μ_eff/μ", [Curve("mean", rates, means, "o-")], logarithmic=True),
        Plot("strain", "μ_eff/μ", [Curve("each row", stats["strain"][1:], history[1:], "-")]),
    ]
    return Result(checks, [note], plots)
