#!/usr/bin/env python3
"""Writes a random pack of equal spheres as a TIFF stack, with 255 for solid and 0 for pore.

The pack is periodic along y and z, and leaves open space at both ends of x for an inlet and an
outlet. The defaults give the pack of drainage.yaml.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Array = NDArray[np.float64]
DENSEST = 0.55  # Pushing spheres apart stalls not far above this solid fraction.


def nearest_image(apart: Array, size: Array) -> Array:
    return np.asarray(apart - np.round(apart / size) * size * [0, 1, 1])


def place(size: Array, radius: float, margin: float, fraction: float, seed: int) -> Array:
    """Random centres, pushed apart until no two spheres overlap by a tenth of a site."""
    volume = (size[0] - 2 * margin) * size[1] * size[2]
    count = max(1, round(fraction * volume / (4 / 3 * np.pi * radius**3)))
    centres = np.random.default_rng(seed).random((count, 3)) * size
    for _ in range(5000):
        centres[:, 0] = np.clip(centres[:, 0], margin + radius, size[0] - margin - radius)
        apart = nearest_image(centres[:, None] - centres, size)
        distance = np.linalg.norm(apart, axis=2) + 2 * radius * np.eye(count)
        overlap = np.maximum(2 * radius - distance, 0)
        if overlap.max() < 0.1:
            return centres
        centres += 0.4 * np.sum((overlap / distance)[..., None] * apart, axis=1)
    raise SystemExit(f"{count} spheres do not fit; lower --fraction or --radius")


def voxels(size: Array, radius: float, centres: Array) -> NDArray[np.bool_]:
    """Indexed [x, y, z]."""
    sites = np.moveaxis(np.indices(size.astype(int).tolist()), 0, -1) + 0.5
    solid = np.zeros(sites.shape[:3], dtype=bool)
    for centre in centres:
        slab = slice(max(0, int(centre[0] - radius)), int(centre[0] + radius) + 1)
        solid[slab] |= np.linalg.norm(nearest_image(sites[slab] - centre, size), axis=3) < radius
    return solid


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the TIFF stack to write; must not exist")
    parser.add_argument("--size", type=int, nargs=3, default=[80, 48, 48], metavar=("X", "Y", "Z"))
    parser.add_argument("--radius", type=float, default=9, help="in sites")
    parser.add_argument("--margin", type=float, default=8, help="open sites at each end of x")
    parser.add_argument("--fraction", type=float, default=0.45, help="solid, between the margins")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    size = np.array(given.size, dtype=float)
    if given.file.exists():
        parser.error(f"{given.file} exists; remove it or name another file")
    if not 0 < given.fraction <= DENSEST:
        parser.error(f"--fraction must be above 0 and at most {DENSEST}")
    if given.margin < 0 or given.seed < 0:
        parser.error("--margin and --seed must not be negative")
    if not 2 <= 2 * given.radius < min(size - [2 * given.margin, 0, 0]):
        parser.error("--radius must be at least 1, and a sphere must fit between the margins")

    centres = place(size, given.radius, given.margin, given.fraction, given.seed)
    solid = voxels(size, given.radius, centres)
    first, *rest = (Image.fromarray(255 * page.astype(np.uint8)) for page in solid.T)
    first.save(given.file, "TIFF", save_all=True, append_images=rest, compression="tiff_lzw")
    print(f"{given.file}: {len(centres)} spheres, porosity {1 - solid.mean():.3f} with the margins")


if __name__ == "__main__":
    main()
