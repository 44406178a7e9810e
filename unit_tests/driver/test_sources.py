"""Where particles start, how large they are, and how they come in through an inlet."""

import numpy as np
import pytest
from cases import changed, fed
from runs import datasets, error_of, snapshot
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

CENTRE, RADIUS = np.array([30, 31, 29]), 20


def on_a_drop(*groups):
    drop = {"type": "sphere", "centre": CENTRE.tolist(), "radius": RADIUS}
    return {
        "domain": {"size": [60, 62, 58]},
        "fluid": {"model": "colour_gradient", "initial": {"shapes": [drop]}},
        "particles": list(groups),
        "interactions": {"contact": {"gap": 0.4}},
        "run": {"steps": 0},
        "output": {"snapshot_every": 1},
    }


def placed(kolloid, case):
    found = datasets(snapshot(kolloid.run(case).out, 0))
    assert kolloid.stats()["min_gap"][0] > 0.39
    found = {name.removeprefix("particles/"): values for name, values in found.items()}
    return found | {"distance": np.linalg.norm(found["position"] - CENTRE, axis=1)}


def test_each_group_starts_in_its_own_fluid(kolloid):
    groups = [{"radius": 3, "place": fluid, "volume_fraction": 0.2} for fluid in ("red", "blue")]
    found = placed(kolloid, on_a_drop(*groups))
    inside = found["group"] == 0
    assert (
        found["distance"][inside].max() < RADIUS - 3 < RADIUS + 3 < found["distance"][~inside].min()
    )
    red = (RADIUS / 3) ** 3
    # The diffuse interface adds 2 % to the red volume.
    assert np.sum(inside) == pytest.approx(0.2 * red, rel=0.03)
    assert np.sum(~inside) == pytest.approx(0.2 * (60 * 62 * 58 / (36 * np.pi) - red), rel=0.01)


@pytest.mark.parametrize("angle, coverage", [(90, 0.68), (120, 0.6), (60, 0.4)])
def test_spheres_cover_an_interface_at_their_contact_angle(kolloid, angle, coverage):
    group = {"radius": 3, "place": "interface", "coverage": coverage, "contact_angle": angle}
    found = placed(kolloid, on_a_drop(group))
    assert len(found["id"]) == pytest.approx(coverage * 4 * RADIUS**2 / 9, abs=1)
    np.testing.assert_allclose(found["distance"], RADIUS - 3 * np.cos(np.radians(angle)), atol=0.05)


def test_caps_face_their_fluid_and_discs_lie_flat(kolloid):
    on = {"place": "interface", "coverage": 0.2}
    janus, discs = {"radius": 3, "janus": {"cap": 50, "rest": 130}}, {"semi_axes": [4, 2, 4]}
    found = placed(kolloid, on_a_drop(janus | on, discs | on))
    outward = (found["position"] - CENTRE) / found["distance"][:, None]
    turns = Rotation.from_quat(np.roll(found["orientation"], -1, axis=1))
    capped = found["group"] == 0
    assert np.sum(turns.apply([1, 0, 0]) * outward, axis=1)[capped].max() < -0.99
    assert np.abs(np.sum(turns.apply([0, 1, 0]) * outward, axis=1))[~capped].min() > 0.99
    assert np.sum(~capped) == pytest.approx(0.2 * 4 * RADIUS**2 / 16, abs=1)


def test_a_region_holds_the_centres_and_sizes_have_their_spread(kolloid):
    region = {"min": [10, -5, 0], "max": [40, 99, 58]}
    group = {"radius": 2.5, "spread": 0.2, "volume_fraction": 0.35, "region": region}
    found = placed(kolloid, on_a_drop(group))
    x, radii = found["position"][:, 0], found["radius"]
    assert 10 <= x.min() < 11 and 39 < x.max() <= 40
    # Some 500 sizes, from an even sequence.
    assert radii.mean() == pytest.approx(2.5, rel=0.003)
    assert radii.std() / radii.mean() == pytest.approx(0.2, rel=0.02)
    assert np.sum(4 / 3 * np.pi * radii**3) == pytest.approx(0.35 * 30 * 62 * 58, rel=0.01)
    np.testing.assert_allclose(found["mass"], 4 / 3 * np.pi * radii**3)


