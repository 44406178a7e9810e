"""Drops that films or particles keep apart."""

from __future__ import annotations

import numpy as np
import yaml
from scipy.spatial import cKDTree

from ..pictures import cube_picture
from ..results import Array, Curve, Plot, Result, above, absolute, below, exactly, relative
from ..runs import ROOT, VISCOSITY, Case, Run, Runner, schedule
from ..shapes import fit_sphere, interface_points, site_centres


def film_at(column: Array) -> float:
    """The width of the one blue stretch in the middle of a line of sites."""
    level = np.arctanh(np.clip(column, -0.999, 0.999))
    first, last = np.flatnonzero(np.diff(level > 0))
    start, end = (n + level[n] / (level[n] - level[n + 1]) for n in (first, last))
    return float(end - start)


def pressed_film(runner: Runner) -> Result:
    """Disjoining pressure.

    A red capsule, 34 wide and 52 long, swells in a periodic 40 × 1 × 72 box until it presses on its
    own image, with σ = 0.05 and a range of 8. After 6000 steps the film between them should have
    the thickness at which Π(h) is the measured Laplace pressure. Without Π it breaks. A lone drop
    of radius 9 should not notice Π at all.
    """
    x, _, z = np.moveaxis(site_centres([40, 1, 72]), -1, 0)
    depth = 17 - np.hypot(x - 20, np.maximum(np.abs(z - 36) - 9, 0))
    result = Result()
    for beta, pressure in [
        (0.7, 0.2),
        (0.7, 0.1),
        (0.7, 0.05),
        (0.95, 0.1),
        (0.95, 0.05),
        (0.7, 0),
    ]:
        fluid: Case = {"model": "colour_gradient", "surface_tension": 0.05, "beta": beta}
        phase = np.tanh(0.8046 * beta * depth)
        fluid["initial"] = {"file": runner.flow_file(np.zeros((40, 1, 72, 3)), phase)}
        if pressure:
            fluid["disjoining"] = {"pressure": pressure, "range": 8}
        case = {"domain": {"size": [40, 1, 72]}, "fluid": fluid} | schedule(6000)
        run = runner.run(f"film_{beta}_{pressure}", case)
        column = np.roll(run.fluid("phase")[:, 0, 35], 20)
        if not pressure:
            result.checks.append(
                above("phase in the film's middle, without Π", run.fluid("phase")[0, 0].max(), 0.99)
            )
            continue
        laplace = run.stats["pressure_red"][-1] - run.fluid("density")[20, 0, 0] / 3 + 1 / 3
        wanted = round(8 * (1 - np.sqrt(laplace / pressure)), 2)
        label = f"β = {beta}, Π₀ = {pressure}"
        result.checks.append(absolute(f"thickness, {label}", film_at(column), wanted, 0.5))

    drop = {"type": "sphere", "centre": [15.3, 16, 17.1], "radius": 9}
    for storage in ("auto", "populations"):
        fluid = {"model": "colour_gradient", "storage": storage, "initial": {"shapes": [drop]}}
        runs = [
            runner.run(
                f"lone_{storage}_{len(law)}",
                {"domain": {"size": [32, 32, 32]}, "fluid": fluid | law} | schedule(300),
            )
            for law in ({}, {"disjoining": {"pressure": 0.1}})
        ]
        changed = sum(
            int(np.sum(runs[0].fluid(name).view(np.uint64) != runs[1].fluid(name).view(np.uint64)))
            for name in ("phase", "density", "velocity")
        )
        result.checks.append(exactly(f"lone drop's changed values, storage {storage}", changed, 0))
    return result


def config(name: str) -> Case:
    return dict(yaml.safe_load((ROOT / f"configs/{name}.yaml").read_text()))


def red_drops(run: Run, step: int) -> dict[str, Array]:
    """Their rows of drop_list.csv."""
    table = np.genfromtxt(
        run.directory / "drop_list.csv", delimiter=",", names=True, dtype=None, encoding="utf-8"
    )
    rows = np.atleast_1d(table)
    rows = rows[(rows["step"] == step) & (rows["fluid"] == "red")]
    return {name: rows[name].astype(float) for name in rows.dtype.names or () if name != "fluid"}


def fraction_with_films(run: Run, fluid: Case) -> tuple[float, float]:
    """The share of the box within half a film of a drop, and that film's thickness."""
    law, kappa = fluid["disjoining"], 0.8046 * fluid["beta"]
    laplace = run.stats["pressure_red"][-1] - run.stats["pressure_blue"][-1]
    film = law["range"] * (1 - np.sqrt(laplace / law["pressure"]))
    blue = -np.clip(run.fluid("phase"), -0.999999, 0.999999)
    depth = (1 / kappa - kappa / 3) * np.arctanh(blue) + kappa / 2 * blue
    return float(np.mean(depth < film / 2)), float(film)


