"""`analyse` and `check` outside a periodic bijel: channels, voxels, scans and flow curves."""

import numpy as np
import pytest
import yaml
from PIL import Image
from scipy import ndimage, sparse
from scipy.sparse.linalg import cg
from test_analysis import GYROID, SIDE, X, Y, Z, balls, table, write


def analyse(kolloid, case):
    (kolloid.folder / "out/case.yaml").write_text(yaml.safe_dump(case))
    return kolloid("analyse", "out").stdout


def faces(**types):
    ends = {
        axis: {"low": {"type": low}, "high": {"type": high}} for axis, (low, high) in types.items()
    }
    return {"domain": {"boundaries": ends}}


WALLS = ("wall", "wall")


def test_a_plug_is_a_drop_and_a_layer_is_none(kolloid):
    z, y, x = np.indices((14, 20, 64)) + 0.5
    write(kolloid, 0, {"fluid/phase": np.tanh(10 - abs(x - 30))})
    assert "One drop of red" in analyse(kolloid, faces(x=WALLS, y=WALLS, z=WALLS))
    assert table(kolloid, "drop_list")["volume"].tolist() == [20 * 20 * 14]
    diameter = np.cbrt(6 / np.pi * 20 * 20 * 14)
    assert table(kolloid, "morphology")["sauter_diameter"] == pytest.approx([diameter])
    write(kolloid, 0, {"fluid/phase": np.tanh(7 - z + 0 * y)})
    assert "Layers." in kolloid("analyse", "out").stdout


def test_a_disc_has_its_own_radius_and_a_bar(kolloid):
    write(kolloid, 0, {"fluid/phase": np.tanh(15.2 - np.hypot(X - 20, Y - 20))[:2]})
    kolloid("analyse", "out")
    assert table(kolloid, "drop_list")["radius"] == pytest.approx([15.2], abs=0.1)  # whole sites
    sizes = table(kolloid, "drops")
    assert sizes["radius"][sizes["red_drops"] > 0].tolist() == [15.25]
    page = (kolloid.folder / "out/report.html").read_text(encoding="utf-8")
    assert page.split("Drops at the last step</text>")[1].split("</svg>")[0].count("<rect") == 1
    assert "Domain size" not in page


def test_a_chip_has_free_drops_beside_its_feed_stream(kolloid):
    stream = 5 - np.hypot(Y - 20, Z - 20) - np.maximum(X - 10, 0)
    chip = faces(x=("velocity", "pressure"), y=WALLS, z=WALLS)
    write(kolloid, 0, {"fluid/phase": np.tanh(stream)})
    assert "with no free drop" in analyse(kolloid, chip)
    drop = balls([[28, 20, 20]], 6)
    write(kolloid, 100, {"fluid/phase": np.tanh(np.maximum(stream, drop))})
    said = analyse(kolloid, chip)
    assert "Free drops of red" in said and f"mean volume of {(drop > 0).sum()}," in said
    assert "coarsen" not in said and "box is" not in said


def test_the_reynolds_number_of_a_chip_is_that_of_its_channel(kolloid):
    channels = [([0, 30, 0], [200, 50, 1]), ([40, 0, 0], [56, 50, 1])]
    shapes = [{"type": "box", "min": low, "max": high, "fill": "open"} for low, high in channels]
    inlet = {"type": "velocity", "velocity": [0.003, 0, 0]}
    boundaries = {"x": {"low": inlet, "high": "pressure"}, "y": "wall"}
    domain = {
        "size": [200, 50, 1],
        "boundaries": boundaries,
        "geometry": {"fill": "solid", "shapes": shapes},
    }
    case = {"domain": domain, "fluid": {"model": "single", "viscosity": 0.1}, "run": {"steps": 1}}
    assert "Reynolds number      0.6\n" in kolloid("check", kolloid.write_case(case)).stdout


