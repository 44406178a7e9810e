"""One binary gives the same bits on any rank grid, thread count and route, and across a restart."""

import shutil

import numpy as np
import pytest
from cases import (
    FRICTION,
    bijel,
    changed,
    channel,
    emulsion,
    fed,
    hot_rods,
    on_moments,
    pumped,
    restless,
    rods,
    sheared_emulsion,
    sliding,
    valves,
    wetted,
    write_rock,
)
from runs import assert_same_results, checkpoint_step, datasets, snapshot

PRECISIONS = ["single", "double"]


@pytest.fixture(params=["populations", "moments"])
def on_store(request):
    """Makes a case, whose viscosity is not the default, into one for each store."""
    return on_moments if request.param == "moments" else dict


def along(axis, value, others):
    values = list(others)
    values.insert(axis, value)
    return values


def long_run(size, precision):
    case = bijel(size, steps=500, snapshot_every=500, stats_every=100, checkpoint_every=500)
    return changed(case, {"precision": precision})


def assert_repeats(kolloid, reference, case, grid, **options):
    other = kolloid.run_on_grid(case, grid, output="other", **options).out
    assert_same_results(reference, other)
    shutil.rmtree(other)


def assert_restarts(kolloid, reference, case, step, before, after):
    """Ends a run at `step` on one grid, and finishes it on another."""
    first = changed(case, {"run.steps": step, "output.checkpoint_every": step})
    # The first part's last step adds a row and a snapshot, which the unbroken run does not have.
    out = kolloid.run_on_grid(first, before, output="broken").out
    assert checkpoint_step(out) == step
    snapshot(out, step).unlink()
    (out / f"preview_{step:08}.png").unlink()
    rows = (out / "stats.csv").read_text().splitlines(keepends=True)
    (out / "stats.csv").write_text("".join(rows[:-1]))
    kolloid.run_on_grid(case, after, "--restart", output="broken")
    assert_same_results(reference, out)


@pytest.mark.parametrize("axis, precision", [(0, "single"), (1, "double"), (2, "single")])
def test_slabs_along_each_axis(kolloid, on_store, axis, precision):
    case = on_store(long_run(along(axis, 59, [9, 11]), precision))
    reference = kolloid.run(case).out
    crossings = datasets(snapshot(reference, 500))["particles/image"]
    assert np.abs(crossings).sum(axis=0).all(), "spheres should cross each periodic edge"
    for ranks in (2, 3, 4, 8):
        assert_repeats(kolloid, reference, case, along(axis, ranks, [1, 1]))


@pytest.mark.parametrize("precision", PRECISIONS)
def test_blocks_threads_routes_and_restart(kolloid, on_store, precision):
    case = on_store(long_run([23, 19, 17], precision))
    reference = kolloid.run(case).out
    assert_repeats(kolloid, reference, case, [1, 1, 1], threads=2)
    assert_repeats(kolloid, reference, case, [2, 2, 2])  # straight to MPI, where it can take that
    assert_repeats(kolloid, reference, case, [2, 1, 2], env={"KOLLOID_MPI_BUFFERS": "host"})
    assert_repeats(
        kolloid, reference, case, [1, 2, 1], threads=2, env={"KOLLOID_TRAVERSAL": "sites"}
    )
    assert_restarts(kolloid, reference, case, 237, [1, 1, 2], [3, 1, 1])


def sheared(_folder):
    walls = {
        "y": "wall",
        "z": {
            "low": {"type": "wall", "velocity": [-0.02, 0, 0], "contact_angle": 60},
            "high": {"type": "wall", "velocity": [0.02, 0, 0]},
        },
    }
    return changed(
        bijel([23, 15, 17], steps=200, snapshot_every=100, stats_every=20),
        {
            "domain.boundaries": walls,
            "fluid.collision": "trt",
            "fluid.density": {"red": 2.0, "blue": 1.0},
            "fluid.initial.velocity": [0, 0, 0],
            "particles.0.volume_fraction": 0.08,
        },
    )


def open_rock(folder):
    size = [31, 15, 15]
    geometry = {**write_rock(folder / "rock.raw", size), "contact_angle": 70}
    return changed(channel(), {"domain.size": size, "domain.geometry": geometry})


def periodic_rock(folder):
    size = [23, 15, 17]
    return {
        **bijel(size, steps=200, snapshot_every=100, stats_every=20),
        "domain": {"size": size, "geometry": write_rock(folder / "rock.raw", size)},
        "fluid": {"model": "single", "collision": "trt", "body_force": [1e-4, 5e-5, -5e-5]},
        "particles": [
            {"radius": 2.0, "count": 8, "density": 0.5, "torque": [0, 0.05, 0]},
            {"radius": 1.8, "count": 2, "motion": "prescribed"},
        ],
    }


