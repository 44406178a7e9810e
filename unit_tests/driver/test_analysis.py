"""The tables and the verdict of `kolloid analyse`, on folders whose answers are known."""

import h5py
import numpy as np
import pytest
import yaml
from runs import snapshot

SIDE = 40
Z, Y, X = np.indices([SIDE] * 3) + 0.5
K = 2 * np.pi / SIDE


def write(kolloid, step, datasets):
    (kolloid.folder / "out").mkdir(exist_ok=True)
    with h5py.File(snapshot(kolloid.folder / "out", step), "w") as file:
        file.update(datasets)


def table(kolloid, name):
    found = np.genfromtxt(kolloid.folder / f"out/{name}.csv", delimiter=",", names=True)
    return np.atleast_1d(found)


def balls(centres, radius):
    sites = np.stack([X, Y, Z], axis=-1)
    apart = [(sites - centre + SIDE / 2) % SIDE - SIDE / 2 for centre in centres]
    return radius - np.linalg.norm(apart, axis=-1).min(axis=0)


CORNERS = 20 * np.array(list(np.ndindex(2, 2, 2))) + 0.3
GYROID = (
    np.sin(K * X) * np.cos(K * Y) + np.sin(K * Y) * np.cos(K * Z) + np.sin(K * Z) * np.cos(K * X)
)


@pytest.mark.parametrize(
    "depth, words, expected",
    [
        (
            balls(CORNERS, 7.2),
            ["Drops of red in blue", "in 8 of them", "large enough"],
            {"red_domains": 8, "euler_characteristic": 8, "red_spans": 0, "tortuosity_red": np.inf},
        ),
        (-balls(CORNERS[:1], 12), ["One drop of blue"], {"euler_characteristic": 1}),
        (
            9 * np.sin(2 * K * Y),
            ["Layers.", "The box shapes it"],
            {"red_domains": 2, "length_y": 10, "length_x": np.inf, "tortuosity_blue": 1.5},
        ),
        (6 * np.sin(K * (X + Y + Z) + 0.1), ["Layers."], {"red_spans": 2, "red_domains": 1}),
        (
            9 - np.hypot(X - 20, Y - 20),
            ["Threads", "red spans 1 axis and blue 3 axes"],
            {"red_spans": 1, "tortuosity_red": 3},
        ),
        (5 * GYROID, ["bicontinuous", "too small"], {"euler_characteristic": -4, "blue_spans": 3}),
        (0.01 * GYROID, ["have not parted"], {}),
        (9 + 0 * X, ["fills the box"], {"area": 0, "tortuosity_red": 1, "blue_domains": 0}),
    ],
    ids=range(8),
)
def test_each_structure_gets_its_name_and_figures(kolloid, depth, words, expected):
    write(kolloid, 0, {"fluid/phase": np.tanh(0.6 * depth)})
    said = kolloid("analyse", "out").stdout
    page = (kolloid.folder / "out/report.html").read_text(encoding="utf-8")
    assert all(word in said and word in page.split("<h2>")[0] for word in words), said
    row = table(kolloid, "morphology")[0]
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-3)


def test_walls_and_geometry_bound_the_domains(kolloid):
    solid = (X > 20) & (X < 25)
    write(kolloid, 0, {"fluid/phase": np.tanh(0.6 * (Z - 10)) * ~solid, "fluid/solid": 1 * solid})
    case = {"domain": {"boundaries": {"x": "wall", "z": "wall"}}}
    (kolloid.folder / "out/case.yaml").write_text(yaml.safe_dump(case))
    kolloid("analyse", "out")
    row = table(kolloid, "morphology")[0]
    assert (row["area"], row["red_domains"], row["red_spans"]) == (35 * 40, 2, 1)
    assert row["mean_curvature"] == 0


@pytest.mark.parametrize("power, words", [(0, "has stopped"), (0.1, "slowly"), (0.7, "is still")])
def test_the_verdict_on_coarsening(kolloid, power, words):
    write(kolloid, 900, {"fluid/phase": np.tanh(3 * GYROID)})
    rows = "".join(f"{step},{5000 / step**power}\n" for step in range(100, 1000, 100))
    (kolloid.folder / "out/stats.csv").write_text("step,interface_area\n" + rows)
    said = kolloid("analyse", "out").stdout
    assert words in said and "-0.0" not in said


