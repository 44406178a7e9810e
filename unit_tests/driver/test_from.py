"""--from: a new run that goes on from the whole state of another."""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import yaml
from cases import FOREVER, FRICTION, bijel, changed, hot_rods, on_moments, sliding, valves, wetted
from runs import assert_same_bits, contents, datasets, error_of, snapshot, stats_without_speed


def up_to(case, steps):
    output = {"snapshot_every": 10, "stats_every": 5, "checkpoint_every": 1000}
    return changed(case, {"run.steps": steps} | {f"output.{k}": v for k, v in output.items()})


@pytest.mark.parametrize("make, ranks", [(sliding, 2), (hot_rods, 1), (valves, 2)])
def test_with_nothing_changed_it_has_the_bits_of_an_unbroken_run(kolloid, make, ranks):
    case = make(kolloid.folder)
    unbroken = kolloid.run(up_to(case, 30), output="unbroken").out
    first = kolloid.run(up_to(case, 17), output="first", ranks=3 - ranks).out
    before = contents(first)
    second = kolloid.run(up_to(case, 30), "--from", first, ranks=ranks)
    assert "Going on from step 17" in second.stdout and contents(first) == before
    for name in ("snapshot_00000020.h5", "snapshot_00000030.h5", "checkpoint.h5"):
        assert_same_bits(unbroken / name, second.out / name)
    assert_same_bits(snapshot(first, 17), snapshot(second.out, 17))
    rows = stats_without_speed(second.out)
    assert rows[1] == stats_without_speed(first)[-1]
    assert rows[2:] == stats_without_speed(unbroken)[-3:]
    origin = yaml.safe_load((second.out / "origin.yaml").read_text())
    assert origin == {"source": str(first / "checkpoint.h5"), "step": 17, "changes": {}}


@pytest.mark.parametrize("store", [dict, on_moments])
def test_a_change_acts_as_a_schedule_that_jumps_at_that_step(kolloid, store):
    case = store(wetted(kolloid.folder)) | {"schedules": []}
    jumps = {
        "fluid.beta": (0.7, 0.9),
        "fluid.surface_tension": (0.03, 0.06),
        "domain.boundaries.z.low.contact_angle": (70, 120),
        "domain.geometry.contact_angle": (60, 110),
        "domain.geometry.contact_angles.7": (100, 50),
        "particles.0.contact_angle": (80, 125),
        "particles.1.janus.cap": (45, 100),
    }
    # A particle's ghost phases are set at the end of the step before, so each run has the old ones.
    tables = [{"key": k, "steps": [9, 10], "values": list(v)} for k, v in jumps.items()]
    scheduled = kolloid.run(up_to(case | {"schedules": tables}, 20), output="scheduled", ranks=2)
    kolloid.run(up_to(case, 10), output="first")
    kolloid.write_case(up_to(case, 20))

    def going_on_with(keys, output):
        changes = [word for key in keys for word in ("--set", f"{key}={jumps[key][1]}")]
        return kolloid.run(Path("input.yaml"), "--from", "first", *changes, output=output).out

    out = going_on_with(jumps, "out")
    assert_same_bits(snapshot(scheduled.out, 20), snapshot(out, 20))
    changes = yaml.safe_load((out / "origin.yaml").read_text())["changes"]
    assert changes == {key: {"was": was, "is": now} for key, (was, now) in jumps.items()}
    phase = datasets(snapshot(out, 20))["fluid/phase"]
    for key in jumps if store is on_moments else []:
        without = going_on_with(jumps.keys() - {key}, key)
        assert np.abs(datasets(snapshot(without, 20))["fluid/phase"] - phase).max() > 0.01, key


@pytest.mark.parametrize(
    "change",
    [
        {"fluid.viscosity": {"red": 0.3, "blue": 0.05}, "fluid.collision": "trt"},
        {"fluid.surface_tension": 0.1, "particles.0.contact_angle": 130, "fluid.beta": 0.9},
        {"fluid.temperature": 5e-5, "seed": 5, "gravity": [0, 1e-4, 0]},
        {"interactions": {"contact": FRICTION | {"gap": 0.3}, "lubrication": False}},
        {"domain.boundaries.y": {"type": "lees_edwards", "velocity": [0.04, 0, 0], "offset": 0}},
    ],
)
def test_a_change_keeps_the_mass_of_each_colour(kolloid, change):
    case = changed(on_moments(bijel([20, 16, 12])), {"precision": "double"})
    case["particles"][0] |= {"volume_fraction": 0.3, "density": 2}
    kolloid.run(up_to(case, 25), output="first")
    kolloid.run(up_to(changed(case, change), 60), "--from", "first/checkpoint.h5", ranks=2)
    for colour in ("mass_red", "mass_blue"):
        mass = kolloid.stats("first")[colour] + kolloid.stats()[colour]
        # Each particle's transfers are rounded to fixed point, and the sums over the box too.
        assert np.ptp(mass) < 1e-11 * mass[0]


def test_the_planes_keep_their_offset_and_strain_at_a_new_speed(kolloid):
    planes = "domain.boundaries.y"
    case = changed(
        bijel([20, 16, 12]), {planes: {"type": "lees_edwards", "velocity": [0.05, 0, 0]}}
    )
    kolloid.run(up_to(case, 20), output="first")
    slower = changed(case, {f"{planes}.velocity": [-0.02, 0, 0]})
    kolloid.run(up_to(slower, 30), "--from", "first")
    out = kolloid.run(up_to(slower, 40), "--restart").out
    assert kolloid.stats()["strain"] == pytest.approx(np.array([1, 0.9, 0.8, 0.7, 0.6]) / 16)
    with h5py.File(snapshot(out, 40)) as file:
        assert file.attrs["shear_offset"] == pytest.approx(0.6)
    assert (out / "origin.yaml").exists()
    plain = up_to(changed(case, {planes: "periodic"}), 30)
    error = error_of(kolloid.run(plain, "--from", "first", output="plain", status=2))
    assert planes in error and "velocity of 0" in error


