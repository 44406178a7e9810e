"""How a region of a periodic box is connected."""

from __future__ import annotations

import itertools

import numpy as np
from scipy import ndimage

from .results import Array, Mask
from .runs import Run


def filled_phase(run: Run, step: int | None = None) -> Array:
    """The phase, with each solid site given that of the nearest fluid site."""
    solid = np.pad(run.fluid("solid", step) > 0, 8, "wrap")
    nearest = ndimage.distance_transform_edt(solid, return_distances=False, return_indices=True)
    return np.pad(run.fluid("phase", step), 8, "wrap")[tuple(nearest)][8:-8, 8:-8, 8:-8]


def red_region(run: Run, step: int | None = None) -> Mask:
    """Smoothed over one site, or the seams inside spheres would count as pieces and handles."""
    return np.asarray(ndimage.gaussian_filter(filled_phase(run, step), 1, mode="wrap") > 0)


def euler_characteristic(region: Mask) -> int:
    """Pieces, less handles, plus cavities: sites − edges + squares − cubes within the region."""
    total = 0
    for spans in itertools.product((False, True), repeat=3):
        cells = region
        for axis in np.flatnonzero(spans):
            cells = cells & np.roll(cells, 1, axis)
        total += (-1) ** sum(spans) * int(cells.sum())
    return total


def spanned_axes(region: Mask) -> int:
    """In how many independent directions the largest piece reaches its own periodic images."""
    labels, _ = ndimage.label(region)
    joins: dict[int, list[tuple[int, Array]]] = {}
    for axis, step in enumerate(np.eye(3)):
        for low, high in set(zip(labels.take(-1, axis).flat, labels.take(0, axis).flat)):
            if low and high:
                joins.setdefault(low, []).append((high, step))
                joins.setdefault(high, []).append((low, -step))
    first = int(np.bincount(labels[region]).argmax())
    images, waiting, loops = {first: np.zeros(3)}, [first], [np.zeros(3)]
    while waiting:
        piece = waiting.pop()
        for other, step in joins.get(piece, []):
            if other in images:
                loops.append(images[piece] + step - images[other])
            else:
                images[other] = images[piece] + step
                waiting.append(other)
    return int(np.linalg.matrix_rank(np.array(loops)))
