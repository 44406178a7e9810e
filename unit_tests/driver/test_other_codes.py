"""Other codes' files in a whole run, and limits that `check` and `run` have to explain."""

import resource

import h5py
import numpy as np
import pytest
from cases import changed
from runs import assert_same_results, datasets, error_of, snapshot

DUMP = "ITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS {}\nITEM: ATOMS id x y z {}\n"
BOX = "pp pp pp\n0 24\n0 16\n0 16"


def case_of(group, **more):
    return {
        "domain": {"size": [24, 16, 16]},
        "fluid": {"model": "single"},
        "particles": [group],
        "run": {"steps": 4},
        "output": {"snapshot_every": 4, "checkpoint_every": 4, "stats_every": 2},
    } | more


def rods(headings, values):
    return DUMP.format(BOX, headings) + f"1 6 8 8 {values} 1 0 0 1\n2 18 8 8 {values} 1 0 1 0\n"


def test_named_columns_turn_the_rods_and_stay_in_the_record(kolloid):
    (kolloid.folder / "f").write_text(rods("type c_q[1] c_q[2] c_q[3] c_q[4]", "1"))
    group = {"file": "f", "semi_axes": [5, 3, 3]}
    assert "columns: {orientation" in error_of(kolloid.run(case_of(group), status=2))
    group["columns"] = {"orientation": [f"c_q[{n}]" for n in range(1, 5)]}
    first = kolloid.run(case_of(group))
    assert "columns not read   'type'" in first.stdout
    found = datasets(snapshot(first.out, 0))["particles/orientation"]
    assert found == pytest.approx(np.sqrt(0.5) * np.array([[1, 0, 0, 1], [1, 0, 1, 0]]))
    assert_same_results(first.out, kolloid.run(first.out / "case.yaml", output="b", ranks=2).out)


def test_a_tilted_dump_starts_the_sliding_planes_at_its_tilt(kolloid):
    box = "xy xz yz pp pp pp\n0 34 10\n0 16 0\n0 16 0"
    (kolloid.folder / "f").write_text(DUMP.format(box, "radius") + "1 4 2 8 3\n2 30 14 8 3\n")
    case = case_of({"file": "f"})
    assert "lees_edwards" in error_of(kolloid.run(case, status=2))
    out = kolloid.run(changed(case, {"domain.boundaries.y": "lees_edwards"})).out
    with h5py.File(snapshot(out, 0)) as file:
        assert file.attrs["shear_offset"] == 10
        assert file["particles/position"][1].tolist() == [6, 14, 8]


def test_a_lammps_table_has_its_well_at_that_distance_between_centres(kolloid):
    r = np.linspace(6, 10, 81)
    energy = 1e-3 * ((7 / r) ** 12 - (7 / r) ** 6)
    rows = "".join(f"{n + 1} {r[n]} {energy[n]} 0\n" for n in range(len(r)))
    (kolloid.folder / "well").write_text("WELL\nN 81 R 6 10\n\n" + rows)
    pairs = [{"groups": [0, 0], "potential": "table", "file": "well"}]
    for beyond in (-0.1, 0.1):
        group = {"radius": 3, "list": [[6, 8, 8], [6 + 2 ** (1 / 6) * 7 + beyond, 8, 8]]}
        out = kolloid.run(case_of(group, interactions={"pairs": pairs}), "--overwrite").out
        assert np.sign(datasets(snapshot(out, 4))["particles/velocity"][0, 0]) == np.sign(beyond)


def write_phase(path, phase):
    with h5py.File(path, "w") as file:
        file["fluid/phase"] = phase


