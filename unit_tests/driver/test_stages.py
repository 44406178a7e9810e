"""What one stage of a study leaves to the next, other than a checkpoint."""

import re

import h5py
import numpy as np
import pytest
from cases import bijel, changed
from launches import COUNTING_BYTES
from runs import (
    assert_same_bits,
    assert_same_results,
    contents,
    datasets,
    error_of,
    series_steps,
    snapshot,
)

PLANES = "domain.boundaries.y"


def planes(speed, **more):
    return {"type": "lees_edwards", "velocity": [speed, 0, 0], **more}


def starting_at(case, file):
    groups = [{"file": str(file)}] if case.get("particles") else []
    return changed(case, {"fluid.initial": {"file": str(file)}, "particles": groups})


def test_each_run_in_a_chain_of_snapshots_has_noise_of_its_own(kolloid):
    case = {
        "domain": {"size": [16, 16, 16]},
        "fluid": {"model": "single", "temperature": 1e-4},
        "particles": [{"radius": 3, "list": [[8, 8, 8]]}],
        "run": {"steps": 100},
        "output": {"snapshot_every": 100, "checkpoint_every": 100},
    }
    ends = [snapshot(kolloid.run(case, output="0").out, 100)]
    for stage in "12":
        ends.append(snapshot(kolloid.run(starting_at(case, ends[-1]), output=stage).out, 100))
    alone = changed(starting_at(case, ends[0]), {"fluid.initial": {}})
    ends.append(snapshot(kolloid.run(alone, output="particles").out, 100))
    correlations = np.corrcoef([datasets(end)["fluid/velocity"].ravel() for end in ends])
    # The same noise gives over 0.9. Fresh noise gives 0.01, and slow modes have 0.02 left.
    assert np.abs(correlations - np.eye(4)).max() < 0.06

    stage = starting_at(case, ends[0])
    kolloid.run(changed(stage, {"run.steps": 50, "output.snapshot_every": 0}), ranks=2)
    again = snapshot(kolloid.run(stage, "--restart").out, 100)
    assert_same_bits(ends[1], again)


def test_a_drop_across_the_planes_stays_whole_from_a_snapshot(kolloid):
    drop = {"type": "cylinder", "centre": [20, 0, 0], "radius": 7}
    case = {
        "domain": {"size": [40, 32, 1], "boundaries": {"y": planes(0.01)}},
        "fluid": {
            "model": "colour_gradient",
            "surface_tension": 0.05,
            "initial": {"shapes": [drop]},
        },
        "run": {"steps": 2000},
        "output": {"snapshot_every": 2000},
    }
    start = snapshot(kolloid.run(case, output="first").out, 2000)
    out = kolloid.run(starting_at(case, start)).out
    area = kolloid.stats("first")["interface_area"][-1]
    # Two half drops have 1.4 times the area.
    assert kolloid.stats()["interface_area"] == pytest.approx([area] * 21, rel=0.01)
    assert kolloid.stats()["strain"][::20] == pytest.approx([0, 20 / 32])
    with h5py.File(snapshot(out, 2000)) as file:
        assert file.attrs["shear_offset"] == pytest.approx(40)

    kolloid.run(changed(case, {f"{PLANES}.offset": 20, "run.steps": 0}), output="painted")
    assert kolloid.stats("painted")["interface_area"][0] == pytest.approx(area, rel=0.02)
    cut = changed(starting_at(case, start), {f"{PLANES}.offset": 0, "run.steps": 0})
    kolloid.run(cut, output="cut")
    assert kolloid.stats("cut")["interface_area"][0] > 1.3 * area
    periodic = changed(starting_at(case, start), {PLANES: "periodic"})
    error = error_of(kolloid.run(periodic, output="periodic", status=2))
    assert "fluid.initial.file" in error and "offset of 20" in error


@pytest.mark.parametrize("name", ["snapshot_00000040.h5", "trajectory.extxyz"])
def test_spheres_keep_their_gaps_across_the_planes(kolloid, name):
    case = {
        "domain": {"size": [24, 24, 24], "boundaries": {"y": planes(0.02, offset=-35.3)}},
        "fluid": {"model": "single"},
        "particles": [{"radius": 3, "volume_fraction": 0.35}],
        "run": {"steps": 40},
        "output": {"snapshot_every": 40, "particles_every": 40},
    }
    first = kolloid.run(case, output="first").out
    gaps = kolloid.stats("first")["min_gap"]
    assert gaps[0] >= 1  # the contact's gap, which placing keeps across the planes too
    following = {PLANES: planes(0), "particles": [{"file": str(first / name)}], "run.steps": 0}
    assert not kolloid.run(changed(case, following)).stderr
    # The trajectory has six decimals.
    assert kolloid.stats()["min_gap"] == pytest.approx(gaps[-1:], abs=1e-5)


