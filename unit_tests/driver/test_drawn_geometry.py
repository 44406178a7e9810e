"""Solids from shapes, surfaces and snapshots, and a phase from a scan."""

import itertools

import numpy as np
import pytest
from cases import bijel, changed
from runs import assert_same_bits, datasets, error_of, snapshot
from scipy.spatial import ConvexHull

SIZE = [20, 16, 12]
Z, Y, X = np.indices(SIZE[::-1]) + 0.5


def case_with(geometry):
    return {
        "domain": {"size": SIZE, "geometry": geometry},
        "fluid": {"model": "single", "body_force": [1e-5, 0, 0]},
        "run": {"steps": 0},
        "output": {"snapshot_every": 10, "checkpoint_every": 10},
    }


def solid_of(kolloid, geometry, **options):
    out = kolloid.run(case_with(geometry), "--overwrite", **options).out
    return datasets(snapshot(out, 0))["fluid/solid"] > 0


def test_shapes_are_painted_in_order_and_across_periodic_faces(kolloid):
    shapes = [
        {"type": "box", "min": [0, 2, 3], "max": [20, 9, 11], "fill": "open"},
        {"type": "cylinder", "axis": "y", "centre": [6, 0, 6], "radius": 3.2, "fill": "open"},
        {"type": "sphere", "centre": [19, 5, 6], "radius": 2.9},
    ]
    channel = (Y > 2) & (Y < 9) & (Z > 3) & (Z < 11) | (np.hypot(X - 6, Z - 6) < 3.2)
    ball = ((X - 9) % 20 - 10) ** 2 + (Y - 5) ** 2 + (Z - 6) ** 2 < 2.9**2
    found = solid_of(kolloid, {"fill": "solid", "shapes": shapes}, ranks=2)
    assert np.array_equal(found, ~channel | ball)


def mirrored_and_drilled(folder):
    labels = np.random.default_rng(1).choice(np.uint8([0, 0, 1, 7]), (12, 16, 10))
    np.save(folder / "rock.npy", labels)
    shapes = [
        {"type": "box", "min": [0, 0, 0], "max": [7, 8, 12], "fill": "open"},
        {"type": "box", "min": [2, 10, 0], "max": [5, 13, 12]},
    ]
    solid = np.concatenate([labels, labels[..., ::-1]], axis=2) == 7
    solid[:, :8, :7], solid[:, 10:13, 2:5] = False, True
    return {"file": "rock.npy", "solid": [7], "mirror": ["x"], "shapes": shapes}, solid


def test_shapes_go_over_a_scan_after_its_mirror(kolloid):
    geometry, solid = mirrored_and_drilled(kolloid.folder)
    assert np.array_equal(solid_of(kolloid, geometry), solid)


def hull(points):
    """Its triangles, each facing outward."""
    points = np.array(points, dtype=float)
    found = ConvexHull(points)
    triangles = points[found.simplices]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    inward = np.sum(normals * found.equations[:, :3], axis=1) < 0
    triangles[inward] = triangles[inward, ::-1]
    return triangles


def box(low, high):
    return hull(list(itertools.product(*zip(low, high))))


def as_text(triangles):
    facets = "".join(
        " facet normal 0 0 0\n  outer loop\n"
        + "".join(f"   vertex {x:e} {y:e} {z:e}\n" for x, y, z in corners)
        + "  endloop\n endfacet\n"
        for corners in triangles
    )
    return f"solid chip\n{facets}endsolid chip\n".encode()


def as_binary(triangles):
    records = np.zeros(
        len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("word", "<u2")]
    )
    records["corners"] = triangles
    return (
        b"solid, as some programs start it".ljust(80)
        + np.uint32(len(records)).tobytes()
        + records.tobytes()
    )


def surface(kolloid, content, **keys):
    (kolloid.folder / "chip.STL").write_bytes(content)
    return {"file": "chip.STL", **keys}


