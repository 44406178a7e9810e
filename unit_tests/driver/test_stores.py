"""The two stores solve one model, and a run can pass from either to the other."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from cases import bijel, changed, channel, hot_rods, on_moments, pumped, restless, sliding
from runs import datasets, snapshot

STEPS = 40
# Round-off in double precision, which the interface's normal magnifies where the gradient is small.
ROUND_OFF = 1e-10


def plain(_folder):
    return changed(bijel([35, 11, 9]), {"particles": [], "fluid.perturbation": "lbcuda"})


def thin(_folder):
    return changed(bijel([1, 17, 2]), {"particles": []})


def one_fluid(_folder):
    """Warm, and driven past a heavy sphere and a light one, between walls."""
    spheres = [{"radius": 3, "density": density, "count": 1} for density in (3, 0.5)]
    return {
        "domain": {"size": [19, 14, 15], "boundaries": {"x": "wall"}},
        "fluid": {"model": "single", "body_force": [0, 2e-3, 0], "temperature": 1e-5},
        "particles": spheres,
    }


def heavy_janus(_folder):
    group = {"radius": 3.2, "density": 3, "volume_fraction": 0.3, "janus": True}
    case = changed(bijel([26, 17, 16]), {"fluid.density": {"red": 1, "blue": 2}})
    case["particles"][0] |= group
    del case["particles"][0]["contact_angle"]
    return case


def sliding_densities(folder):
    return changed(
        sliding(folder, "z"),
        {"fluid.temperature": 0, "fluid.density.red": 2, "fluid.density.blue": 1},
    )


def prepared(case, storage, steps=STEPS):
    output = {"snapshot_every": STEPS, "stats_every": 4, "checkpoint_every": STEPS}
    output["stress"] = "geometry" not in case["domain"]
    values = {"precision": "double", "fluid.storage": storage, "run.steps": steps}
    return changed(on_moments(case), values | {"output": output})


def results(kolloid, case, output, *flags, **options):
    out = kolloid.run(case, *flags, output=output, **options).out
    stored = "state/density_excess" in datasets(out / "checkpoint.h5")
    assert stored == (case["fluid"]["storage"] == "auto")
    table = np.genfromtxt(out / "stats.csv", delimiter=",", names=True)
    columns = {name: table[name] for name in table.dtype.names if name != "mlups"}
    return columns | datasets(snapshot(out, case["run"]["steps"]))


def assert_agree(found, expected):
    assert found.keys() == expected.keys()
    for name, values in expected.items():
        np.testing.assert_allclose(
            found[name], values, rtol=ROUND_OFF, atol=ROUND_OFF, err_msg=name
        )


@pytest.mark.parametrize(
    "make",
    [plain, thin, one_fluid, heavy_janus, pumped, restless, hot_rods, sliding, sliding_densities],
)
def test_they_agree_to_round_off(kolloid, make):
    case = make(kolloid.folder)
    assert_agree(
        *(results(kolloid, prepared(case, name), name) for name in ("auto", "populations"))
    )


@pytest.mark.parametrize("make", [pumped, hot_rods, sliding])
@pytest.mark.parametrize("first, second", [("auto", "populations"), ("populations", "auto")])
def test_a_checkpoint_of_one_restarts_into_the_other(kolloid, make, first, second):
    case = make(kolloid.folder)
    whole = results(kolloid, prepared(case, first), "whole")
    kolloid.run(prepared(case, first, STEPS // 2))
    assert_agree(results(kolloid, prepared(case, second), "out", "--restart", ranks=2), whole)


@pytest.mark.parametrize("second", ["auto", "populations"])
def test_a_restart_gives_the_wall_forces_and_the_stress_of_its_own_step(kolloid, second):
    kolloid.run(prepared(pumped(), "auto"))
    earlier = kolloid.stats()
    (kolloid.folder / "out/stats.csv").unlink()
    kolloid.run(prepared(pumped(), second), "--restart")
    again = kolloid.stats()
    for name in ("wall_y_high_force_x", "stress_xy"):
        assert again[name] == earlier[name][-1:] != [0]


def test_what_an_older_checkpoint_cannot_give_to_moments_is_not_made_up(kolloid):
    kept = Path(__file__).parent / "formats/2"
    (kolloid.folder / "out").mkdir()
    shutil.copy(kept / "checkpoint.h5", kolloid.folder / "out")
    kolloid.run(
        kept / "input.yaml", "--restart", "--set", "run.steps=8", "--set", "output.stress=true"
    )
    assert np.isnan(kolloid.stats()["stress_xx"]).tolist() == [True, False]


@pytest.mark.parametrize(
    "changes, told",
    [
        ({}, "moments"),
        ({"fluid.viscosity": 0.16666667}, "moments"),
        ({"fluid.viscosity": 0.16666667, "precision": "double"}, "viscosity of 1/6"),
        ({"fluid.viscosity": {"red": 0.1667, "blue": 1 / 6}}, "viscosity of 1/6"),
        ({"fluid.collision": "trt"}, "BGK"),
        ({"fluid.storage": "populations"}, "fluid.storage asks"),
        ({"domain": channel()["domain"]}, "pressure face"),
    ],
)
def test_check_names_the_store_and_the_reason(kolloid, changes, told):
    case = changed(on_moments(bijel()), changes)
    lines = kolloid("check", kolloid.write_case(case)).stdout.splitlines()
    (row,) = (line.split(maxsplit=1)[1] for line in lines if line.split()[:1] == ["storage"])
    assert told in row
    assert row.startswith("populations, since") == (told != "moments")
