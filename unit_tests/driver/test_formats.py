"""Checkpoints of each format version, which every later release must open. Never write them again.

Each is step 7 of the input.yaml beside it, from `kolloid run input.yaml` on two ranks. The
snapshots are all of version 1.
"""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from runs import checkpoint_step, datasets, snapshot


@pytest.fixture(params=["1", "2"])
def kept(request):
    return Path(__file__).parent / "formats" / request.param


def documented_checksum(values):
    bits = values.ravel().view(f"u{values.itemsize}").astype(np.uint64)
    z = bits + np.arange(1, bits.size + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (z ^ (z >> np.uint64(31))).sum(dtype=np.uint64)


def assert_same_state(first, second):
    one, two = datasets(first), datasets(second)
    for name, values in one.items():
        # Fields are sums of 19 floats below 1, which another build may round differently.
        assert np.allclose(two[name], values, rtol=0, atol=1e-6), name


def test_the_kept_checkpoint_is_as_documented(kept):
    with h5py.File(kept / "checkpoint.h5", "r") as file:
        version = int(kept.name)
        assert dict(file.attrs) == {"format_version": version, "step": 7, "particles_removed": 0}
        for name, values in datasets(kept / "checkpoint.h5").items():
            assert documented_checksum(values) == file[name].attrs["checksum"], name
        assert file["particles/radius"][...].tolist() == [2]
        assert b"fluid.surface_tension\x000.02\x00" in file["case"][...].tobytes()


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_kept_checkpoint_restarts_with_its_stored_values(kolloid, kept, ranks):
    (kolloid.folder / "out").mkdir()
    shutil.copy(kept / "checkpoint.h5", kolloid.folder / "out")
    # With no step to take, the snapshot shows how the stored state was understood.
    out = kolloid.run(kept / "input.yaml", "--restart", ranks=ranks).out
    assert_same_state(snapshot(kept, 7), snapshot(out, 7))

    kolloid.run(kept / "input.yaml", "--restart", "--set", "run.steps=20", ranks=ranks)
    stats = kolloid.stats()
    assert checkpoint_step(out) == 20 and stats["step"] == [7, 14, 20]
    for colour in ("mass_red", "mass_blue"):
        # Single precision's rounding over 13 steps.
        assert stats[colour][-1] == pytest.approx(stats[colour][0], rel=1e-6)


def test_the_kept_snapshot_starts_a_run(kolloid, kept):
    start = str(snapshot(kept, 7))
    case = {
        "domain": {"size": [15, 7, 6]},
        "fluid": {"model": "colour_gradient", "initial": {"file": start}},
        "particles": [{"file": start}],
        "run": {"steps": 0},
        "output": {"snapshot_every": 1},
    }
    before, after = datasets(start), datasets(snapshot(kolloid.run(case).out, 0))
    fluid = before["fluid/solid"] == 0
    for name in ("fluid/density", "fluid/phase", "fluid/velocity"):
        # A round trip through populations in single precision.
        assert np.allclose(after[name][fluid], before[name][fluid], rtol=0, atol=1e-6), name
    for name in ("particles/position", "particles/velocity", "particles/radius"):
        assert np.array_equal(after[name], before[name]), name
