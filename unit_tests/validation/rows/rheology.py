"""Stress, and shear between Lees–Edwards planes."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
import yaml

from ..results import Array, Curve, Plot, Result, above, below, relative
from ..runs import ROOT, VISCOSITY, Case, Run, Runner, schedule
from ..shapes import couette_flow, deformation, drop_radius, interface_points, sliding_walls
from .particle_forces import one_fluid

# A site that changes hands stirs the fluid by some 10⁻⁵, which would swamp a slow shear. At this
# speed none does.
CREEP = 2e-9
LADD = {0.15: 1.53, 0.25: 2.17, 0.35: 3.32, 0.45: 5.63}


def sheared(case: Case, speed: float, steps: int, snapshot_every: int | None = 0) -> Case:
    case["domain"]["boundaries"] = {"y": {"type": "lees_edwards", "velocity": [speed, 0, 0]}}
    case |= schedule(steps, snapshot_every, 50)
    case["output"]["stress"] = True
    return case


def relative_viscosity(run: Run) -> float:
    return float(np.mean((run.stats["stress_xy"] / run.stats["shear_rate"])[-5:]) / VISCOSITY)


def sheared_array(runner: Runner) -> Result:
    """Viscosity of a cubic array.

    A free sphere of radius 8 turns in a 32³ box between Lees–Edwards planes: first at the centre,
    and then lying across the plane. At a strain too small to cover a site, μ_eff/μ − 1 from
    `stress_xy` should be 2.5 φ/(1 + 0.862 φ − 2.286 φ^(5/3)) in both places. The two should also
    agree in their means from a strain of 0.1 to 0.25, while the sphere's halves slide apart.
    """

    def excess(height: float, speed: float, steps: int) -> Array:
        case = one_fluid([32] * 3, {"radius": 8, "list": [[16.3, height, 15.9]]})
        case = sheared(case | {"precision": "double"}, speed, steps)
        stats = runner.run(f"sheared_array_{height}_{speed}", case).stats
        return np.asarray(stats["stress_xy"] / stats["shear_rate"] / VISCOSITY - 1)

    phi = 4 * np.pi / 3 * 8**3 / 32**3
    exact = 2.5 * phi / (1 + 0.862 * phi - 2.286 * phi ** (5 / 3))
    centre, plane = (excess(height, CREEP, 1000)[-1] for height in (16.2, 0.2))
    middle, split = (excess(height, 2e-3, 4000)[32:] for height in (16.2, 0.2))
    checks = [
        relative("excess at the centre", centre, exact, 6),
        relative("across the plane, against that", plane, centre, 3),
        relative("the same, in the means", split.mean(), middle.mean(), 3),
    ]
    scatter = 100 * np.ptp(split) / 2 / split.mean()
    return Result(
        checks, [f"On the plane, a single value strays by ±{scatter:.0f} % as sites change."]
    )


def hard_spheres(count: int, side: float, diameter: float) -> Iterator[Array]:
    """States of a Monte Carlo chain that starts from part of a face-centred lattice."""
    random = np.random.default_rng(1)
    lattice = np.array([p for p in itertools.product(range(6), repeat=3) if sum(p) % 2 == 0])
    centres = random.permutation(lattice)[:count] * side / 6
    for state in itertools.count(-2):
        for n in random.integers(count, size=400 * count):
            trial = (centres[n] + random.normal(size=3) * 25 / count) % side
            apart = (centres - trial + side / 2) % side - side / 2
            squares = np.einsum("ij,ij->i", apart, apart)
            squares[n] = np.inf
            if squares.min() > diameter**2:
                centres[n] = trial
        if state >= 0:
            yield centres.copy()


def random_suspension(runner: Runner) -> Result:
    """Viscosity of random spheres.

    Spheres of radius 4.5 in a 40³ box take 8 states of the hard-sphere fluid, by Monte Carlo. Each
    is sheared between Lees–Edwards planes too slowly to move, with both kinds of lubrication and
    no contact force. The reference is a fit to Ladd's (1990) viscosities at high frequency.
    """
    result, found, errors = Result(), {}, []
    for phi in (0.15,) if runner.small else LADD:
        count, values = round(phi * 40**3 / (4 * np.pi / 3 * 4.5**3)), []
        for n, centres in enumerate(itertools.islice(hard_spheres(count, 40, 9), 8)):
            case = one_fluid([40] * 3, {"radius": 4.5, "list": centres.tolist()})
            case["interactions"] = {
                "contact": {"stiffness": 0},
                "lubrication": {"tangential": True},
            }
            case = sheared(case | {"precision": "double"}, CREEP, 600)
            run = runner.run(f"random_spheres_{phi}_{n}", case)
            values.append(relative_viscosity(run))
        found[phi] = float(np.mean(values))
        errors.append(100 * np.std(values, ddof=1) / np.sqrt(8) / found[phi])
        limit = 5 if phi < 0.3 else 12
        result.checks.append(relative(f"μ_eff/μ at φ = {phi}", found[phi], LADD[phi], limit))
    result.notes.append(f"The standard errors are up to {max(errors):.1f} %.")
    curves = [
        Curve("measured", list(found), list(found.values())),
        Curve("Ladd", list(LADD), list(LADD.values()), "k-"),
    ]
    result.plots.append(Plot("volume fraction φ", "μ_eff/μ", curves))
    return result


def drop(size: list[int], height: float) -> Case:
    shape = {"type": "sphere", "centre": [size[0] / 2, height, size[2] / 2], "radius": 10}
    fluid = {"model": "colour_gradient", "surface_tension": 0.005, "initial": {"shapes": [shape]}}
    return {"domain": {"size": size}, "fluid": fluid}


def emulsion_stress(runner: Runner) -> Result:
    """Viscosity of an emulsion.

    The drop in shear at Ca = 0.05, with `output.stress`. Taylor gives (μ_eff/μ − 1)/φ = 1.75, with
    φ the red volume's share. The stress of the box should also be that on its walls.
    """
    size, rate = [64, 80, 49], 1.5e-4
    case = drop(size, 40) | schedule(4000)
    case["domain"]["boundaries"] = sliding_walls(rate * 40)
    case["fluid"]["initial"]["file"] = runner.flow_file(couette_flow(size, rate), -1.0)
    case["output"]["stress"] = True
    run = runner.run("emulsion_stress", case)
    stats, phi = run.stats, 4 * np.pi / 3 * drop_radius(run.fluid("phase")) ** 3 / np.prod(size)
    walls = np.mean((stats["wall_y_low_force_x"] - stats["wall_y_high_force_x"])[-5:]) / 2 / 64 / 49
    return Result(
        [
            relative("(μ_eff/μ − 1)/φ", (relative_viscosity(run) - 1) / phi, 1.75, 10),
            relative("stress, against the walls'", stats["stress_xy"][-5:].mean(), walls, 1),
        ]
    )


def shifted(rows: Array, by: float) -> Array:
    """Along the first axis, by Fourier interpolation."""
    waves = np.exp(-2j * np.pi * np.fft.rfftfreq(len(rows)) * by)[:, None]
    return np.fft.irfft(np.fft.rfft(rows, axis=0) * waves, len(rows), axis=0)


def drop_on_plane(runner: Runner) -> Result:
    """Drop across a sliding plane.

    A drop of radius 10 is sheared at Ca = 0.1 in a 48 × 48 × 41 box between Lees–Edwards planes,
    for 3000 steps. One that lies across the plane is put together again at the planes' offset, and
    should be deformed as one at the centre is.
    """
    found = {}
    for height in (24, 0):
        run = runner.run(
            f"drop_on_plane_{height}", sheared(drop([48, 48, 41], height), 0.0144, 3000, None)
        )
        phase = run.fluid("phase")[:, :, 20]
        if height == 0:
            below_plane = shifted(phase[:, 24:], -48 * run.stats["strain"][-1])
            phase = np.concatenate([below_plane, phase[:, :24]], axis=1)
        phase = np.roll(phase, 24 - phase.sum(axis=1).argmax(), axis=0)
        found[height] = deformation(interface_points(phase))
    return Result([relative("deformation, against the centre's", found[0], found[24], 3)])


def sphere_through_plane(runner: Runner) -> Result:
    """Sphere through a sliding plane.

    The fluid carries a sphere of radius 5.5 through a plane that slides at 0.02, in a 32 × 48 × 32
    box, at 0.004 sites a step. Its velocity along x is taken relative to the even shear at its
    centre. Its jump is the difference of the means over the radius before and after the plane. Its
    jitter is the standard deviation while it is clear of the plane.
    """
    speed, rise, height = 0.02, 0.004, 48
    placed = {"radius": 5.5, "velocity": [0, rise, 0], "list": [[16.2, 33, 15.9]]}
    case = sheared(one_fluid([32, height, 32], placed), speed, 7000)
    case["fluid"]["initial"] = {"velocity": [0, rise, 0]}
    case["output"]["particles_every"] = 10
    run = runner.run("sphere_through_plane", case)
    y, steps = run.frames("position")[:, 0, 1], np.arange(0, 7001, 10)
    flow = speed / height * (y - height / 2 - rise * steps)
    slip = run.frames("velocity")[:, 0, 0] - flow
    past = (y + height / 2) % height - height / 2
    before, after = (slip[(side * past > 0) & (side * past < 5.5)].mean() for side in (-1, 1))
    jitter = slip[(np.abs(past) > 6.5) & (steps > 500)].std()
    astride = slip[np.abs(past) < 5.5].std()
    note = f"While it lies on the plane, the standard deviation is {astride:.2g}."
    plot = Plot(
        "centre's distance past the plane",
        "velocity less the flow's",
        [Curve("along x", past, slip, "-")],
    )
    return Result([below("jump, against the jitter", abs(after - before), jitter)], [note], [plot])


def bijel_moduli(runner: Runner) -> Result:
    """Moduli of a bijel.

    `bijel_in_shear.yaml` runs as it is, and without its spheres. `kolloid analyse` gives G′ and G″
    at a strain amplitude of 0.04, over the last four of five cycles. A solid has G′ above G″. The
    bare mixture has by then parted into layers across z, the box's long side. Layers across the
    flow would be held by the periodic box, and be elastic.
    """
    result, curves = Result(), []
    case = yaml.safe_load((ROOT / "configs/bijel_in_shear.yaml").read_text())
    bare = {key: value for key, value in case.items() if key not in ("particles", "interactions")}
    for name, settings, verdict in (("bijel", case, above), ("bare mixture", bare, below)):
        run = runner.analysed(runner.run(f"moduli_of_{name.replace(' ', '_')}", settings))
        row = {column: values[0] for column, values in run.table("rheology").items()}
        ratio = row["storage_modulus"] / row["loss_modulus"]
        result.checks.append(verdict(f"G′/G″ of the {name}", ratio, 1))
        result.notes.append(
            f"The {name} has G′ = {row['storage_modulus']:.2e} ± {row['storage_error']:.0e} and"
            f" G″ = {row['loss_modulus']:.2e} ± {row['loss_error']:.0e}."
        )
        late = run.stats["step"] >= 9000
        curves.append(Curve(name, run.stats["strain"][late], run.stats["shear_stress"][late], "-"))
    result.plots.append(Plot("strain", "shear stress", curves))
    return result