@pytest.mark.parametrize("write", [as_text, as_binary])
def test_rows_through_edges_and_corners_of_a_surface_leak_nowhere(kolloid, write):
    tips = [10.5, 8.5, 5.5] + np.concatenate([np.diag([6.3, 6, 5]), -np.diag([6.3, 6, 5])])
    level = np.abs(X - 10.5) / 6.3 + np.abs(Y - 8.5) / 6 + np.abs(Z - 5.5) / 5
    geometry = surface(kolloid, write(10 * hull(tips) - [30, 0, 0]), scale=0.1, shift=[3, 0, 0])
    clear = np.abs(level - 1) > 1e-6
    assert np.array_equal(solid_of(kolloid, geometry, ranks=2)[clear], (level < 1)[clear])


def test_bodies_of_a_surface_may_overlap_be_hollow_or_be_the_channel(kolloid):
    parts = [
        box([-5, 2, 2], [12, 12, 10]),
        box([8, 1, 1], [15, 5, 5]),
        box([3, 6, 4], [6, 9, 7])[:, ::-1],
    ]
    inside = (X < 12) & (abs(Y - 7) < 5) & (abs(Z - 6) < 4) | (abs(X - 11.5) < 3.5) & (
        abs(Y - 3) < 2
    ) & (abs(Z - 3) < 2)
    inside[4:7, 6:9, 3:6] = False
    geometry = surface(kolloid, as_binary(np.concatenate(parts)))
    assert np.array_equal(solid_of(kolloid, geometry), inside)
    assert np.array_equal(solid_of(kolloid, geometry | {"fill": "solid"}), ~inside)


def test_triangles_may_face_either_way(kolloid):
    triangles = box([3, 2, 2], [12, 12, 10])
    triangles[::3] = triangles[::3, ::-1]
    assert solid_of(kolloid, surface(kolloid, as_text(triangles))).sum() == 9 * 10 * 8


CUBE = box([3, 2, 2], [12, 12, 10])


@pytest.mark.parametrize(
    "content, keys, words",
    [
        (as_text(CUBE[1:]), {}, "is not closed: it has a hole near ("),
        (as_text(CUBE)[:-60], {}, "chip.STL:"),
        (as_binary(CUBE)[:-7], {}, "is cut short: 12 triangles need 684 bytes"),
        (as_binary(CUBE * [1, np.nan, 1]), {}, "not finite"),
        (as_text(CUBE), {"scale": 1000}, "set `scale`"),
        (as_text(CUBE / 1000), {}, "set `scale`"),
        (as_text(CUBE), {"solid": [255]}, "domain.geometry.solid: has no effect"),
    ],
    ids=["hole", "cut_text", "cut_binary", "nan", "large", "small", "labels"],
)
def test_a_bad_surface_is_refused(kolloid, content, keys, words):
    assert words in error_of(kolloid.run(case_with(surface(kolloid, content, **keys)), status=2))


