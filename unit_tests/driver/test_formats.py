"""Checkpoints of each format version, which every later release must open. Never write them again.

Each is step 7 of the input.yaml beside it, from `kolloid run input.yaml` on two ranks. The
snapshots are all of version 1.
"""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from runs import checkpoint_step, contents, datasets, series_steps, snapshot


@pytest.fixture(params=["1", "2", "3"])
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
        further = ["shear_whole", "shear_fraction", "shear_start", "noise_salt", "inlets"]
        zeros = dict.fromkeys(["particles_removed", *(further if version >= 3 else [])], 0)
        assert dict(file.attrs) == {"format_version": version, "step": 7, **zeros}
        for name, values in datasets(kept / "checkpoint.h5").items():
            assert documented_checksum(values) == file[name].attrs["checksum"], name
        assert set(file["particles/radius"]) == {2}
        if version >= 3:  # its two spheres rub on each other
            assert file["contacts/partner"][...].tolist() == [1, 0]
            assert file["contacts/slide"][0].tolist() == (-file["contacts/slide"][1]).tolist()
        assert b"fluid.surface_tension\x000.02\x00" in file["case"][...].tobytes()


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("storage", ["auto", "populations"])
def test_the_kept_checkpoint_restarts_with_its_stored_values(kolloid, kept, storage, ranks):
    (kolloid.folder / "out").mkdir()
    shutil.copy(kept / "checkpoint.h5", kolloid.folder / "out")
    restart = (kept / "input.yaml", "--restart", "--set", f"fluid.storage={storage}")
    # With no step to take, the snapshot shows how the stored state was understood.
    out = kolloid.run(*restart, ranks=ranks).out
    assert_same_state(snapshot(kept, 7), snapshot(out, 7))

    kolloid.run(*restart, "--set", "run.steps=20", ranks=ranks)
    assert ("state/momentum_x" in datasets(out / "checkpoint.h5")) == (storage == "auto")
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


@pytest.fixture
def released(kolloid):
    """A copy of all that release 567ceb6 wrote, with `analyse`, for the case in its case.yaml."""
    return shutil.copytree(Path(__file__).parent / "formats/folder_567ceb6", kolloid.folder / "out")


@pytest.mark.parametrize("flag, ranks", [("--restart", 1), ("--resume", 2)])
def test_a_released_folder_goes_on(kolloid, released, flag, ranks):
    before, earlier = contents(released), kolloid.stats()
    kolloid.run(released / "case.yaml", flag, "--set", "run.steps=16", ranks=ranks)
    stats = kolloid.stats()
    assert stats["step"] == [0, 4, 8, 12, 16]
    assert {name: stats[name][:3] for name in earlier} == earlier
    # Single precision's rounding over 16 steps.
    assert stats["mass_red"][-1] == pytest.approx(stats["mass_red"][0], rel=1e-6)
    for name in ("snapshot_00000000.h5", "snapshot_00000008.h5", "preview_00000008.png"):
        assert (released / name).read_bytes() == before[name]
    for name in ("fluid.xmf", "particles.xmf"):
        assert series_steps(released / name) == [0, 8, 16]
    kolloid("analyse", released)
    assert (released / "report.html").read_bytes() != before["report.html"]


def test_a_restart_adds_the_columns_that_a_folder_lacks(kolloid, released):
    earlier = kolloid.stats()
    lacking = ("saturation", "wall_z_high_force_z")
    names = [name for name in earlier if name not in lacking]
    rows = [names, *([f"{earlier[name][row]:.17g}" for name in names] for row in range(3))]
    (released / "stats.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    with h5py.File(snapshot(released, 0), "r+") as file:
        del file["particles/torque"]

    kolloid.run(released / "case.yaml", "--restart", "--set", "run.steps=16")
    stats = kolloid.stats()
    assert all(stats[name][:3] == earlier[name] for name in names)
    assert all(np.isnan(stats[name]).tolist() == [True] * 3 + [False] * 2 for name in lacking)
    assert series_steps(released / "particles.xmf") == [0, 8, 16]
    assert (released / "particles.xmf").read_text().count('Name="torque"') == 2
    kolloid("analyse", released)


@pytest.mark.parametrize(
    "text", ["step,mine\n0,1\n", "step,mass,mass\n0,1,1\n", "step,mass\n0,1,2\n"]
)
def test_a_restart_leaves_a_table_that_it_cannot_go_on_with(kolloid, released, text):
    (released / "stats.csv").write_text(text)
    before = contents(released)
    result = kolloid.run(released / "case.yaml", "--restart", "--set", "run.steps=16", status=2)
    assert "stats.csv:" in result.stderr and contents(released) == before