def test_snapshots_are_measured_once_on_any_threads_and_a_users_table_is_kept(kolloid):
    def tables():
        return {path.name: path.read_bytes() for path in (kolloid.folder / "out").glob("*.csv")}

    wide = np.tile(np.tanh(3 * GYROID), (2, 2, 2))
    write(kolloid, 0, {"fluid/phase": wide})
    assert "to measure: 1" in kolloid("analyse", "out").stdout
    write(kolloid, 5, {"fluid/phase": -wide})
    assert "to measure: 1" in kolloid("analyse", "out").stdout
    first = tables()
    assert "to measure: 0" in kolloid("analyse", "out").stdout and tables() == first
    cache = kolloid.folder / "out/.kolloid.analysis"
    cache.write_bytes(cache.read_bytes().replace(b"3", b"4"))
    assert "to measure: 2" in kolloid("analyse", "out", threads=2).stdout and tables() == first
    write(kolloid, 5, {"fluid/phase": np.ones((4, 4, 4))})
    kolloid("analyse", "out")
    assert table(kolloid, "morphology")["area"][1] == 0

    (kolloid.folder / "out/drops.csv").write_text("mine")
    assert "drops.csv" in kolloid("analyse", "out", status=2).stderr
    assert tables()["drops.csv"] == b"mine"


@pytest.mark.parametrize("faces", ["periodic", "wall"])
def test_an_ideal_gas_of_aligned_discs_in_flight(kolloid, faces):
    start = np.random.default_rng(1).random((3000, 3)) * SIDE
    for step in (0, 10, 20, 30, 35):
        image, position = np.divmod(start + step * np.array([2, 0, 1]), SIDE)
        datasets = {"position": position, "image": image.astype(np.int32), "radius": [2] * 3000}
        datasets |= {"semi_axes": [[3, 1, 3]] * 3000, "orientation": [[1, 1, 0, 0]] * 3000}
        fluid = {"fluid/velocity": np.zeros((SIDE, SIDE, SIDE, 3))}
        write(kolloid, step, fluid | {f"particles/{name}": v for name, v in datasets.items()})
    case = {"domain": {"boundaries": {"y": faces}}}
    (kolloid.folder / "out/case.yaml").write_text(yaml.safe_dump(case))
    assert "One fluid" in kolloid("analyse", "out").stdout
    pairs = table(kolloid, "pair_distribution")
    assert pairs["g"][pairs["r"] > 8] == pytest.approx(1, abs=0.05)  # 10⁴ pairs a shell
    moves = table(kolloid, "displacements")
    assert moves["lag"].tolist() == [10, 20, 30]
    assert moves["msd"] == pytest.approx(5 * moves["lag"] ** 2)
    assert list(table(kolloid, "nematic_order")[0]) == pytest.approx([0, 1, 0, 0, 1], abs=1e-9)


def test_moduli_of_a_drifting_stress(kolloid):
    steps, omega = np.arange(0, 3700, 35), 2 * np.pi / 600
    strain, rate = 0.02 * np.sin(omega * steps), 0.02 * omega * np.cos(omega * steps)
    stress = 0.003 * strain + 0.001 / omega * rate + 1e-7 * steps
    out = kolloid.folder / "out"
    out.mkdir()
    columns, header = (
        np.transpose([steps, rate, strain, stress]),
        "step,shear_rate,strain,shear_stress",
    )
    np.savetxt(out / "stats.csv", columns, delimiter=",", header=header, comments="")
    wave = {"key": "domain.boundaries.y.velocity", "period": 600}
    (out / "case.yaml").write_text(yaml.safe_dump({"schedules": [wave]}))
    kolloid("analyse", out)
    row = table(kolloid, "rheology")[0]
    # The rows fall differently in each cycle, so the drift is found to 3 %.
    found = (row["storage_modulus"], row["loss_modulus"], row["strain_amplitude"])
    assert found == pytest.approx((0.003, 0.001, 0.02), rel=0.01)
    assert 0 < row["storage_error"] < 3e-5
    assert "Stress against strain" in (out / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("faces", ["lees_edwards", "wall"])
def test_a_plain_fluid_has_its_viscosity_and_no_elasticity(kolloid, faces):
    moving = {"type": faces, "velocity": [0.01, 0, 0]}
    case = {
        "domain": {
            "size": [4, 4, 12],
            "boundaries": {"z": {"low": "wall", "high": moving} if faces == "wall" else moving},
        },
        "fluid": {"model": "single", "viscosity": 0.3, "density": 2, "collision": "trt"},
        "run": {"steps": 2000},
        "output": {"stress": True, "stats_every": 25},
    }
    assert "viscosity is 0.6 " in kolloid("analyse", kolloid.run(case).out).stdout
    case["schedules"] = [
        {"key": "domain.boundaries.z.high.velocity", "amplitude": [0.01, 0, 0], "period": 500}
    ]
    kolloid("analyse", kolloid.run(case, "--overwrite").out)
    row = table(kolloid, "rheology")[0]
    assert row["loss_modulus"] == pytest.approx(0.6 * 2 * np.pi / 500, rel=0.01)
    assert abs(row["storage_modulus"]) < 0.02 * row["loss_modulus"]  # a step's lag is 0.013
