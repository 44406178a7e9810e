"""What `kolloid analyse` measures on shapes that are known."""

from __future__ import annotations

import h5py
import numpy as np

from ..results import Array, Mask, Result, below, exactly, relative
from ..runs import Run, Runner
from ..shapes import distances, site_centres

KAPPA = 0.8046 * 0.7


def analyse(runner: Runner, name: str, depth: Array, solid: Mask | None = None) -> Run:
    """`depth` is that in the red fluid. The phase in the particles is lost."""
    folder = runner.directory / f"shape_{name}"
    folder.mkdir(exist_ok=True)
    solid = np.zeros(depth.shape, bool) if solid is None else solid
    with h5py.File(folder / "snapshot_00000000.h5", "w") as snapshot:
        snapshot["fluid/phase"] = np.where(solid, 0, np.tanh(KAPPA * depth)).T.astype(np.float32)
        snapshot["fluid/solid"] = 2 * solid.T.astype(np.uint8)
    return runner.analysed(Run(folder))


def measured(run: Run) -> dict[str, float]:
    return {name: float(column[0]) for name, column in run.table("morphology").items()}


def gyroid(points: Array, side: int) -> Array:
    x, y, z = np.moveaxis(2 * np.pi * points / side, -1, 0)
    return (np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x)) * side / 9.6


def spheres_on_gyroid(side: int) -> Mask:
    """Of radius side / 10, at random places on the surface, until they fill 20 %."""
    radius, sites = side / 10, site_centres([side] * 3)
    trials = np.random.default_rng(1).random((2_000_000, 3)) * side
    centres, solid = np.empty((0, 3)), np.zeros([side] * 3, bool)
    for trial in trials[np.abs(gyroid(trials, side)) < side / 1000]:
        apart = (centres - trial + side / 2) % side - side / 2
        if np.all(np.linalg.norm(apart, axis=1) > 2 * radius):
            centres = np.vstack([centres, trial])
            solid |= np.linalg.norm((sites - trial + side / 2) % side - side / 2, axis=-1) < radius
            if solid.mean() >= 0.2:
                return solid
    raise RuntimeError("the spheres jam below 20 %")


def gyroid_morphology(runner: Runner) -> Result:
    """Morphology of a gyroid.

    One cell of the gyroid's nodal surface has the area 3.092 L², no mean curvature, and
    ⟨K⟩L² = −16.26. Each side has the Euler characteristic −4 and the tortuosity 1.50. These are
    measured at L = 32; the tortuosity's error falls as 1/L, so it is extrapolated from 32 and 64.
    Then spheres of radius L/10 on the surface hide 20 % of the volume.
    """
    result = Result()
    for label in ("bare", "with spheres"):
        found = {}
        for side in (32, 64):
            solid = None if label == "bare" else spheres_on_gyroid(side)
            depth = gyroid(site_centres([side] * 3), side)
            found[side] = measured(analyse(runner, f"gyroid_{side}_{label[:4]}", depth, solid))
        m = found[32]
        tortuosity = 2 * found[64]["tortuosity_red"] - m["tortuosity_red"]
        result.checks += [
            relative(f"{label}: area / L²", m["area"] / 32**2, 3.092, 1),
            below(
                f"{label}: ⟨H⟩ over √−⟨K⟩",
                100 * abs(m["mean_curvature"]) * 32 / 16.26**0.5,
                1,
                " %",
            ),
            relative(f"{label}: ⟨K⟩L²", m["gaussian_curvature"] * 32**2, -16.26, 1),
            exactly(f"{label}: Euler characteristic", int(m["euler_characteristic"]), -4),
            exactly(f"{label}: axes that both span", int(min(m["red_spans"], m["blue_spans"])), 3),
            relative(f"{label}: tortuosity", tortuosity, 1.5, 2),
        ]
    return result


def closed_shapes(runner: Runner) -> Result:
    """Morphology of a sphere and a torus.

    The sphere has a radius of 6, and the torus radii of 12 and 6. In a periodic box, ⟨K⟩ follows
    from the Euler characteristic, so the sphere's K is also taken from its distribution.
    """
    run = analyse(runner, "sphere", 6 - distances([24] * 3, [12.2, 11.9, 12.3]))
    ball, bins = measured(run), run.table("curvatures")
    spread = np.average(bins["gaussian_curvature"], weights=bins["gaussian_density"])
    x, y, z = np.moveaxis(site_centres([48, 48, 24]) - [24.2, 23.9, 12.3], -1, 0)
    ring = measured(analyse(runner, "torus", 6 - np.hypot(np.hypot(x, y) - 12, z)))
    return Result(
        [
            relative("sphere: area", ball["area"], 4 * np.pi * 36, 1),
            relative("sphere: ⟨H⟩", ball["mean_curvature"], 1 / 6, 1),
            relative("sphere: ∫K dA", ball["gaussian_curvature"] * ball["area"], 4 * np.pi, 1),
            relative(
                "sphere: the same, from the distribution", spread * ball["area"], 4 * np.pi, 1
            ),
            relative("torus: ⟨H⟩", ring["mean_curvature"], 1 / 12, 1),
            exactly("torus: Euler characteristic", int(ring["euler_characteristic"]), 0),
        ]
    )
