"""Stopping, restarting, and checkpoints that must not be trusted."""

import os
import random
import re
import signal
import time

import h5py
import pytest
from cases import FOREVER, bijel, changed, channel, write_rock
from runs import assert_same_results, checkpoint_step, contents, error_of, series_steps, snapshot


def assert_finishes_like_an_unbroken_run(kolloid, case, steps, ranks=1):
    case = changed(case, {"run": {"steps": steps}, "output.checkpoint_every": steps})
    restarted = kolloid.run(case, "--restart", ranks=ranks)
    assert_same_results(kolloid.run(case, output="unbroken").out, restarted.out)


@pytest.mark.parametrize(
    "name, ranks, receiver",
    [
        ("SIGTERM", 1, 0),
        ("SIGINT", 1, 0),
        ("SIGUSR1", 2, 0),  # mpirun passes this one on
        ("SIGTERM", 3, -1),  # one rank alone hears of it
    ],
)
def test_a_signal_stops_the_run_with_a_checkpoint(kolloid, name, ranks, receiver):
    case = bijel(steps=FOREVER, snapshot_every=500, stats_every=100)
    out = kolloid.folder / "out"
    process = kolloid.start("run", kolloid.write_case(case), ranks=ranks)
    kolloid.wait_for(process, (out / "fluid.xmf").exists)
    others = [pid for pid in kolloid.members(process) if pid != process.pid]
    os.kill([process.pid, *others][receiver], getattr(signal, name))
    log = kolloid.finish(process).stdout
    step = checkpoint_step(out)
    assert f"Stopped by {name} at step {step}" in log
    assert_finishes_like_an_unbroken_run(kolloid, case, step + 11, ranks=2)


def test_max_wall_time_stops_a_run_that_has_no_output_due(kolloid):
    case = changed(
        bijel(steps=FOREVER, snapshot_every=0, stats_every=0), {"run.max_wall_time": "2s"}
    )
    result = kolloid.run(case, ranks=2)
    assert f"Stopped by run.max_wall_time at step {checkpoint_step(result.out)}" in result.stdout
    # Not before the limit is near, and promptly even on a loaded machine.
    assert 1 < float(re.search(r"total +([\d.]+)", result.stdout).group(1)) < 6


def test_killed_at_twenty_moments(kolloid):
    case = bijel(steps=FOREVER, snapshot_every=7, stats_every=3, checkpoint_every=11)
    path, out = kolloid.write_case(case), kolloid.folder / "out"
    checkpoint = out / "checkpoint.h5"
    chance = random.Random(4)
    step = during_writes = 0
    for kill in range(20):
        case_yaml = out / "case.yaml"
        case_yaml.unlink(missing_ok=True)  # it comes back when the run starts to step
        process = kolloid.start("run", path, *["--restart"][:kill], ranks=1 + kill % 3)
        kolloid.wait_for(process, lambda f=case_yaml: f.exists() and checkpoint.exists())
        time.sleep(chance.uniform(0, 0.08))
        if kill % 2:
            pattern = chance.choice(["checkpoint.h5.partial", "snapshot_*.h5.partial"])
            kolloid.wait_for(process, lambda pattern=pattern: any(out.glob(pattern)))
        log = kolloid.kill(process).stdout
        assert kill == 0 or f"Restarting from step {step}." in log

        during_writes += any(out.glob("*.partial"))
        assert checkpoint_step(out) >= step
        step = checkpoint_step(out)
        for series in ("fluid.xmf", "particles.xmf"):
            steps = series_steps(out / series)
            assert steps == list(range(0, steps[-1] + 1, 7)) and steps[-1] > step - 7
    assert during_writes >= 3
    assert_finishes_like_an_unbroken_run(kolloid, case, step + 5, ranks=3)


def test_results_beyond_the_checkpoint_are_redone(kolloid):
    out = kolloid.run(bijel(steps=10, checkpoint_every=10)).out
    kolloid.run(bijel(steps=40), "--restart")
    assert checkpoint_step(out) == 10
    with open(out / "stats.csv", "a") as file:
        file.write("45,247")
    assert_finishes_like_an_unbroken_run(kolloid, bijel(), 23)
    # A finished run has nothing to add.
    before = contents(out)
    kolloid.run(out / "case.yaml", "--restart")
    assert contents(out) == before


