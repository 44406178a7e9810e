"""`output.particles_every` and `output.fields`."""

import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from cases import bijel, changed, rods
from runs import assert_same_results, contents, datasets, error_of, series_steps, snapshot


def sparse(case):
    output = {"snapshot_every": 20, "stats_every": 10, "particles_every": 4, "checkpoint_every": 20}
    return changed(case, {"run.steps": 40, "output": output | {"fields": ["phase", "solid"]}})


def test_frames_lie_between_the_snapshots_and_start_a_run(kolloid):
    case = sparse(rods(kolloid.folder))
    out = kolloid.run(case, ranks=2).out
    assert series_steps(out / "fluid.xmf") == [0, 20, 40]
    assert series_steps(out / "particles.xmf") == list(range(0, 41, 4))
    last = datasets(snapshot(out, 40))
    assert {name for name in last if name.startswith("fluid")} == {"fluid/phase", "fluid/solid"}
    assert {n.get("Name") for n in ElementTree.parse(out / "fluid.xmf").iter("Attribute")} == {
        "phase",
        "solid",
    }
    frame = datasets(out / "particles_00000036.h5")
    assert frame.keys() == {name for name in last if name.startswith("particles")}
    assert (out / "trajectory.extxyz").read_text().count("Timestep=") == 11
    kolloid("analyse", out)

    for file, expected in (
        (out / "trajectory.extxyz", last),
        (out / "particles_00000036.h5", frame),
    ):
        again = {"domain": {"size": case["domain"]["size"]}, "fluid": {"model": "single"}}
        again |= {
            "particles": [{"file": str(file)}],
            "run": {"steps": 0},
            "output": {"snapshot_every": 1},
        }
        found = datasets(snapshot(kolloid.run(again, "--overwrite", output="again").out, 0))
        for name in ("position", "orientation", "semi_axes", "image"):
            # The text has six decimals.
            assert np.allclose(
                found[f"particles/{name}"], expected[f"particles/{name}"], rtol=0, atol=2e-6
            )


def test_a_restart_drops_later_frames_and_one_that_is_cut_short(kolloid):
    case = sparse(bijel())
    reference = kolloid.run(case).out
    out = kolloid.run(changed(case, {"run.steps": 20}), output="broken").out
    kolloid.run(
        changed(case, {"run.steps": 31, "output.checkpoint_every": 0}), "--restart", output="broken"
    )
    with open(out / "trajectory.extxyz", "a") as file:
        file.write("12\nTimestep=32 La")
    kolloid.run(case, "--restart", output="broken", ranks=2)
    assert_same_results(reference, out)
    assert contents(out)["trajectory.extxyz"] == contents(reference)["trajectory.extxyz"]


def test_overwrite_takes_the_frames_and_tables_but_not_a_users_file(kolloid):
    out = kolloid.run(sparse(bijel())).out
    kolloid("analyse", out)
    (out / "drops.csv").write_text("mine")
    kolloid.run(bijel(snapshot_every=0), "--overwrite")
    assert set(contents(out)) == {"case.yaml", "stats.csv", "drops.csv"}


@pytest.mark.parametrize(
    "output, words",
    [
        ({"fields": []}, "at least one"),
        ({"fields": ["phase"]}, "no phase"),
        ({"particles_every": 5}, "with particles"),
    ],
)
def test_what_has_no_effect_is_refused(kolloid, output, words):
    case = {"domain": {"size": [4, 4, 4]}, "fluid": {"model": "single"}, "run": {"steps": 1}}
    assert words in error_of(kolloid.run(case | {"output": output}, status=2))