def shrinking(run: Run, first: int, side: int) -> Array:
    """The relative loss of each drop's volume in 1000 steps, from the smallest to the largest."""
    before, after = red_drops(run, first), red_drops(run, run.steps[-1])
    places = [np.column_stack([drops[axis] for axis in "xyz"]) % side for drops in (before, after)]
    same = cKDTree(places[1], boxsize=side).query(places[0])[1]
    loss = (1 - after["volume"][same] / before["volume"]) * 1000 / (run.steps[-1] - first)
    return np.asarray(loss[np.argsort(before["volume"])])


def dense_emulsion(runner: Runner) -> Result:
    """A dense emulsion.

    The pack of `configs/dense_emulsion.yaml` rests for 12,000 steps, and is then sheared at three
    falling rates. The stress is the mean after the first strain of 0.5 at each. The yield stress is
    the limit of τ = τ_y + k √rate, fitted to the three. R is half the Sauter diameter.
    """
    case = config("dense_emulsion")
    fluid, side = case["fluid"], case["domain"]["size"][0]
    tension = fluid["surface_tension"]

    def stage(name: str, rate: float, start: int, steps: int, source: Run | None) -> Run:
        case["domain"]["boundaries"]["y"]["velocity"][0] = rate * side
        case["run"] = {"steps": start + steps}
        case["output"] = {"snapshot_every": 4000, "stress": True, "checkpoint_every": 20000}
        return runner.analysed(runner.run(f"emulsion_{name}", case, source))

    rest = last = stage("rest", 0, 0, 12000, None)
    count = len(red_drops(rest, 0)["volume"])
    fraction, film = fraction_with_films(rest, fluid)
    currents = np.sqrt(np.mean(np.sum(rest.fluid("velocity") ** 2, axis=-1))) * VISCOSITY / tension
    radius = rest.table("morphology")["sauter_diameter"][-1] / 2
    rates, stresses, counts = np.array([4e-4, 1e-4, 2.5e-5]), [], []
    for rate, strain in zip(rates.tolist(), (5, 2.5, 1.5)):
        last = stage(f"{rate:g}", rate, last.steps[-1], round(strain / rate), last)
        steady = last.stats["strain"] > last.stats["strain"][0] + 0.5
        stresses.append(float(np.mean(last.stats["shear_stress"][steady])) * radius / tension)
        counts += [len(red_drops(last, step)["volume"]) for step in last.steps]
    capillary = VISCOSITY * rates * radius / tension
    slope, limit = np.polyfit(np.sqrt(capillary), stresses, 1)
    loss = 100 * shrinking(rest, 4000, side)
    result = Result(
        [
            above("drops", count, 29),
            above("fraction, with half of each film", fraction, 0.8),
            below("currents at rest, root mean square, over σ/μ", currents, 0.005),
            exactly("fewest drops, up to a strain of 9", min(counts), count),
            exactly("most drops", max(counts), count),
            above("τ_y over the stress at the lowest rate", limit / stresses[-1], 0.5),
        ]
    )
    result.notes += [
        f"The films are {film:.1f} sites thick, R is {radius:.1f}, and red fills "
        f"{rest.stats['saturation'][-1]:.2f} of the box.",
        f"τ_y is {limit:.3f} σ/R. Mason, Bibette and Weitz (1996) fitted their emulsions of equal "
        f"drops with 0.51 (φ − 0.62)² σ/R, which is {0.51 * (fraction - 0.62) ** 2:.3f} σ/R here. "
        "Its constants are quoted at second hand; only the abstract of the paper has been read.",
        f"At rest, the smallest drop loses {loss[0]:.3f} % of its volume in 1000 steps, and the "
        f"five smallest {loss[:5].mean():.3f} % on average.",
    ]
    fit = np.linspace(0, capillary[0], 100)
    curves = [
        Curve("Kolloid", capillary, stresses),
        Curve("fit", fit, limit + slope * fit**0.5, "-"),
    ]
    result.plots.append(Plot("μ R rate / σ", "stress, over σ/R", curves))
    result.pictures["At rest"] = cube_picture(rest)
    return result


