"""The disjoining pressure, packs of drops, and evaporation."""

import numpy as np
import pytest
from cases import changed
from runs import datasets, error_of, snapshot
from scipy import ndimage

FILMS = {"pressure": 0.1, "range": 8}


def pack(size=(96, 96, 1), steps=0, **drops):
    shape = {"type": "drops", "volume_fraction": 0.55, "radius": 10, "spread": 0.15} | drops
    fluid = {"model": "colour_gradient", "surface_tension": 0.05, "beta": 0.95}
    return {
        "domain": {"size": list(size)},
        "fluid": fluid | {"disjoining": dict(FILMS), "initial": {"shapes": [shape]}},
        "run": {"steps": steps},
        "output": {"snapshot_every": 10**6, "stats_every": 500, "checkpoint_every": 10**6},
    }


def drop_volumes(kolloid, out, step, fluid="red"):
    kolloid("analyse", out)
    rows = [line.split(",") for line in (out / "drop_list.csv").read_text().splitlines()]
    return np.array([float(row[2]) for row in rows if row[:2] == [str(step), fluid]])


@pytest.mark.parametrize(
    "size, fraction, count",
    [((96, 96, 1), 0.55, 16), ((2, 90, 99), 0.7, 19), ((60, 64, 62), 0.45, 24)],
)
def test_a_pack_has_its_fraction_its_sizes_and_whole_films(kolloid, size, fraction, count):
    out = kolloid.run(pack(size, volume_fraction=fraction)).out
    assert kolloid.stats()["saturation"][0] == pytest.approx(fraction, abs=1e-3)
    volumes = drop_volumes(kolloid, out, 0)
    assert len(volumes) == count
    radii = volumes ** (1 / 3 if min(size) > 2 else 1 / 2)
    # So few drops, each cut by its neighbours.
    assert radii.std() / radii.mean() == pytest.approx(0.15, abs=0.04)


def test_a_pack_keeps_clear_of_walls_and_solids(kolloid):
    post = {"type": "cylinder", "centre": [40, 40, 0], "radius": 15}
    solids = {"domain.boundaries.x": "wall", "domain.geometry.shapes": [post]}
    out = kolloid.run(changed(pack(volume_fraction=0.45), solids)).out
    fields = datasets(snapshot(out, 0))
    solid, phase = fields["fluid/solid"][0] > 0, fields["fluid/phase"][0]
    assert phase[ndimage.binary_dilation(solid) & ~solid].max() < 0 and phase[:, [0, -1]].max() < 0
    assert kolloid.stats()["saturation"][0] == pytest.approx(0.45, abs=1e-3)


def test_films_keep_drops_apart_and_conserve_momentum(kolloid):
    case = changed(pack(steps=3000), {"precision": "double"})
    out = kolloid.run(case).out
    assert len(drop_volumes(kolloid, out, 3000)) == 16
    assert np.abs([kolloid.stats()[f"momentum_{axis}"] for axis in "xy"]).max() < 1e-10

    del case["fluid"]["disjoining"]
    bare = kolloid.run(case, "--from", out, "--set", "run.steps=9000", output="bare").out
    assert len(drop_volumes(kolloid, bare, 9000)) < 8