def test_a_mask_is_no_phase(kolloid, python):
    mask = np.indices((16, 16, 24))[2] < 12
    case = case_of(
        {}, particles=[], fluid={"model": "colour_gradient", "initial": {"file": "f.h5"}}
    )
    write_phase(kolloid.folder / "f.h5", 1.0 * mask)
    assert "give 2 * mask - 1" in error_of(kolloid.run(case, status=2))
    write_phase(kolloid.folder / "f.h5", 2.0 * mask - 1)
    kolloid.run(case)
    assert kolloid.stats()["saturation"][0] == 0.5
    script = """import kolloid, numpy
case = {"domain": {"size": [4, 4, 4]}, "fluid": {"model": "colour_gradient"}, "run": {"steps": 0}}
kolloid.Simulation(case, phase=numpy.indices((4, 4, 4))[0] < 2)"""
    assert "is a mask" in python("-c", script, status=1).stderr


@pytest.mark.parametrize(
    "then, now",
    [
        ("shapex shapey shapez a b c d", "shapex shapey shapez quat1 quat2 quat3 quat4"),
        ("shapex shapey shapez a b c d", "shapex shapey shapez c_qw c_qi c_qj c_qk"),
        ("shapex shapey shapez a b c d", "shapex shapey shapez Euler1 Euler2 Euler3 d"),
        ("radius e f a b c d", "radius c_shape[2] c_shape[3] a b c d"),
    ],
)
def test_a_checkpoint_goes_on_with_its_files_read_as_they_were(kolloid, then, now):
    """The headings of `then` give what the first releases made of those of `now`."""
    pairs = [{"groups": [0, 0], "potential": "table", "file": "well"}]
    case = case_of({"file": "f"}, interactions={"pairs": pairs})
    longer = changed(case, {"run.steps": 8})
    (kolloid.folder / "f").write_text(rods(then, "5 4 4"))
    (kolloid.folder / "well").write_text("gap,energy\n0,0.01\n3,0\n")
    unbroken = kolloid.run(longer, output="unbroken").out
    kolloid.run(case)
    (kolloid.folder / "f").write_text(rods(now, "5 4 4"))
    (kolloid.folder / "well").write_text("gap,force\n0,0.01\n3,0\n")
    kolloid.run(case, output="fresh", status=2)
    assert_same_results(unbroken, kolloid.run(longer, "--restart").out)


def test_each_limit_is_blamed_on_its_cause(kolloid):
    def with_little_memory():
        resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))

    crowd = case_of({"radius": 1, "count": 2**28}, domain={"size": [2000] * 3})
    said = kolloid("check", kolloid.write_case(crowd), status=2, preexec_fn=with_little_memory)
    assert "to place the spheres" in error_of(said)

    pair = case_of({"radius": 2, "count": 2}, domain={"size": [64] * 3})
    said = kolloid("check", kolloid.write_case(pair), "--ranks", 2 * 10**9, status=2)
    assert "run on 1728 ranks" in error_of(said)

    domain = {"size": [100] * 3, "boundaries": dict.fromkeys("xyz", "wall")}
    law = {"groups": [0, 0], "potential": "yukawa", "strength": 1e-9, "length": 1, "range": 1000}
    far = case_of({"radius": 1, "count": 30000}, domain=domain, interactions={"pairs": [law]})
    assert "interactions.pairs.0.range: puts so many" in error_of(kolloid.run(far, status=2))


def test_each_of_the_most_groups_may_have_a_schedule(kolloid):
    """Comparing each pair of them took longer than a test may."""
    groups = [{"radius": 1.5, "list": [[5 * n + 2 for n in at]]} for at in np.ndindex(20, 10, 10)]
    tables = [
        {"key": f"particles.{n}.force", "steps": [0, 2], "values": [[0, 0, 0], [1e-6, 0, 0]]}
        for n in range(2000)
    ]
    case = case_of({}, particles=groups, domain={"size": [100, 50, 50]}, schedules=tables)
    kolloid("check", kolloid.write_case(case))
    tables[-1]["key"] = "particles.7.force"
    said = kolloid("check", kolloid.write_case(case), status=2)
    assert "schedules.1999.key: has a schedule" in error_of(said)
