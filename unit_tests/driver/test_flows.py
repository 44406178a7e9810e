"""What the driver says of a flow whose numbers would mislead, and runs that end when steady."""

import numpy as np
import pytest
from cases import changed
from runs import assert_same_results, checkpoint_step, contents, error_of, snapshot

SLIT = {
    "domain": {"size": [1, 16, 1], "boundaries": {"y": "wall"}},
    "fluid": {"model": "single", "collision": "trt", "pressure_gradient": [-1e-6, 0, 0]},
    "run": {"steps": 100000, "until_steady": {"column": "permeability", "over": 300}},
    "output": {"stats_every": 50, "snapshot_every": 1000, "checkpoint_every": 1000},
}


def warnings(kolloid, case):
    lines = kolloid("check", kolloid.write_case(case)).stdout.splitlines()
    return "\n".join(line for line in lines if line.startswith("warning"))


def slanted_channel(folder):
    """Open from face to face along x, with ends that do not line up."""
    y, x = np.indices((20, 32))
    np.save(folder / "channel.npy", np.abs(y - 4 - x // 3) > 2)
    return {
        "domain": {"size": [32, 20, 1], "geometry": {"file": "channel.npy", "solid": [1]}},
        "fluid": {"model": "single", "collision": "trt", "body_force": [1e-6, 0, 0]},
        "run": {"steps": 3000},
    }


def test_a_scan_whose_ends_do_not_meet_is_warned_of_and_a_mirror_cures_it(kolloid):
    case = slanted_channel(kolloid.folder)
    assert "do not connect along x" in warnings(kolloid, case)
    assert "do not match across the periodic seam along x" in warnings(kolloid, case)
    mirrored = changed(case, {"domain.size": [64, 20, 1], "domain.geometry.mirror": ["x"]})
    faces = {"low": {"type": "pressure", "density": 1.0001}, "high": "pressure"}
    between = changed(case, {"domain.boundaries.x": faces, "fluid.body_force": [0, 0, 0]})
    found = []
    for cured in (mirrored, between):
        assert not warnings(kolloid, cured)
        kolloid.run(cured, "--overwrite")
        found.append(kolloid.stats()["permeability"][-1])
    assert found[0] > 0.3 and found[0] == pytest.approx(found[1], rel=0.03)  # the ends differ
    across = changed(between, {"domain.boundaries": {"x": "wall", "y": faces}})
    assert "do not connect along y" in warnings(kolloid, across)


def test_bgk_is_warned_of_for_a_permeability(kolloid):
    case = changed(slanted_channel(kolloid.folder), {"fluid.collision": "bgk"})
    assert "collision: trt" in warnings(kolloid, case)
    assert "collision" not in warnings(kolloid, changed(case, {"fluid.body_force": [0, 0, 0]}))


def test_forces_that_miss_their_aim_are_warned_of(kolloid):
    box = {
        "domain": {"size": [24, 20, 20]},
        "fluid": {"model": "single"},
        "particles": [{"radius": 4, "count": 1}],
        "run": {"steps": 10},
    }
    duct = changed(box, {"domain.boundaries.y": "wall"})
    assert "pressure_gradient" in warnings(
        kolloid, changed(duct, {"fluid.body_force": [1e-6, 0, 0]})
    )
    assert not warnings(kolloid, changed(duct, {"fluid.pressure_gradient": [1e-6, 0, 0]}))
    assert "falls freely" in warnings(kolloid, box | {"gravity": [0, -1e-6, 0]})
    assert not warnings(kolloid, duct | {"gravity": [0, -1e-6, 0]})
    assert "no effect" in warnings(kolloid, duct | {"gravity": [0, -1e-6, 0], "particles": []})


def test_blind_pores_at_an_inlet_are_counted(kolloid):
    y, x = np.indices((16, 32))
    np.save(kolloid.folder / "pores.npy", ~((y < 5) | ((y > 7) & (y < 12) & (x < 9))))
    faces = {"low": {"type": "velocity", "velocity": [0.002, 0, 0]}, "high": "pressure"}
    geometry = {"file": "pores.npy", "solid": [1]}
    case = changed(SLIT, {"domain": {"size": [32, 16, 1], "geometry": geometry}})
    case = changed(case, {"domain.boundaries.x": faces, "run": {"steps": 10}})
    assert "4 of its 9 open sites" in warnings(kolloid, case)


def test_a_density_far_from_the_fluids_own_is_reported(kolloid):
    inlet = {"low": {"type": "velocity", "velocity": [0.01, 0, 0]}, "high": "wall"}
    case = {
        "domain": {"size": [20, 1, 1], "boundaries": {"x": inlet}},
        "fluid": {"model": "single"},
        "run": {"steps": 100},
    }
    assert "density" not in kolloid.run(case).stderr
    pumped = kolloid.run(changed(case, {"run.steps": 1000}), "--overwrite", ranks=2)
    assert 1 <= pumped.stderr.count("from its fluid's own") <= 3
    assert kolloid.stats()["max_compression"][-1] == pytest.approx(0.5, abs=0.03)  # and sound


def test_particles_that_are_pressed_into_each_other_are_reported(kolloid):
    def pressed(force):
        pair = [
            {"radius": 4, "force": [s * force, 0, 0], "list": [[12 - s * 4.5, 7, 7]]}
            for s in (1, -1)
        ]
        case = {
            "domain": {"size": [24, 14, 14]},
            "fluid": {"model": "single"},
            "particles": pair,
            "interactions": {"contact": {"stiffness": 0.1}, "lubrication": False},
            "run": {"steps": 300},
            "output": {"stats_every": 10},
        }
        return kolloid.run(case, "--overwrite").stderr

    assert "overlap" not in pressed(0.1)
    assert pressed(1.5).count("two particles overlap") == 1


def test_an_attraction_that_the_contact_cannot_bear_is_warned_of(kolloid):
    case = {
        "domain": {"size": [24, 24, 24]},
        "fluid": {"model": "single"},
        "particles": [{"radius": 4, "count": 2, "dipole": [20, 0, 0]}],
        "interactions": {"contact": {"adhesion": 2}, "dipoles": {"range": 10}},
        "run": {"steps": 0},
    }
    assert "sink" not in kolloid.run(case).stdout
    # In SI, with these units, that is a strength of 2: the pair attracts with 2 + 1.17.
    units = {"spacing": "1 m", "time_step": "1 s", "density": "1 kg/m^3"}
    stronger = changed(case, {"units": units, "interactions.dipoles.strength": "2 N/A^2"})
    assert "attract each other with 3.17" in kolloid.run(stronger, "--overwrite").stdout


def test_listed_spheres_may_fill_any_fraction(kolloid):
    cell = np.array([[0, 0, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]]) / 4
    corners = np.indices((2, 2, 2)).reshape(3, -1).T / 2
    places = (corners[:, None] + cell).reshape(-1, 3)
    case = changed(SLIT, {"domain": {"size": [32] * 3}, "run": {"steps": 20}})
    for radius in (0.168, 0.2):  # fractions of 0.64 and, with overlaps, 1.07
        np.savetxt(
            kolloid.folder / "pack.txt", np.c_[places, np.full(32, radius)], header="x y z r"
        )
        case["particles"] = [{"file": "pack.txt", "motion": "prescribed"}]
        assert "`scale`" in error_of(kolloid.run(case, "--overwrite", status=2))
        kolloid.run(changed(case, {"particles.0.scale": 32}), "--overwrite")
        assert kolloid.stats()["particles"][-1] == 32
        assert kolloid.stats()["permeability"][-1] > 0


def test_messages_name_the_cure_for_a_dump_and_for_a_flat_box(kolloid):
    kolloid.write_case("x y z vx vy vz\n8 8 8 0.9 -1.2 0.3\n", "md.txt")
    case = changed(SLIT, {"domain.size": [16] * 3, "run": {"steps": 0}})
    case["particles"] = [{"file": "md.txt", "radius": 3}]
    assert "`ignore: [velocity]`" in error_of(kolloid.run(case, status=2))
    case["particles"][0]["ignore"] = ["velocity"]
    kolloid.run(case)
    assert kolloid.stats()["momentum_y"] == [0]
    flat = changed(case, {"domain.size": [16, 16, 1]})
    assert "cannot hold particles" in error_of(kolloid.run(flat, "--overwrite", status=2))


def test_a_run_ends_at_the_first_steady_row_with_all_its_output(kolloid):
    result = kolloid.run(SLIT)
    stats = kolloid.stats()
    values, last = np.array(stats["permeability"]), int(stats["step"][-1])
    assert np.ptp(values[-7:]) <= 1e-4 * values[-1] < np.ptp(values[-8:-1])
    assert values[-1] == pytest.approx(256.5 / 12, rel=1e-4)
    assert f"Steady at step {last}." in result.stdout and last % 1000 != 0
    assert snapshot(result.out, last).exists() and checkpoint_step(result.out) == last

    # A restart inside the last window knows the rows before it.
    first = kolloid.run(changed(SLIT, {"run.steps": last - 100}), output="broken")
    assert "not steady" in first.stderr
    for name in (snapshot(first.out, last - 100), first.out / f"preview_{last - 100:08}.png"):
        name.unlink()
    kolloid.run_on_grid(SLIT, [1, 2, 1], "--restart", output="broken")
    assert_same_results(result.out, first.out)

    kolloid.run(SLIT, "--restart")
    assert kolloid.stats()["step"][-1] == last
    kolloid.run(changed(SLIT, {"run.until_steady.tolerance": 1e-5}), "--resume")
    assert kolloid.stats()["step"][-1] > last


def test_resume_knows_a_steady_run_without_a_checkpoint(kolloid):
    case = changed(SLIT, {"output.checkpoint_every": 0})
    before = contents(kolloid.run(case).out)
    assert "has finished" in kolloid.run(case, "--resume").stdout
    assert contents(kolloid.folder / "out") == before


@pytest.mark.parametrize(
    "change, cure",
    [
        ({"run.until_steady.column": ["mass", "flux_red_x"]}, "'flux_red_x' is not a result"),
        ({"run.until_steady.column": "mlups"}, "choose from"),
        ({"output.stats_every": 0}, "output.stats_every"),
        ({"output.stats_every": 301}, "300 or less"),
    ],
)
def test_a_rule_that_cannot_be_followed_is_refused_before_any_work(kolloid, change, cure):
    path = kolloid.write_case(changed(SLIT, change))
    assert cure in error_of(kolloid("check", path, status=2))
    assert cure in error_of(kolloid.run(path, status=2))
    assert not (kolloid.folder / "out").exists()
