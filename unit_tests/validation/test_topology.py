import numpy as np

from .shapes import distances, site_centres
from .topology import euler_characteristic, spanned_axes


def measures(region):
    return euler_characteristic(region), spanned_axes(region)


def test_known_shapes():
    x, y, z = np.moveaxis(site_centres([48] * 3), -1, 0) * 2 * np.pi / 48
    ball = np.roll(distances([48] * 3, [24] * 3) < 9, 24, axis=(0, 1, 2))
    gyroid = np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x) > 0.01
    assert measures(ball) == (1, 0)
    assert measures(np.cos(x) + np.cos(y) > 1) == (0, 1)
    assert measures(np.cos(x + y) > 0) == (0, 2)
    assert measures(gyroid) == (-4, 3)