@pytest.mark.parametrize("axis", [1, 2])
def test_a_sheared_trajectory_unwraps_by_its_lattice(kolloid, axis):
    drift = np.eye(3)[axis] * 0.05
    case = {
        "domain": {"size": [12, 12, 12], "boundaries": {"xyz"[axis]: planes(0.05, offset=20)}},
        "fluid": {"model": "single", "initial": {"velocity": drift.tolist()}},
        "particles": [{"radius": 2, "velocity": drift.tolist(), "list": [[6, 9, 9]]}],
        "run": {"steps": 120},
        "output": {"particles_every": 10},
    }
    text = (kolloid.run(case).out / "trajectory.extxyz").read_text()
    cells = np.array([c.split() for c in re.findall('Lattice="(.*?)"', text)], float)
    rows = np.array([line.split()[1:7] for line in text.splitlines()[2::3]], float)
    assert cells[:, 3 * axis] == pytest.approx(20 + 0.5 * np.arange(13))
    assert rows[-1, 3 + axis] == 1
    unwrapped = rows[:, :3] + np.einsum("ni,nij->nj", rows[:, 3:], cells.reshape(-1, 3, 3))
    # Nothing moves faster than the planes.
    assert np.abs(np.diff(unwrapped[:, 0])).max() < 10 * 0.05


def test_a_run_is_not_steady_before_its_schedule_has_acted(kolloid):
    force = {"key": "fluid.body_force", "steps": [2000, 2100], "values": [[0, 0, 0], [1e-5, 0, 0]]}
    case = {
        "domain": {"size": [4, 8, 4], "boundaries": {"y": "wall"}},
        "fluid": {"model": "single"},
        "schedules": [force],
        "run": {"steps": 10000, "until_steady": {"column": "mean_velocity_x"}},
    }
    step = int(re.search(r"Steady at step (\d+)", kolloid.run(case).stdout)[1])
    # Poiseuille's mean is f H^2 / (12 nu); eight sites give it within 2 %.
    assert step > 3100 and kolloid.stats()["mean_velocity_x"][-1] == pytest.approx(3.2e-4, rel=0.02)
    assert "has finished" in kolloid.run(case, "--resume").stdout


def test_a_restart_rebuilds_the_trajectory_and_warns_of_lost_rows(kolloid):
    case = bijel(steps=12, snapshot_every=6, particles_every=4, checkpoint_every=7, stats_every=4)
    out = kolloid.run(case).out
    case["run"]["steps"] = 24
    whole = kolloid.run(case, output="whole").out
    for name, rows in (("trajectory.extxyz", 16), ("stats.csv", 2)):
        lines = (out / name).read_text().splitlines(keepends=True)
        (out / name).write_text("".join(lines[:rows]) + lines[rows][:9])
    warnings = kolloid.run(case, "--resume").stderr
    assert "stats.csv has lost its rows after step 0 and before step 12" in warnings
    assert "trajectory.extxyz lacked 2 frames" in warnings
    assert (out / "trajectory.extxyz").read_text() == (whole / "trajectory.extxyz").read_text()
    assert not kolloid.run(case, "--restart", output="whole").stderr


def test_a_finished_run_knows_its_inputs_by_their_content(kolloid):
    pair = {"groups": [0, 0], "potential": "table", "file": "well.csv"}
    file = kolloid.write_case(changed(bijel(steps=1), {"interactions.pairs": [pair]}), "a/in.yaml")
    table = file.with_name("well.csv")
    table.write_text("0,0.125\n0.5,0.045\n1,0\n")
    before = contents(kolloid.run(file, "--resume").out)
    table.write_text("0,0.125\n0.5,0.046\n1,0\n")
    assert "interactions.pairs.0.file" in error_of(kolloid.run(file, "--resume", status=2))
    table.write_text("0,0.125\n0.5,0.045\n1,0\n")
    again = kolloid.run(file.parent.rename(kolloid.folder / "b") / file.name, "--resume")
    assert "has finished" in again.stdout and contents(again.out) == before


def test_resume_makes_up_for_a_last_checkpoint_that_failed(kolloid):
    case = bijel(snapshot_every=0, checkpoint_every=1000)
    limited = ["sh", "-c", 'ulimit -f 100; exec "$0" "$@"']
    assert "checkpoint.h5" in error_of(kolloid.run(case, "--resume", prefix=limited, status=1))
    assert "Done" in kolloid.run(case, "--resume").stdout
    case["run"]["steps"] = 40
    extended = kolloid.run(case, "--resume")
    assert "Restarting from step 20" in extended.stdout
    assert_same_results(kolloid.run(case, output="unbroken").out, extended.out)


def test_ten_times_the_snapshots_write_ten_times_the_bytes(kolloid):
    written = []
    for steps in (9, 99):
        case = bijel([6, 6, 6], steps, snapshot_every=1, checkpoint_every=1, contacts=True)
        result = kolloid.run(case, "--overwrite", prefix=COUNTING_BYTES)
        written.append(int(re.search(r"wchar: (\d+)", result.stdout)[1]))
        for name in ("fluid.xmf", "particles.xmf", "contacts.xmf"):
            assert series_steps(result.out / name) == list(range(steps + 1))
    # The first snapshot has no checkpoint, so the checkpoints grow 11-fold.
    assert written[1] < 11 * written[0]