def test_a_cap_on_voxels_has_its_spheres_curvatures(kolloid):
    solid = Z < 10
    phase = np.tanh(0.76 * balls([[20, 20, 20]], 15))
    write(kolloid, 0, {"fluid/phase": phase * ~solid, "fluid/solid": 1 * solid})
    kolloid("analyse", "out")
    row = table(kolloid, "morphology")[0]
    found = [row["mean_curvature"], row["gaussian_curvature"]]
    assert found == pytest.approx([1 / 15, 1 / 15**2], rel=0.005)
    # No edge between two sites crosses the last half site, which is 2 % of the area.
    assert row["area"] == pytest.approx(2 * np.pi * 15 * 25, rel=0.02)


def test_a_segmented_image_has_the_shape_of_the_smooth_one(kolloid):
    depth = 4 * (GYROID - 0.4)
    write(kolloid, 0, {"fluid/phase": np.tanh(0.6 * depth)})
    write(kolloid, 1, {"fluid/phase": np.sign(depth)})
    analyse(kolloid, faces(x=WALLS, y=WALLS, z=WALLS))
    smooth, sharp = table(kolloid, "morphology")
    assert sharp["euler_characteristic"] == smooth["euler_characteristic"]
    assert sharp["area"] == pytest.approx(smooth["area"], rel=0.02)
    for name in ("mean_curvature", "gaussian_curvature"):
        # The blur bends the surface where it meets a face.
        assert sharp[name] == pytest.approx(smooth[name], rel=0.15)


def exact_tortuosity(conducts, axis):
    """Of a periodic network of unit conductors between the sites, by SciPy's solver."""
    number = np.cumsum(conducts).reshape(conducts.shape) - 1
    ends, drops = [], []
    for along in range(3):
        joined = conducts & np.roll(conducts, -1, along)
        ends.append([number[joined], np.roll(number, -1, along)[joined]])
        drops.append(np.full(joined.sum(), float(along == axis)))
    ends, drops = np.concatenate(ends, axis=1), np.concatenate(drops)
    rows = np.tile(np.arange(len(drops)), 2)
    gradient = sparse.csr_matrix(
        (np.repeat([-1.0, 1.0], len(drops)), (rows, ends.ravel())), (len(drops), conducts.sum())
    )
    potential, status = cg(gradient.T @ gradient, -gradient.T @ drops, atol=0)
    assert status == 0
    return conducts.sum() / ((gradient @ potential + drops) ** 2).sum()


def test_particles_are_obstacles_for_the_tortuosity_along_each_axis(kolloid):
    random = np.random.default_rng(2)
    depth = ndimage.gaussian_filter(random.normal(size=[SIDE] * 3), (2, 2, 3), mode="wrap")
    particles = balls(random.random((60, 3)) * SIDE, 4.5) > 0
    write(
        kolloid, 0, {"fluid/phase": np.tanh(depth / depth.std() * 2), "fluid/solid": 2 * particles}
    )
    kolloid("analyse", "out")
    row = table(kolloid, "morphology")[0]
    for axis, name in enumerate("zyx"):
        exact = exact_tortuosity((depth > 0) & ~particles, axis)
        assert row[f"tortuosity_red_{name}"] == pytest.approx(exact, rel=1e-3)
    assert row["tortuosity_red"] < row["tortuosity_red_y"]


def write_stats(kolloid, **columns):
    (kolloid.folder / "out").mkdir(exist_ok=True)
    values = np.transpose(np.broadcast_arrays(*columns.values()))
    np.savetxt(
        kolloid.folder / "out/stats.csv",
        values,
        delimiter=",",
        header=",".join(columns),
        comments="",
    )


def write_shear(kolloid, steps, rate, stress, **more):
    strain = np.cumsum(rate * np.diff(steps, prepend=0))
    write_stats(
        kolloid,
        step=steps,
        shear_rate=rate,
        strain=strain,
        shear_stress=stress,
        particles=9,
        **more,
    )


STEPS = np.arange(0, 30000, 100)
PLANES = faces(z=("lees_edwards", "lees_edwards"))