def test_analyse_finds_the_moduli_of_a_wave_that_began_in_the_source(kolloid):
    wave = {"key": "domain.boundaries.y.velocity", "amplitude": [0.01, 0, 0], "period": 200}
    case = {
        "domain": {"size": [4, 6, 4], "boundaries": {"y": "lees_edwards"}},
        "fluid": {"model": "single"},
        "schedules": [wave],
        "output": {"stress": True},
    }
    kolloid.run(up_to(case, 470), output="first")
    out = kolloid.run(up_to(case, 1200), "--from", "first").out
    kolloid("analyse", out)
    loss = np.genfromtxt(out / "rheology.csv", delimiter=",", names=True)["loss_modulus"]
    # A Newtonian fluid has viscosity times frequency, which a step's lag changes a little.
    assert loss == pytest.approx(2 * np.pi / 200 / 6, rel=0.02)


def test_the_rest_is_refused_by_name(kolloid):
    case = up_to(wetted(kolloid.folder), 5)
    first = kolloid.run(case, output="first").out
    for key, value in {
        "precision": "double",
        "fluid.density": 2,
        "fluid.initial.red_fraction": 0.3,
        "domain.boundaries.y": "wall",
        "domain.geometry.solid": [7, 9, 255],
        "particles.0.radius": 2.1,
        "particles.0.density": 3,
        "particles.1.motion": "prescribed",
        "particles": case["particles"] * 2,
        "run.steps": 4,
    }.items():
        error = error_of(kolloid.run(changed(case, {key: value}), "--from", first, status=2))
        assert key in error and "input.yaml:" in error
    for source, words in [
        (snapshot(first, 5), "is a snapshot"),
        ("nowhere", "nowhere"),
        (".", "output.checkpoint_every"),
        ("", "--from is empty"),
    ]:
        assert words in error_of(kolloid.run(case, "--from", source, status=2))
    assert not (kolloid.folder / "out").exists()
    before = contents(first)
    for flag in ("--overwrite", "--resume"):
        error = error_of(kolloid.run(case, "--from", first, flag, output="first", status=2))
        assert "a folder of its own" in error
    assert contents(first) == before


def test_a_face_does_not_become_an_inlet_under_a_particle(kolloid):
    case = up_to(valves(kolloid.folder), 2)
    case["domain"]["boundaries"]["x"]["low"]["velocity"] = [0, 0, 0]
    flowing = {"domain.boundaries.x.low.velocity": [0.02, 0, 0], "run.steps": 4}
    for x, status in ((1.5, 2), (2.5, 0)):
        case["particles"][0]["list"] = [[x, 9, 8]]
        kolloid.run(case, "--overwrite", output="first")
        result = kolloid.run(changed(case, flowing), "--from", "first", status=status)
        assert ("x.low.velocity: makes the face an inlet" in result.stderr) == (status == 2)


def test_with_resume_the_folders_own_checkpoint_wins(kolloid):
    first = kolloid.run(up_to(bijel(), 10), output="first").out
    case = changed(bijel(), {"fluid.surface_tension": 0.05})
    endless = changed(case, {"run.steps": FOREVER, "output.snapshot_every": FOREVER})
    process = kolloid.start("run", kolloid.write_case(endless), "--from", first, "--resume")
    kolloid.wait_for(process, (kolloid.folder / "out/fluid.xmf").exists)
    kolloid.kill(process)
    assert "Give the --from" in error_of(kolloid.run(up_to(case, 20), "--resume", status=2))

    assert "Going on" in kolloid.run(up_to(case, 20), "--from", first, "--resume").stdout
    whole = kolloid.run(up_to(case, 30), "--from", first, output="whole").out
    shutil.rmtree(first)
    assert "has finished" in kolloid.run(up_to(case, 20), "--from", first, "--resume").stdout
    resumed = kolloid.run(up_to(case, 30), "--from", first, "--resume")
    assert "Restarting from step 20" in resumed.stdout
    assert_same_bits(snapshot(whole, 30), snapshot(resumed.out, 30))
    kolloid.run(up_to(case, 5), "--overwrite")
    assert not (resumed.out / "origin.yaml").exists()


def test_it_warns_of_a_checkpoint_that_is_older_than_its_run(kolloid):
    kolloid.run(up_to(bijel(), 10), output="first")
    kolloid.run(bijel(), "--restart", output="first")
    assert "is of step 10" in kolloid.run(bijel(steps=30), "--from", "first").stderr


@pytest.mark.parametrize("version", ["1", "2", "3"])
def test_it_goes_on_from_each_format(kolloid, version):
    kept = Path(__file__).parent / "formats" / version
    changes = ("--set", "run.steps=14", "--set", "fluid.surface_tension=0.05")
    kolloid.run(kept / "input.yaml", "--from", kept / "checkpoint.h5", *changes)
    stats = kolloid.stats()
    # Single precision's rounding over 7 steps.
    assert stats["step"] == [7, 14] and np.ptp(stats["mass_red"]) < 1e-6 * stats["mass_red"][0]