@pytest.mark.parametrize(
    "make_case, store, precision",
    [
        (sheared, dict, "single"),
        (sheared, on_moments, "double"),
        (open_rock, dict, "single"),
        (open_rock, dict, "double"),
        (periodic_rock, dict, "double"),
        (periodic_rock, on_moments, "single"),
        (valves, dict, "single"),
        (pumped, on_moments, "single"),
        (restless, dict, "single"),
        (wetted, on_moments, "single"),
        (rods, dict, "single"),
        (rods, on_moments, "double"),
        (hot_rods, dict, "double"),
        (hot_rods, on_moments, "single"),
        (emulsion, dict, "double"),
        (emulsion, on_moments, "single"),
        (fed, dict, "single"),
        (fed, on_moments, "double"),
    ],
)
def test_walls_open_faces_and_geometry(kolloid, make_case, store, precision):
    case = store(make_case(kolloid.folder))
    case = changed(case, {"precision": precision, "output.checkpoint_every": 200})
    reference = kolloid.run(case).out
    if make_case is open_rock:
        assert kolloid.stats()["particles_removed"][-1] > 0
    if make_case is fed:
        assert min(kolloid.stats()[f"particles_{name}"][-1] for name in ("fed", "removed")) > 0
    thin = [2, 1, 1] if make_case in (rods, hot_rods) else [3, 1, 1]
    assert_repeats(kolloid, reference, case, [2, 2, 2])
    assert_repeats(kolloid, reference, case, thin, threads=2, env={"KOLLOID_TRAVERSAL": "sites"})
    assert_restarts(kolloid, reference, case, 113, [1, 2, 1], thin)


@pytest.mark.parametrize("axis, precision", [("y", "single"), ("z", "double")])
def test_noise_stress_and_sliding_planes(kolloid, on_store, axis, precision):
    case = changed(
        on_store(sliding(axis=axis)), {"precision": precision, "output.checkpoint_every": 200}
    )
    reference = kolloid.run(case).out
    assert datasets(snapshot(reference, 200))["particles/image"][:, "xyz".index(axis)].any()
    assert_repeats(kolloid, reference, case, [1, 2, 2])
    assert_repeats(
        kolloid, reference, case, [1, 1, 2], threads=2, env={"KOLLOID_TRAVERSAL": "sites"}
    )
    assert_restarts(kolloid, reference, case, 113, [1, 2, 1], [1, 1, 2])
    assert_same_results(reference, kolloid.run(reference / "case.yaml", output="again").out)


@pytest.mark.parametrize("store, axis", [(dict, "z"), (on_moments, "y")])
def test_films_and_sliding_planes(kolloid, store, axis):
    case = changed(store(sheared_emulsion(axis=axis)), {"output.checkpoint_every": 200})
    reference = kolloid.run(case).out
    assert datasets(reference / "checkpoint.h5")["state/film_thinness"].max() > 3
    assert_repeats(kolloid, reference, case, [1, 2, 2])
    assert_repeats(kolloid, reference, case, [1, 1, 1], threads=2)
    assert_repeats(kolloid, reference, case, [1, 1, 2], env={"KOLLOID_TRAVERSAL": "sites"})
    assert_restarts(kolloid, reference, case, 113, [1, 2, 1], [1, 1, 2])


def test_contacts_keep_their_history_as_a_jam_drifts_over_the_ranks(kolloid):
    case = on_moments(bijel([23, 19, 17], steps=160, snapshot_every=160, stats_every=20))
    case = changed(
        case,
        {
            "particles.0.volume_fraction": 0.38,
            "interactions.contact": {"gap": 0.9} | FRICTION,
            "output.contacts": True,
            "output.checkpoint_every": 160,
        },
    )
    reference = kolloid.run(case).out
    stats = kolloid.stats()
    assert min(stats["contacts"][1:]) > 2 and 0 < stats["sliding_contacts"][-1] < 0.9
    assert_repeats(kolloid, reference, case, [2, 2, 2])
    # The checkpoint falls just after a sphere has changed rank.
    trace = changed(case, {"run.steps": 120, "output.contacts": False, "output.particles_every": 1})
    out = kolloid.run(trace, output="trace").out
    x = [datasets(out / f"particles_{n:08}.h5")["particles/image"][:, 0] for n in range(101, 120)]
    step = 102 + np.flatnonzero(np.diff(x, axis=0).any(axis=1))[0]
    assert_restarts(kolloid, reference, case, int(step), [3, 1, 1], [1, 1, 1])


def test_case_yaml_repeats_the_run(kolloid):
    first = kolloid.run(open_rock(kolloid.folder), "--set", "fluid.surface_tension=0.0123456789")
    again = kolloid.run(first.out / "case.yaml", output="again")
    assert_same_results(first.out, again.out)


def test_case_yaml_repeats_schedules_and_a_restart_notices_a_changed_table(kolloid):
    first = kolloid.run(restless(kolloid.folder), "--set", "output.checkpoint_every=200")
    assert_same_results(first.out, kolloid.run(first.out / "case.yaml", output="again").out)
    (kolloid.folder / "well.csv").write_text("0,-0.5\n2,0\n")
    refused = kolloid.run(first.out / "case.yaml", "--restart", output="again", status=2)
    assert "interactions.pairs.0.file" in refused.stderr