def test_a_flow_curve_has_a_row_for_each_rate(kolloid):
    rate = np.select([STEPS < 3000, STEPS < 18000, STEPS < 26000], [0, 1e-4, -3e-4], 1e-3)
    stress = rate * (0.5 + 1000 * abs(rate))
    normal = {"stress_xx": 5 * rate**2, "stress_yy": 3 * rate**2, "stress_zz": 2 * rate**2}
    write_shear(kolloid, STEPS, rate, stress, stress_xy=0, stress_xz=stress, **normal)
    said = analyse(kolloid, PLANES)
    rows = table(kolloid, "rheology")
    assert rows["viscosity"] == pytest.approx([0.6, 0.8, 1.5])
    assert rows["n1"] / rows["shear_rate"] ** 2 == pytest.approx([3] * 3)
    assert rows["n2"] / rows["shear_rate"] ** 2 == pytest.approx([-1] * 3)
    assert said.count("Its dynamic viscosity is") == 3 and "N₁" in said


def test_each_wave_that_joins_in_opens_a_row(kolloid):
    omega = 2 * np.pi / 3000
    amplitude = np.where(STEPS < 15000, 0.01, 0.03)
    strain = amplitude * np.sin(omega * STEPS)
    rate = amplitude * omega * np.cos(omega * STEPS)
    stress = (0.04 - amplitude) * strain + 0.002 / omega * rate
    write_stats(kolloid, step=STEPS, shear_rate=rate, strain=strain, shear_stress=stress)
    waves = [
        {"key": "domain.boundaries.z.velocity", "period": 3000, "start": start}
        for start in (15000, 0)
    ]
    analyse(kolloid, PLANES | {"schedules": waves})
    rows = table(kolloid, "rheology")
    assert rows["strain_amplitude"] == pytest.approx([0.01, 0.03])
    assert rows["storage_modulus"] == pytest.approx([0.03, 0.01])


@pytest.mark.parametrize(
    "rate, viscosity, reason",
    [
        (1e-4, -8 + 0 * STEPS, "No fluid has"),
        (1e-4, 1 + STEPS / 1e5, "not steady: it drifts by 19 %"),
        (1e-4, 1 + 3 * np.sin(STEPS / 1500), "not steady"),
        (2e-5, 1 + 0 * STEPS, "The strain is only 0.45"),
    ],
)
def test_a_viscosity_that_would_mislead_is_not_given_as_one(kolloid, rate, viscosity, reason):
    write_shear(kolloid, STEPS, rate, rate * viscosity)
    said = analyse(kolloid, PLANES)
    assert "No viscosity to trust" in said and reason in said and "Its dynamic" not in said


@pytest.mark.parametrize(
    "time, words", [(2000, "is 0.56 square sites"), (15000, "has not settled")]
)
def test_the_verdict_gives_a_permeability_once_it_has_settled(kolloid, time, words):
    write_stats(kolloid, step=STEPS, permeability=0.56 * (1 - np.exp(-STEPS / time)))
    assert f"Its permeability {words}" in kolloid("analyse", "out").stdout


def test_check_says_that_a_noisy_stress_is_not_for_green_and_kubo(kolloid):
    fluid = {"model": "single", "temperature": 1e-4}
    case = kolloid.write_case({"domain": {"size": [8] * 3}, "fluid": fluid, "run": {"steps": 1}})
    assert "Green-Kubo" not in kolloid("check", case).stdout
    assert "Green-Kubo" in kolloid("check", case, "--set", "output.stress=true").stdout


def test_a_preview_draws_no_image_straight_across_sliding_planes(kolloid):
    domain = {"size": [40, 20, 12], "boundaries": {"y": {"type": "lees_edwards", "offset": 20}}}
    case = {"domain": domain, "fluid": {"model": "single"}, "run": {"steps": 0}}
    case |= {"particles": [{"radius": 4, "list": [[10, 19, 6]]}], "output": {"snapshot_every": 1}}
    picture = Image.open(kolloid.run(case).out / "preview_00000000.png").convert("RGB")
    red, _, blue = np.moveaxis(np.array(picture, float), 2, 0)
    lowest = (red > 2 * blue + 50)[-8]
    assert lowest[len(lowest) // 2 :].any() and not lowest[: len(lowest) // 2].any()
