"""Geometry measured on fields indexed [x, y, z], where site i has its centre at i + 0.5."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .results import Array


def site_centres(size: Sequence[int]) -> Array:
    return np.moveaxis(np.indices(size, dtype=np.float64), 0, -1) + 0.5


def distances(size: Sequence[int], point: Sequence[float]) -> Array:
    return np.asarray(np.linalg.norm(site_centres(size) - np.array(point), axis=-1))


def drop_radius(phase: Array) -> float:
    """The radius of a sphere with the red fluid's volume."""
    return float(np.cbrt(3 * np.sum((1 + phase) / 2) / (4 * np.pi)))


def interface_points(phase: Array) -> Array:
    """Where the phase crosses zero between neighbouring sites, one point a row."""
    # The profile is a tanh, so its inverse is linear across the interface.
    level = np.arctanh(np.clip(phase, -0.999, 0.999))
    points = []
    for axis in range(phase.ndim):
        low, high = np.delete(level, -1, axis), np.delete(level, 0, axis)
        crossed = (low > 0) != (high > 0)
        found = np.argwhere(crossed) + 0.5
        found[:, axis] += low[crossed] / (low[crossed] - high[crossed])
        points.append(found)
    return np.concatenate(points)


def fit_sphere(points: Array) -> tuple[Array, float]:
    """The least-squares centre and radius, from |x|² = 2 c·x + (r² − |c|²)."""
    terms = np.column_stack([2 * points, np.ones(len(points))])
    solution = np.linalg.lstsq(terms, np.sum(points**2, axis=1), rcond=None)[0]
    centre = solution[:-1]
    return centre, float(np.sqrt(solution[-1] + centre @ centre))


def deformation(points: Array) -> float:
    """(L − B)/(L + B) of the ellipse fitted to points in a plane."""
    x, y = (points - points.mean(axis=0)).T
    terms = np.column_stack([x * x, 2 * x * y, y * y, x, y])
    xx, xy, yy, _, _ = np.linalg.lstsq(terms, np.ones(len(x)), rcond=None)[0]
    long, short = np.linalg.eigvalsh([[xx, xy], [xy, yy]]) ** -0.5
    return float((long - short) / (long + short))


def couette_flow(size: Sequence[int], shear_rate: float) -> Array:
    """Flow along x that varies along y and is at rest midway."""
    velocity = np.zeros((*size, 3))
    velocity[..., 0] = shear_rate * (site_centres(size)[..., 1] - size[1] / 2)
    return velocity


def sliding_walls(speed: float) -> dict[str, object]:
    """The boundaries that keep up `couette_flow`."""
    return {
        "y": {
            "low": {"type": "wall", "velocity": [-speed, 0, 0]},
            "high": {"type": "wall", "velocity": [speed, 0, 0]},
        }
    }
