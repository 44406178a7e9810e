"""Small cases, and ways to compare what runs wrote."""

import copy
import math
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np

# More steps than any test waits for.
FOREVER = 10**9


def changed(case, values):
    """A copy of `case` with values replaced, by dotted key."""
    case = copy.deepcopy(case)
    for path, value in values.items():
        *parents, last = path.split(".")
        node = case
        for key in parents:
            node = node[int(key)] if isinstance(node, list) else node.setdefault(key, {})
        node[last] = value
    return case


def bijel(size=(25, 11, 9), steps=20, **output):
    """Two fluids that separate around 15 % of spheres, which drift across every boundary."""
    drift = [0.03, -0.02, 0.025]
    return {
        "domain": {"size": list(size)},
        "fluid": {
            "model": "colour_gradient",
            "viscosity": {"red": 0.1, "blue": 0.15},
            "initial": {"fill": "random", "velocity": drift},
        },
        "particles": [
            {"radius": 2.0, "volume_fraction": 0.15, "contact_angle": 80, "velocity": list(drift)}
        ],
        "run": {"steps": steps},
        "output": {"snapshot_every": 10, "stats_every": 5, **output},
    }


def channel(steps=200, **output):
    """Flow along x between walls. Spheres 1, 3 and 0 leave in that order, so ids get holes."""
    places = ([21, 4.5, 5], [29, 4.5, 4], [6, 8, 5], [26.5, 9, 8])
    return {
        "domain": {
            "size": [31, 13, 11],
            "boundaries": {
                "x": {
                    "low": {"type": "velocity", "velocity": [0.05, 0, 0], "fluid": "red"},
                    "high": {"type": "pressure", "density": 1.0},
                },
                "y": "wall",
            },
        },
        "fluid": {"model": "colour_gradient", "initial": {"velocity": [0.05, 0, 0]}},
        "particles": [
            {"radius": 2.0, "list": [{"position": p, "velocity": [0.05, 0, 0]} for p in places]}
        ],
        "run": {"steps": steps},
        "output": {"snapshot_every": 100, "stats_every": 20, **output},
    }


def write_rock(path, size):
    """Two grains with different labels, one across a periodic edge. Returns domain.geometry."""
    z, y, x = np.indices(size[::-1]) + 0.5
    labels = np.zeros(size[::-1], np.uint8)
    labels[(x - size[0] / 2) ** 2 + (y - 3) ** 2 + (z - 1) ** 2 < 3.2**2] = 255
    labels[(x - size[0] / 3) ** 2 + (y - size[1] + 1) ** 2 + (z - size[2] + 1) ** 2 < 2.2**2] = 7
    labels.tofile(path)
    return {"file": path.name, "solid": [7, 255]}


def on_grid(kolloid, case, grid, *arguments, **options):
    """Runs `case` on a given grid of ranks."""
    case = changed(case, {"domain.ranks": list(grid)})
    return kolloid.run(case, *arguments, ranks=math.prod(grid), **options)


def snapshot(folder, step):
    return folder / f"snapshot_{step:08}.h5"


def datasets(path):
    """Every dataset of an HDF5 file, by its path."""
    found = {}
    with h5py.File(path, "r") as file:
        file.visititems(
            lambda name, item: (
                found.update({name: item[...]}) if isinstance(item, h5py.Dataset) else None
            )
        )
    return found


def checkpoint_step(folder):
    with h5py.File(folder / "checkpoint.h5", "r") as file:
        return int(file.attrs["step"])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def assert_same_bits(first, second):
    one, two = datasets(first), datasets(second)
    assert one and one.keys() == two.keys()
    different = [
        f"{name} by {np.abs(values - two[name]).max() if values.shape == two[name].shape else '?'}"
        for name, values in one.items()
        if values.shape != two[name].shape or values.tobytes() != two[name].tobytes()
    ]
    assert not different, f"{second} differs from {first}: {', '.join(different)}"


def stats_without_speed(folder):
    rows = [line.split(",") for line in (folder / "stats.csv").read_text().splitlines()]
    speed = rows[0].index("mlups")
    return [row[:speed] + row[speed + 1 :] for row in rows]


def assert_same_results(first, second):
    """The same files, with the same bits in all that does not depend on the clock."""
    names = sorted(contents(first))
    assert names == sorted(contents(second))
    for name in names:
        if name.endswith(".h5"):
            assert_same_bits(first / name, second / name)
        elif name.endswith((".xmf", ".png")):
            assert (first / name).read_bytes() == (second / name).read_bytes(), name
    assert stats_without_speed(first) == stats_without_speed(second)


def series_steps(path):
    """The times in an XDMF file, after checking that each array it names reads, in its shape."""
    steps = []
    for grid in ElementTree.parse(path).iterfind(".//Grid[@GridType='Uniform']"):
        steps.append(int(grid.find("Time").get("Value")))
        with h5py.File(snapshot(path.parent, steps[-1]), "r") as file:
            assert file.attrs["step"] == steps[-1]
            for item in grid.iterfind(".//DataItem[@Format='HDF']"):
                name, dataset = item.text.split(":")
                assert name == snapshot(path.parent, steps[-1]).name
                values = file[dataset][...]
                assert values.shape == tuple(map(int, item.get("Dimensions").split()))
                assert np.isfinite(values).all()
    return steps


def error_of(result):
    """The one message of a failed run. mpirun adds lines of its own."""
    assert result.stderr.count("kolloid: error:") == 1, result.stderr
    assert "HDF5-DIAG" not in result.stderr and "infinite loop" not in result.stderr
    return result.stderr[result.stderr.index("kolloid: error:") :]
