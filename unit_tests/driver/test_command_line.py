"""Exit statuses, messages, and what a run does with a folder that is not empty."""

import contextlib
import os
import pty
import re

import numpy as np
import pytest
from cases import FOREVER, bijel, changed
from runs import checkpoint_step, contents, datasets, error_of, snapshot

# Open MPI cannot start with this.
NO_MPI = {"OMPI_MCA_pml": "absent", "OMPI_MCA_ess": "absent"}


def test_help_version_and_check_need_no_mpi(kolloid):
    usage = kolloid("--help", env=NO_MPI).stdout
    assert all(word in usage for word in ("run", "check", "convert", "analyse", "Exit status"))
    assert "--restart" in kolloid("run", "--help", env=NO_MPI).stdout
    version = kolloid("--version", env=NO_MPI).stdout
    assert all(
        re.search(name + r" \d+\.\d+", version) for name in ("Kolloid", "Kokkos", "MPI", "HDF5")
    )
    path = kolloid.write_case(bijel())
    assert "4321" in kolloid("check", "--set", "run.steps=4321", path, env=NO_MPI).stdout
    assert os.listdir(kolloid.folder) == [path.name]


@pytest.mark.parametrize(
    "arguments, word",
    [
        ([], "command"),
        (["walk"], "walk"),
        (["run"], "case"),
        (["run", "input.yaml", "--restrat"], "--restrat"),
        (["run", "input.yaml", "--restart", "--overwrite"], "--overwrite"),
        (["run", "input.yaml", "--output", ""], "--output"),
        (["run", "input.yaml", "--set", "fluid.viscosity=-1"], "fluid.viscosity"),
        (["run", "input.yaml", "--restart"], "no checkpoint.h5"),
        (["run", "absent.yaml"], "absent.yaml"),
        (["check", "input.yaml", "--ranks", "0"], "--ranks"),
        (["check", "input.yaml", "--ranks", "64"], "ranks"),
        (["convert", "input.dat"], "--size"),
        (["analyse", "absent"], "absent"),
    ],
)
def test_bad_arguments(kolloid, arguments, word):
    kolloid.write_case(bijel())
    assert word in error_of(kolloid(*arguments, status=2))
    assert os.listdir(kolloid.folder) == ["input.yaml"]


@pytest.mark.parametrize("ranks", [1, 3])
def test_bad_input_is_reported_once_with_its_line(kolloid, ranks):
    text = "domain: {size: [8, 8, 8]}\nfluid:\n  model: single\n  viscocity: 0.1\nrun: {steps: 1}\n"
    error = error_of(kolloid.run(text, ranks=ranks, status=2))
    assert "input.yaml:4" in error and "viscosity" in error
    assert "--restrat" in error_of(kolloid.run(text, "--restrat", ranks=ranks, status=2))


def test_too_thin_a_subdomain_is_refused(kolloid):
    case = changed(bijel(), {"domain.ranks": [1, 1, 3]})
    error = error_of(kolloid.run(case, ranks=3, status=2))
    assert re.search(r"input\.yaml:\d+", error) and "[3, 1, 1]" in error


def test_too_big_a_box_is_refused_with_one_that_fits(kolloid):
    case = {"domain": {"size": [20000] * 3}, "fluid": {"model": "single"}, "run": {"steps": 1}}
    result = kolloid.run(case, ranks=2, status=2)
    assert "domain.size" in error_of(result) and "fits" in error_of(result)
    assert not result.out.exists()


@pytest.mark.parametrize("ranks, every", [(1, 1), (2, 0)])
def test_a_blow_up_exits_3_and_is_never_saved(kolloid, ranks, every):
    case = {
        "domain": {"size": [16, 9, 7], "boundaries": {"x": "wall", "y": "wall"}},
        "fluid": {"model": "single", "viscosity": 1e-4, "body_force": [0.02, 0.01, 0]},
        "run": {"steps": FOREVER},
        "output": {"snapshot_every": every, "stats_every": every, "checkpoint_every": every},
    }
    result = kolloid.run(case, ranks=ranks, status=3)
    step = int(re.search(r"step (\d+)", error_of(result)).group(1))
    assert re.search(r"\d+, \d+, \d+", error_of(result)) and "viscosity" in error_of(result)
    if every:
        assert checkpoint_step(result.out) == kolloid.stats()["step"][-1] == step - 1
        assert not snapshot(result.out, step).exists()
        for path in (snapshot(result.out, step - 1), result.out / "checkpoint.h5"):
            assert all(np.isfinite(values).all() for values in datasets(path).values())