def test_a_conflicting_case_is_refused_by_its_key(kolloid):
    case = channel(steps=10, checkpoint_every=10)
    case["domain"]["geometry"] = write_rock(kolloid.folder / "rock.raw", case["domain"]["size"])
    out = kolloid.run(case).out
    before = contents(out)
    rock = (kolloid.folder / "rock.raw").read_bytes()
    (kolloid.folder / "other.raw").write_bytes(b"\xff" + rock[1:])
    drop = {"type": "sphere", "fluid": "red", "centre": [4, 4, 4], "radius": 2}
    for key, value in {
        "precision": "double",
        "fluid.surface_tension": 0.031,
        "fluid.initial.shapes": [drop],
        "domain.geometry.file": "other.raw",
        "particles.0.radius": 2.1,
        "particles.0.list": case["particles"][0]["list"][1:],
        "interactions.lubrication": False,
        "run.steps": 9,
    }.items():
        error = error_of(kolloid.run(changed(case, {key: value}), "--restart", status=2))
        assert key in error and re.search(r"input\.yaml:\d+", error)
    assert contents(out) == before

    (kolloid.folder / "rock.raw").rename(kolloid.folder / "moved.raw")
    harmless = {
        "name": "renamed",
        "domain.geometry.file": "moved.raw",
        "domain.ranks": [2, 1, 1],
        "run": {"steps": 16, "max_wall_time": "1h"},
        "output.stats_every": 3,
    }
    kolloid.run(changed(case, harmless), "--restart", ranks=2)
    assert kolloid.stats()["step"] == [0, 10, 12, 15, 16]


def test_a_renamed_snapshot_is_the_same_input(kolloid):
    source = kolloid.run(bijel(), output="source").out

    def started_from(name, steps):
        group = {"file": name}
        case = {**bijel(steps=steps, checkpoint_every=5), "particles": [group]}
        return changed(case, {"fluid.initial": {"file": name}})

    kolloid.run(started_from("source/snapshot_00000020.h5", 5))
    snapshot(source, 20).rename(kolloid.folder / "start.h5")
    kolloid.run(started_from("start.h5", 10), "--restart")
    other = started_from("source/snapshot_00000010.h5", 15)
    assert "fluid.initial.file" in error_of(kolloid.run(other, "--restart", status=2))


def test_spheres_from_a_file_of_ellipsoids_go_on_as_they_are(kolloid):
    """As for a checkpoint of the first release, which passed over those columns."""
    file = kolloid.folder / "rods.txt"
    rows = "6 5 4 6 4 4\n18 5 4 60 4 4\n"  # the second would not fit in the box
    case = {**bijel(steps=10, checkpoint_every=10), "particles": [{"file": file.name, "radius": 2}]}
    file.write_text("x y z one two three\n" + rows)
    kolloid.run(case)

    file.write_text("x y z shapex shapey shapez\n" + rows)
    assert "particles.0.file" in error_of(kolloid.run(case, "--resume", output="new", status=2))
    assert "has finished" in kolloid.run(case, "--resume").stdout
    kolloid.run(changed(case, {"run.steps": 20}), "--restart")
    restarted = kolloid.run(changed(case, {"run.steps": 30}), "--resume")
    spheres = changed(case, {"particles.0.ignore": ["semi_axes"], "run.steps": 30})
    assert_same_results(kolloid.run(spheres, output="unbroken").out, restarted.out)


def flipped(data, offset):
    return data[:offset] + bytes([data[offset] ^ 0x10]) + data[offset + 1 :]


def test_a_damaged_checkpoint_is_refused_and_nothing_changes(kolloid):
    out = kolloid.run(bijel(steps=10, checkpoint_every=10)).out
    path = out / "checkpoint.h5"
    whole = path.read_bytes()
    with h5py.File(path, "r") as file:
        names = ("state/population_7", "state/phase", "particles/offset", "particles/id", "case")
        offsets = [file[name].id.get_offset() + 9 for name in names]
    headers = [match.start() for match in re.finditer(b"OHDR", whole)]
    offsets += [0, 30, whole.index(b"step\0") + 25, whole.rindex(b"checksum") + 29]
    offsets += [start + 20 for start in headers[::9]] + [whole.index(b"FHDB") + 30]
    damaged = [b"", whole[:100], whole[: len(whole) // 2], whole[:-1]]
    damaged += [flipped(whole, offset) for offset in offsets]

    for number, content in enumerate(damaged):
        path.write_bytes(content)
        before = contents(out)
        result = kolloid.run(bijel(), "--restart", ranks=2 if number % 5 == 0 else 1, status=2)
        assert "checkpoint.h5" in error_of(result) and "damaged" in error_of(result)
        assert contents(out) == before

    path.write_bytes(whole)
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 99
    assert "format version is 99" in error_of(kolloid.run(bijel(), "--restart", status=2))