@pytest.mark.parametrize(
    "geometry, words",
    [
        ({"fill": "solid"}, "or else give just `shapes`"),
        (
            {"fill": "solid", "shapes": [{"type": "sphere", "centre": [5, 5, 5], "radius": 3}]},
            "`fill: open`",
        ),
        ({"shapes": [{"type": "drops"}]}, "domain.geometry.shapes.0.type"),
        (
            {"mirror": ["x"], "shapes": [{"type": "box", "min": [0, 0, 0], "max": [5, 5, 5]}]},
            "without `file`",
        ),
        ({"file": "rock.npy", "solid": ["blue"]}, "the file is a scan"),
        ({"file": "rock.npy", "solid": [1], "scale": 2}, "only with an STL file"),
        ({"file": "rock.npy"}, "domain.geometry.solid"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(kolloid, geometry, words):
    np.save(kolloid.folder / "rock.npy", np.uint8(X > 10))
    assert words in error_of(kolloid.run(case_with(geometry), status=2))


@pytest.mark.parametrize("parts", [["blue", "particles"], ["red"]])
def test_a_snapshot_becomes_a_solid(kolloid, parts):
    source = snapshot(kolloid.run(bijel(SIZE, steps=60), output="bijel").out, 60)
    fields = datasets(source)
    red = (fields["fluid/phase"] > 0) & (fields["fluid/solid"] == 0)
    geometry = {"file": str(source), "solid": parts}
    assert np.array_equal(solid_of(kolloid, geometry), red if parts == ["red"] else ~red)
    again = kolloid.run(kolloid.folder / "out/case.yaml", output="again").out
    assert_same_bits(snapshot(again, 0), snapshot(kolloid.folder / "out", 0))
    refused = kolloid.run(case_with(geometry | {"solid": [1]}), output="labels", status=2)
    assert "such as [blue, particles]" in error_of(refused)


@pytest.mark.parametrize("kind", ["shapes", "scan", "surface"])
def test_a_checkpoint_holds_each_kind_of_geometry(kolloid, python, kind):
    geometry = mirrored_and_drilled(kolloid.folder)[0]
    if kind == "shapes":
        geometry = {"fill": "solid", "shapes": geometry["shapes"]}
    if kind == "surface":
        geometry = surface(kolloid, as_text(CUBE), fill="solid", shapes=geometry["shapes"])
    solid = solid_of(kolloid, geometry)
    for name in ("rock.npy", "chip.STL"):
        (kolloid.folder / name).unlink(missing_ok=True)
    python("-c", "import kolloid; s = kolloid.Simulation.load('out'); s.write_snapshot('loaded')")
    assert np.array_equal(
        datasets(snapshot(kolloid.folder / "loaded", 0))["fluid/solid"] > 0, solid
    )


def scanned(initial):
    case = changed(case_with(None), {"fluid": {"model": "colour_gradient", "initial": initial}})
    del case["domain"]["geometry"]
    return changed(case, {"precision": "double"})


def test_a_scan_gets_the_equilibrium_profile_on_any_ranks(kolloid):
    np.save(kolloid.folder / "grey.npy", np.where((X < 4) | (X > 15), 200.5, 30).astype("f4"))
    case = scanned({"file": "grey.npy", "red": {"above": 128}})
    out = kolloid.run(case).out
    depth = 4.5 - np.abs((X + 10.5) % 20 - 10)
    np.testing.assert_allclose(
        datasets(snapshot(out, 0))["fluid/phase"], np.tanh(0.8046 * 0.7 * depth), atol=1e-7
    )

    np.save(kolloid.folder / "grey.npy", np.uint8(np.hypot(X - 3, Y - 7) + Z / 3 < 6))
    case = scanned({"file": "grey.npy", "red": [1]})
    whole = kolloid.run(case, output="whole").out
    assert_same_bits(
        snapshot(whole, 0), snapshot(kolloid.run_on_grid(case, [2, 1, 2], output="cut").out, 0)
    )
    kolloid.run(case, "--from", whole, "--set", "fluid.beta=0.9", output="sharper")
    kolloid.run(scanned({}), "--from", whole, output="without")


def test_one_scan_gives_both_the_solid_and_the_phase(kolloid):
    labels = np.uint8(np.digitize(X, [4, 12]))[..., :16]
    np.save(kolloid.folder / "three.npy", labels)
    crop = {"min": [2, 0, 0], "max": [12, 16, 12]}
    geometry = {"file": "three.npy", "solid": [0], "crop": crop, "mirror": ["x"]}
    labels[:, :8, 4:] = 2
    np.save(kolloid.folder / "three.npy", labels)
    case = changed(scanned({"file": "three.npy", "red": [2]}), {"domain.geometry": geometry})
    fields = datasets(snapshot(kolloid.run(case).out, 0))
    fluid = fields["fluid/solid"] == 0
    assert np.array_equal(fluid, np.abs(X - 10) < 8)
    assert np.array_equal((fields["fluid/phase"] > 0)[fluid], (Y < 8)[fluid])


@pytest.mark.parametrize(
    "initial, words",
    [
        ({"file": "grey.npy"}, "fluid.initial.file: a scan needs `red`"),
        ({"file": "grey.npy", "red": {"above": 3, "below": 2}}, "fluid.initial.red: no value"),
        ({"file": "small.npy", "red": [1]}, "fluid.initial.file: "),
        ({"red": [1]}, "only with `file`"),
    ],
)
def test_a_bad_scan_of_the_phase_is_refused_by_its_own_key(kolloid, initial, words):
    np.save(kolloid.folder / "grey.npy", np.uint8(X))
    np.save(kolloid.folder / "small.npy", np.uint8(X[1:]))
    assert words in error_of(kolloid.run(scanned(initial), status=2))