def test_a_log_has_plain_lines_printed_once(kolloid):
    log = kolloid.run(bijel(), ranks=2).stdout
    assert "\r" not in log and "\033" not in log
    for part in ("2 ranks of", "step 20/20 (100%)", "Time by phase", "Done: 20 steps"):
        assert log.count(part) == 1, part
    assert "MLUPS" in log


def test_a_terminal_has_a_bar(kolloid):
    ours, theirs = pty.openpty()
    process = kolloid.start(
        "run", kolloid.write_case(bijel()), stdout=theirs, env={"TERM": "xterm"}
    )
    os.close(theirs)
    screen = b""
    with contextlib.suppress(OSError):  # how Linux ends a terminal's output
        while text := os.read(ours, 4096):
            screen += text
    os.close(ours)
    kolloid.finish(process)
    assert re.search(rb"\r\[#+\] step 20/20 \(100%\), [\d.]+ MLUPS, 0.0 s left", screen)


def test_overlapping_spheres_are_reported_once(kolloid):
    spheres = [{"position": [10, 5, 5]}, {"position": [13.9, 5, 5]}]
    case = {**bijel(), "particles": [{"radius": 2, "list": spheres}]}
    assert len(re.findall("kolloid: warning:.*overlap", kolloid.run(case, ranks=2).stderr)) == 1


def test_overwrite_removes_only_results_and_only_for_a_good_case(kolloid):
    out = kolloid.run(bijel(checkpoint_every=10)).out
    mine = {
        "notes.txt": b"a",
        "snapshot_best.h5": b"b",
        "snapshot_10.h5": b"c",
        "stats.csv.old": b"d",
    }
    for name, content in mine.items():
        (out / name).write_bytes(content)
    before = contents(out)

    error = error_of(kolloid.run(bijel(), status=2))
    assert "--restart" in error and "--overwrite" in error
    crowded = {**bijel(), "particles": [{"radius": 2, "list": [{"position": [5, 5, 5]}] * 2}]}
    kolloid.run(crowded, "--overwrite", status=2)
    from_own = changed(bijel(), {"fluid.initial": {"file": "out/snapshot_00000020.h5"}})
    assert "is an input" in error_of(kolloid.run(from_own, "--overwrite", status=2))
    assert contents(out) == before

    kolloid.run(bijel(snapshot_every=0), "--overwrite")
    assert contents(out).keys() == {"case.yaml", "stats.csv", *mine}
    assert mine.items() <= contents(out).items()
    # The case that a run wrote is its own to write again.
    kolloid.run(out / "case.yaml", "--overwrite")


def test_a_users_own_case_yaml_is_never_replaced(kolloid):
    path = kolloid.write_case(bijel(), "case.yaml")
    before = contents(kolloid.folder)
    assert "case.yaml" in error_of(kolloid.run(path, "--overwrite", output=".", status=2))
    assert contents(kolloid.folder) == before


def test_a_second_run_in_one_folder_is_refused(kolloid):
    path = kolloid.write_case(bijel(steps=FOREVER, snapshot_every=FOREVER, stats_every=0))
    first = kolloid.start("run", path)
    kolloid.wait_for(first, (kolloid.folder / "out/fluid.xmf").exists)
    assert "in use by another run" in error_of(kolloid.run(path, "--overwrite", status=2))
    assert first.poll() is None and snapshot(kolloid.folder / "out", 0).exists()


def test_runs_side_by_side_each_have_their_own_temporary_folder(kolloid):
    scratch = kolloid.folder / "scratch"
    scratch.mkdir()
    path, env = kolloid.write_case(bijel(steps=1)), {"TMPDIR": str(scratch)}
    runs = [kolloid.start("run", path, "--output", f"out{n}", env=env) for n in range(8)]
    for run in runs:
        kolloid.finish(run)
    assert not list(scratch.glob("kolloid.*"))


@pytest.mark.parametrize(
    "own, spins", [({}, "2000"), ({"GOMP_SPINCOUNT": "77"}, "77"), ({"OMP_PLACES": "cores"}, None)]
)
def test_idle_threads_soon_sleep_unless_the_user_has_chosen(kolloid, own, spins):
    unset = ["env", "-u", "OMP_WAIT_POLICY", "-u", "OMP_PROC_BIND"]
    env = {"OMP_DISPLAY_ENV": "verbose", **own}
    shown = kolloid.run(bijel(steps=1), threads=2, prefix=unset, env=env).stderr
    counts = re.findall(r"GOMP_SPINCOUNT = '(\d+)'", shown)
    if not counts:
        pytest.skip("this is not GCC's OpenMP")
    assert counts[-1] == (spins or counts[0])