@pytest.mark.parametrize("angle", [90, 130])
def test_films_hold_where_they_meet_walls_and_particles(kolloid, angle):
    walls = {"domain.boundaries.z": {"type": "wall", "contact_angle": angle}}
    spheres = {"radius": 3.5, "place": "interface", "count": 12, "contact_angle": angle}
    case = changed(pack((76, 76, 12), 3000, volume_fraction=0.5), walls | {"particles": [spheres]})
    out = kolloid.run(case).out
    fields = datasets(snapshot(out, 3000))
    red = (fields["fluid/phase"] > 0) & (fields["fluid/solid"] == 0)
    # Those whose centres lie in the middle one of 3 x 3 images.
    labels, count = ndimage.label(np.tile(red, (1, 3, 3)))
    centres = np.array(ndimage.center_of_mass(labels > 0, labels, range(1, count + 1)))
    assert np.sum((centres[:, 1:] // 76 == 1).all(axis=1)) == 9


def test_films_can_be_switched_on_later_and_in_the_other_store(kolloid):
    case = pack(steps=20)
    bare = kolloid.run(case, "--set", "fluid.disjoining=null", output="bare").out
    later = ("--from", bare, "--set", "fluid.storage=populations")
    out = kolloid.run(changed(case, {"run.steps": 3000}), *later).out
    assert len(drop_volumes(kolloid, out, 3000)) == 16


def test_blue_drops_do_as_red_ones(kolloid):
    red = pack(steps=300) | {"precision": "double"}
    swapped = {"fluid.initial.shapes.0.fluid": "blue", "fluid.disjoining.drops": "blue"}
    blue = changed(red, swapped | {"fluid.initial.fill": "red"})
    phases = [
        datasets(snapshot(kolloid.run(case, output=name).out, 300))["fluid/phase"]
        for name, case in (("red", red), ("blue", blue))
    ]
    # The lines through a site can tie, and round-off then decides between them.
    np.testing.assert_allclose(phases[0], -phases[1], atol=1e-4)


def pressed_column(planes):
    """A drop that presses on its own images across the faces of y."""
    ends = [{"type": "cylinder", "centre": [x, 20, 0], "radius": 16.5} for x in (30, 54)]
    shapes = [*ends, {"type": "box", "min": [30, 4, 0], "max": [54, 36, 1]}]
    case = changed(pack((84, 40, 1), 6000), {"fluid.initial.shapes": shapes, "output.stress": True})
    return changed(case, {"domain.boundaries.y": planes, "precision": "double"})


def film_across_y(out):
    phase = datasets(snapshot(out, 6000))["fluid/phase"][0]
    return np.sum(1 - phase[:, 40:44]) / 2 / 4


def test_a_film_on_a_sliding_plane_is_as_thick_as_any_other(kolloid):
    plain = kolloid.run(pressed_column("periodic"), output="plain").out
    planes = {"type": "lees_edwards", "offset": 0.5}
    assert film_across_y(kolloid.run(pressed_column(planes)).out) == pytest.approx(
        film_across_y(plain), abs=0.05
    )


def test_the_stress_has_what_the_film_bears(kolloid):
    """At rest the same force passes through every cut, such as that through the drop's middle."""
    out = kolloid.run(pressed_column("periodic")).out
    pressure = (datasets(snapshot(out, 6000))["fluid/density"][0, 19:21].mean(axis=0) - 1) / 3
    through_drop = (2 * 0.05 - pressure.sum()) / 84
    # The film alone bears about 0.001 of the mean.
    assert kolloid.stats()["stress_yy"][-1] == pytest.approx(through_drop, abs=3e-5)


@pytest.mark.parametrize("angle", [60, 90, 120])
def test_a_sphere_still_goes_to_the_interface(kolloid, angle):
    layer = {"type": "box", "min": [0, 0, 0], "max": [24, 24, 14]}
    case = changed(pack((24, 24, 36), 1500), {"fluid.initial.shapes": [layer]})
    case["domain"]["boundaries"] = {"z": "wall"}
    case["fluid"]["surface_tension"] = 0.1
    case["particles"] = [{"radius": 4.5, "contact_angle": angle, "list": [[12.2, 11.9, 19.5]]}]
    heights = [
        datasets(snapshot(kolloid.run(case, *flags, output=name).out, 1500))["particles/position"][
            0, 2
        ]
        for name, flags in (("films", []), ("bare", ["--set", "fluid.disjoining=null"]))
    ]
    assert heights[0] == pytest.approx(heights[1], abs=0.1) and heights[0] < 17.5


@pytest.mark.parametrize(
    "change, words",
    [
        ({"fluid.disjoining.pressure": 0.02}, "fluid.disjoining.pressure: it is too weak"),
        ({"fluid.disjoining.range": 4, "fluid.beta": 0.7}, "fluid.disjoining.range: films break"),
        ({"fluid.initial.shapes.0.volume_fraction": 0.76}, "volume_fraction: it leaves films of"),
    ],
)
def test_check_warns_of_films_that_will_break(kolloid, change, words):
    assert "warning" not in kolloid("check", kolloid.write_case(pack())).stdout
    assert words in kolloid("check", kolloid.write_case(changed(pack(), change))).stdout


@pytest.mark.parametrize(
    "change, words",
    [
        ({"fluid.initial.shapes.0.volume_fraction": 0.95}, "leaves no room for films"),
        ({"fluid.initial.shapes.0.radius": 60}, "no drop of this size fits"),
        ({"fluid.disjoining.pressure": 0.6}, "fluid.disjoining.pressure: is 0.6"),
        ({"fluid.evaporation": {"fluid": "red"}}, "fluid.evaporation.flux"),
        ({"fluid": {"model": "single", "disjoining": FILMS}}, "only with two fluids"),
    ],
)
def test_what_cannot_be_is_refused_before_any_output(kolloid, change, words):
    result = kolloid.run(changed(pack(), change), status=2)
    assert words in error_of(result) and not result.out.exists()


@pytest.mark.parametrize("fluid, density", [("red", 1), ("blue", 1), ("red", 3), ("blue", 3)])
def test_a_layer_loses_the_flux_and_the_mass_stays(kolloid, fluid, density):
    layer = {"type": "box", "min": [0, 0, 20], "max": [3, 2, 60]}
    case = {
        "precision": "double",
        "domain": {"size": [3, 2, 80]},
        "fluid": {"model": "colour_gradient", "density": {"red": density, "blue": 1}},
        "schedules": [
            {"key": "fluid.evaporation.flux", "steps": [599, 600], "values": [2e-4, -1e-4]}
        ],
        "run": {"steps": 1000},
        "output": {"stats_every": 200},
    }
    case["fluid"] |= {"initial": {"shapes": [layer]}, "evaporation": {"fluid": fluid, "flux": 0}}
    kolloid.run(case)
    stats = {name: np.array(column) for name, column in kolloid.stats().items()}
    assert np.ptp(stats["mass"]) < 1e-10
    lost = stats[f"mass_{fluid}"][0] - stats[f"mass_{fluid}"]
    np.testing.assert_allclose(stats["evaporated"], lost, atol=1e-10)
    # Two interfaces of 6 square sites; the closed box is compressed by up to 1 %.
    depths = lost / 12 / (density if fluid == "red" else 1)
    np.testing.assert_allclose(depths, [0, 0.04, 0.08, 0.12, 0.1, 0.08], rtol=0.02, atol=1e-12)