def drying_drop(runner: Runner) -> Result:
    """Drying drops.

    A bare drop of radius 16 dries in a 48³ box, and the middle of its interface is fitted by a
    sphere. The armoured drop is `configs/drying_drop.yaml`. Its roughness is the standard deviation
    of its particles' distances from their centre, over the mean. Its Laplace pressure is compared
    with 2σ/R of a bare drop of its volume.
    """
    result = Result()
    settings = [(0.7, 1e-3, 1), (0.95, 1e-3, 1), (0.7, -5e-4, 1), (0.7, 2e-4, 2)]
    for beta, flux, density in settings[:1] if runner.small else settings:
        drop = {"type": "sphere", "centre": [24, 24, 24], "radius": 16}
        fluid: Case = {"model": "colour_gradient", "beta": beta, "initial": {"shapes": [drop]}}
        fluid |= {"evaporation": {"flux": flux}, "density": {"red": density, "blue": 1}}
        steps = round((1.5 if runner.small else 4) / abs(flux))
        faces = {"boundaries": {"x": "pressure"}} if density != 1 else {}
        case = {"domain": {"size": [48, 48, 48]} | faces, "fluid": fluid} | schedule(
            steps, steps // 5
        )
        run = runner.run(f"drying_{beta}_{flux}_{density}", case)
        radii = [fit_sphere(interface_points(run.fluid("phase", n)))[1] for n in run.steps[1:]]
        label = f"β = {beta}, flux {flux:g}" + (f", density {density}" if density != 1 else "")
        result.checks.append(
            relative(f"−dR/dt, {label}", -np.polyfit(run.steps[1:], radii, 1)[0], flux, 3)
        )
        if density == 1:
            result.checks.append(below(f"drift of the mass, {label}", run.drift("mass"), 1e-7))
    if runner.small:
        return result

    case = config("drying_drop")
    run = runner.analysed(runner.run("drying_armoured", case))
    steps = np.array(run.steps)
    arms = [centres - centres.mean(axis=0) for centres in run.history("position")]
    roughness = np.array([np.std(r) / np.mean(r) for r in np.linalg.norm(arms, axis=-1)])
    volumes = np.array([red_drops(run, step)["volume"].max() for step in run.steps])
    bare = 2 * case["fluid"]["surface_tension"] / np.cbrt(3 * volumes / (4 * np.pi))
    laplace = np.interp(
        steps, run.stats["step"], run.stats["pressure_red"] - run.stats["pressure_blue"]
    )
    coverage = run.table("morphology")["coverage"]
    loose, jammed = (steps > 0) & (coverage < 0.7), coverage > 0.85
    result.checks += [
        relative("Δp over 2σ/R, below a coverage of 0.7", np.mean((laplace / bare)[loose]), 1, 10),
        below("its greatest, above a coverage of 0.85", (laplace / bare)[jammed].max(), 1 / 3),
        above(
            "roughness at the end, over that below 0.7", roughness[-1] / roughness[loose].mean(), 3
        ),
    ]
    curves = [
        Curve("Δp over 2σ/R", steps[1:], (laplace / bare)[1:], "o-"),
        Curve("coverage", steps, coverage, "s-"),
        Curve("10 × roughness", steps, 10 * roughness, "^-"),
    ]
    result.plots.append(Plot("step", "", curves))
    return result


def limited_coalescence(runner: Runner) -> Result:
    """Limited coalescence.

    15 % of red fluid separates among spheres of radius 3.5, as in
    `configs/pickering_emulsion.yaml`. A gentle shear, at a rate of 5e-4, keeps the drops colliding,
    as stirring does in an experiment. They merge until the spheres cover them, so 1/D₃₂ should be
    in proportion to the spheres' volume fraction. The line goes through the origin, and its slope
    is fitted. Only drops that carry spheres are counted. The law holds only in this window. Denser
    layers squeeze spheres out: a quarter of them at a fraction of 0.25, so that the line through
    0.15, 0.2 and 0.25 misses by 18 %. Without shear, drops stop meeting before they are covered: at
    0.1, with a coverage of 0.6. Seed 2 follows the law as closely, but leaves only 17 drops at
    0.15. So any change to the trajectory, even in a last bit, may fail the count of drops.
    """
    fractions, inverses = np.array([0.12, 0.15, 0.18]), []
    result = Result()
    for fraction, side in zip(fractions.tolist(), (136, 112, 112)):
        case = config("pickering_emulsion") | schedule(9000, 1500)
        planes = {"type": "lees_edwards", "velocity": [5e-4 * side, 0, 0]}
        case["domain"] = {"size": [side] * 3, "boundaries": {"y": planes}}
        case["particles"][0] |= {"radius": 3.5, "volume_fraction": fraction}
        run = runner.analysed(runner.run(f"coalescence_{fraction}", case))
        shape = run.table("morphology")
        inverses.append(1 / shape["sauter_diameter"][-1])
        drops = int(np.sum(red_drops(run, run.steps[-1])["particles"] > 0))
        result.checks.append(above(f"drops, fraction {fraction}", drops, 19))
        growth = 100 * (shape["sauter_diameter"][-1] / shape["sauter_diameter"][-2] - 1)
        result.notes.append(
            f"At {fraction}, in a box of {side}³, the coverage is {shape['coverage'][-1]:.2f}, "
            f"and D₃₂ grew by {growth:.1f} % in the last 1500 of 9000 steps."
        )
        result.pictures[f"Fraction {fraction}"] = cube_picture(run)
    slope = fractions @ inverses / (fractions @ fractions)
    for fraction, inverse in zip(fractions, inverses):
        result.checks.append(relative(f"1/D₃₂, fraction {fraction}", inverse, slope * fraction, 15))
    curves = [
        Curve("Kolloid", fractions, inverses),
        Curve("fit", [0, 0.2], [0, 0.2 * slope], "-"),
    ]
    result.plots.append(Plot("volume fraction of the spheres", "1/D₃₂", curves))
    return result
