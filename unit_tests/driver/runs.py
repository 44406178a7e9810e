"""Ways to read and compare what runs wrote."""

import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np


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


def assert_same_bits(first, second, ignoring=()):
    one, two = datasets(first), datasets(second)
    assert one and one.keys() == two.keys()
    different = [
        f"{name} by {np.abs(values - two[name]).max() if values.shape == two[name].shape else '?'}"
        for name, values in one.items()
        if name not in ignoring
        and (values.shape != two[name].shape or values.tobytes() != two[name].tobytes())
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
        elif name.endswith((".xmf", ".png", ".extxyz", "origin.yaml")):
            assert (first / name).read_bytes() == (second / name).read_bytes(), name
    assert stats_without_speed(first) == stats_without_speed(second)


def series_steps(path):
    """The times in an XDMF file, after checking that each array it names reads, in its shape."""
    steps = []
    for grid in ElementTree.parse(path).iterfind(".//Grid[@GridType='Uniform']"):
        steps.append(int(grid.find("Time").get("Value")))
        source = snapshot(path.parent, steps[-1])
        if not source.exists():
            source = source.with_name(source.name.replace("snapshot", "particles"))
        with h5py.File(source, "r") as file:
            assert file.attrs["step"] == steps[-1]
            for item in grid.iterfind(".//DataItem[@Format='HDF']"):
                name, dataset = item.text.split(":")
                assert name == source.name
                values = file[dataset][...]
                sides = [int(side) for side in item.get("Dimensions").split()]
                if dataset == "/particles/orientation":
                    assert sides.pop(1) == 1, "VTK 9.7 needs this axis"
                assert list(values.shape) == sides
                assert np.isfinite(values).all()
    return steps


def error_of(result):
    """The one message of a failed run. mpirun adds lines of its own."""
    assert result.stderr.count("kolloid: error:") == 1, result.stderr
    assert "HDF5-DIAG" not in result.stderr and "infinite loop" not in result.stderr
    return result.stderr[result.stderr.index("kolloid: error:") :]
