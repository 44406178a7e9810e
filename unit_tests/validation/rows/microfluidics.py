"""Drops and particles in a chip."""

from __future__ import annotations

import numpy as np
import yaml
from scipy import ndimage

from ..results import Curve, Plot, Result, above, absolute, below, relative
from ..runs import ROOT, Case, Run, Runner, schedule

WIDTH, DEPTH, SIDE_WIDTH, SPEED = 24, 16, 12, 0.005
JUNCTION_END = 32


def chip(ratio: float, steps: int) -> Case:
    """configs/t_junction.yaml, at another ratio of the flow rates."""
    case: Case = yaml.safe_load((ROOT / "configs/t_junction.yaml").read_text())
    case["domain"]["boundaries"]["y"]["high"]["velocity"][1] = -ratio * SPEED * WIDTH / SIDE_WIDTH
    return case | schedule(steps, steps // 40, steps // 40)


def plug_lengths(run: Run) -> list[float]:
    """From tip to tip, of the plugs that are clear of both ends, in the last 60 % of the run."""
    lengths = []
    for step in run.steps[len(run.steps) * 2 // 5 :]:
        phase = run.fluid("phase", step)[:, 1 : WIDTH + 1, 1:-1].max(axis=(1, 2))
        for (span,) in ndimage.find_objects(ndimage.label(phase > 0)[0]):
            clear = span.start > JUNCTION_END + WIDTH / 2 and span.stop < len(phase) - WIDTH
            if not clear or span.stop - span.start < WIDTH / 3:  # or a satellite
                continue
            tips = [(span.start, span.start - 1), (span.stop - 1, span.stop)]
            beyond = sum(phase[last] / (phase[last] - phase[out]) for last, out in tips)
            lengths.append(float(span.stop - 1 - span.start + beyond))
    return lengths


def t_junction(runner: Runner) -> Result:
    """Plugs from a T-junction.

    The chip of `configs/t_junction.yaml`, without particles, at a capillary number of 0.003. Its
    main channel is w = 24 wide and 16 deep, and the side channel is half as wide. The plugs should
    follow Garstecki's L/w = 1 + α Q_d/Q_c, with one fitted α, of which his squeezing argument says
    that it is of order 1. The fed fraction is that of the case as it is: the volume of the spheres
    that its snapshots show, over the volume that has come down the side channel.
    """
    ratios = np.array([0.5, 1, 1.5])
    lengths = []
    for ratio in ratios.tolist():
        case = chip(ratio, 40000)
        del case["particles"]
        lengths.append(float(np.mean(plug_lengths(runner.run(f"junction_{ratio}", case)))) / WIDTH)
    alpha = float(ratios @ (np.array(lengths) - 1) / (ratios @ ratios))
    result = Result([absolute("α", alpha, 1, 0.3)])
    for ratio, length in zip(ratios, lengths):
        result.checks.append(relative(f"L/w, Q_d/Q_c = {ratio:g}", length, 1 + alpha * ratio, 15))
    run = runner.run("junction_fed", chip(0.5, 40000))
    entered = len({int(n) for step in run.steps for n in run.particles("id", step)})
    inflow = 0.5 * SPEED * WIDTH * DEPTH * 40000
    result.checks.append(
        relative("fed fraction", entered * 4 / 3 * np.pi * 3.5**3 / inflow, 0.1, 5)
    )
    curves = [Curve("Kolloid", ratios, lengths), Curve("fit", [0, 1.6], [1, 1 + 1.6 * alpha], "-")]
    result.plots.append(Plot("Q_d/Q_c", "L/w", curves))
    return result


def particle_feed(runner: Runner) -> Result:
    """A feed of particles.

    Spheres of radius 3, with a spread of 0.1, are fed into a plug flow of 0.02 through a 40 × 24 ×
    24 box. The fraction is counted from the sites that they cover downstream, once the first have
    left. The shock is the most by which any site is faster than the plug flow, in any of the first
    600 steps.
    """
    inlet = {"type": "velocity", "velocity": [0.02, 0, 0]}
    domain = {"size": [40, 24, 24], "boundaries": {"x": {"low": inlet, "high": "pressure"}}}
    fluid = {"model": "single", "initial": {"velocity": [0.02, 0, 0]}}
    result = Result()
    for fraction in (0.2,) if runner.small else (0.05, 0.2, 0.3):
        feed = {"face": "x.low", "volume_fraction": fraction}
        case = {"domain": domain, "fluid": fluid}
        case["particles"] = [{"radius": 3, "spread": 0.1, "feed": feed}]
        run = runner.run(
            f"feed_{fraction}", case | schedule(6000 if runner.small else 20000, 200, 10)
        )
        covered = [np.mean(run.fluid("solid", step)[16:28] == 2) for step in run.steps[8:]]
        result.checks.append(
            relative(f"fraction, {fraction}", float(np.mean(covered)), fraction, 5)
        )
        result.checks.append(above(f"least gap, {fraction}", run.stats["min_gap"].min(), 0))
        speeds = runner.run(f"feed_start_{fraction}", case | schedule(600, 0, 1)).stats[
            "max_velocity"
        ]
        result.checks.append(below(f"shock, {fraction}", 100 * (speeds.max() / 0.02 - 1), 10, " %"))
    return result