SPHERES = {"radius": 3, "volume_fraction": 0.1}
FEED = {"feed": {"face": "x.low", "volume_fraction": 0.1}}


@pytest.mark.parametrize(
    "case, words",
    [
        (on_a_drop({"radius": 3, "coverage": 0.5}), "only with `place: interface`"),
        (
            on_a_drop({"radius": 3, "coverage": 0.85, "place": "interface", "contact_angle": 30}),
            "no room for",
        ),
        (on_a_drop({"radius": 21, "count": 1, "place": "red"}), "no room for one"),
        (on_a_drop({"radius": 3, "list": [[5, 5, 5]], "place": "red"}), "only for random"),
        (on_a_drop({"radius": 3, "list": [[5, 5, 5]], "spread": 0.1}), "no effect on listed"),
        (on_a_drop(SPHERES | {"spread": 0.45}), "the least is 1"),
        (
            on_a_drop(SPHERES | {"region": {"min": [70, 0, 0], "max": [80, 9, 9]}}),
            "outside the box",
        ),
        (
            changed(on_a_drop(SPHERES | {"place": "red"}), {"fluid.initial.fill": "random"}),
            "start apart",
        ),
        (on_a_drop(SPHERES | FEED), "x.low must be a velocity face"),
        (changed(fed(), {"particles.0.feed.face": "x.high"}), "no fluid flows in through x.high"),
        (
            changed(
                fed(),
                {
                    "domain.geometry.shapes.1.min": [11, 8, 0],
                    "domain.geometry.shapes.0.min": [0, 8, 0],
                    "domain.geometry.shapes.0.max": [8, 18, 12],
                },
            ),
            "has no opening",
        ),
    ],
)
def test_check_and_run_refuse_alike(kolloid, case, words):
    result = kolloid.run(case, status=2)
    assert words in error_of(result) and not result.out.exists()
    assert words in error_of(kolloid("check", kolloid.folder / "input.yaml", status=2))


def plug_flow(fraction, steps):
    inlet = {"type": "velocity", "velocity": [0.05, 0, 0]}
    return {
        "domain": {"size": [24, 16, 16], "boundaries": {"x": {"low": inlet, "high": "pressure"}}},
        "fluid": {"model": "single", "initial": {"velocity": [0.05, 0, 0]}},
        "particles": [
            {"radius": 2.5, "count": 2, "feed": {"face": "x.low", "volume_fraction": fraction}}
        ],
        "run": {"steps": steps},
        "output": {"particles_every": 10, "stats_every": 10, "checkpoint_every": 10**6},
    }


def test_ids_go_on_counting_through_stages_and_newcomers_are_clear(kolloid):
    first = plug_flow(0.1, 700)
    del first["particles"][0]["feed"]
    kolloid.run(first, output="empty")
    assert kolloid.stats("empty")["particles"][-1] == 0
    kolloid.run(plug_flow(0.1, 1500), "--from", "empty", output="thin")
    kolloid.run(plug_flow(0.2, 2000), "--from", "thin", output="dense")
    seen = 2
    for step in range(710, 2001, 10):
        found = datasets(
            kolloid.folder / ("thin" if step <= 1500 else "dense") / f"particles_{step:08}.h5"
        )
        new = found["particles/id"] >= seen
        assert found["particles/id"][new].tolist() == list(range(seen, seen + np.sum(new)))
        seen += np.sum(new)
        np.testing.assert_allclose(found["particles/velocity"][new, 0], 0.05, rtol=0.05)
        assert pdist(found["particles/position"]).min(initial=9) > 5.5
    volume = 0.05 * 16 * 16 * (0.1 * 800 + 0.2 * 500)
    assert kolloid.stats("dense")["particles_fed"][-1] == seen - 2
    assert seen - 2 == pytest.approx(volume / (4 / 3 * np.pi * 2.5**3), abs=1)


def test_a_feed_that_falls_behind_says_so(kolloid):
    case = changed(
        plug_flow(0.35, 500), {"interactions.contact.gap": 3, "output.particles_every": 0}
    )
    assert "find no room at their inlet" in kolloid.run(case).stderr
    assert kolloid.stats()["particles_waiting"][-1] > 4
