"""Scans as scanners, ImageJ and NumPy write them, against the mask that NumPy makes of each."""

import struct

import numpy as np
import pytest
from PIL import Image
from runs import assert_same_results, datasets, error_of, snapshot

SHAPE = (12, 10, 13)  # z, y, x
GREY = np.random.default_rng(1).integers(0, 100, SHAPE)
MASK = GREY > 69


def case_of(geometry, shape=SHAPE, steps=0):
    return {
        "domain": {"size": list(shape[::-1]), "geometry": geometry},
        "fluid": {"model": "single", "collision": "trt", "body_force": [1e-6, 0, 0]},
        "run": {"steps": steps},
        "output": {"snapshot_every": 2, "checkpoint_every": 2, "stats_every": 2},
    }


def solid_of(kolloid, geometry, shape=SHAPE):
    out = kolloid.run(case_of(geometry, shape), "--overwrite").out
    return datasets(snapshot(out, 0))["fluid/solid"] == 1


def refusal(kolloid, geometry, shape=SHAPE):
    return error_of(kolloid("check", kolloid.write_case(case_of(geometry, shape)), status=2))


def write_tiff(path, values, description="", paged=True):
    """Uncompressed, in the array's byte order. If not `paged`, only the first slice has a page."""
    order = ">" if values.dtype.byteorder == ">" else "<"
    text = description.encode().ljust(8, b"\0") + b"\0"
    start = 8 + len(text)
    body = text + values.tobytes()
    pages = len(values) if paged else 1
    directories = b""
    for z in range(pages):
        tags = {
            256: values.shape[2],
            257: values.shape[1],
            258: 8 * values.itemsize,
            262: 1,
            270: 8,
            273: start + z * values[0].nbytes,
            279: values[0].nbytes,
            339: "uif".index(values.dtype.kind) + 1,
        }
        directories += struct.pack(order + "H", len(tags))
        for tag, value in tags.items():
            kind, count = (2, len(text)) if tag == 270 else (4, 1)
            directories += struct.pack(order + "HHII", tag, kind, count, value)
        following = 8 + len(body) + len(directories) + 4
        directories += struct.pack(order + "I", following if z + 1 < pages else 0)
    magic = b"MM\0*" if order == ">" else b"II*\0"
    path.write_bytes(magic + struct.pack(order + "I", 8 + len(body)) + body + directories)


TYPES = ["u1", "i1", "<u2", ">u2", "<i2", "<u4", ">i4", "<u8", "<i8", "<f2", ">f4", "<f8"]


@pytest.mark.parametrize("kind", TYPES)
def test_each_type_in_each_format(kolloid, kind):
    shift = 0 if "u" in kind else -80
    scale = {"1": 1, "2": 300}.get(kind[-1], 70000) if "f" not in kind else 0.25
    values = ((GREY + shift) * scale).astype(kind)
    np.save(kolloid.folder / "c.npy", values)
    np.save(kolloid.folder / "fortran.npy", np.asfortranarray(values))
    write_tiff(kolloid.folder / "paged.tif", values)
    write_tiff(kolloid.folder / "large.tif", values, "ImageJ=1.54f\nimages=12\nslices=12\n", False)
    (kolloid.folder / "slices").mkdir()
    for z in range(SHAPE[0]):  # z10 comes after z9
        write_tiff(kolloid.folder / "slices" / f"z{z}.tif", values[z : z + 1])
    (kolloid.folder / "slices" / "notes.txt").write_text("not a slice")
    crop = {"min": [2, 1, 3], "max": [13, 8, 11]}
    for file in ("c.npy", "fortran.npy", "paged.tif", "large.tif", "slices"):
        geometry = {"file": file, "solid": {"above": (69 + shift) * scale}, "crop": crop}
        assert np.array_equal(solid_of(kolloid, geometry, (8, 7, 11)), MASK[3:11, 1:8, 2:]), file


@pytest.mark.parametrize(
    "values, solid",
    [
        (MASK, [1]),
        (65535 * MASK.astype("u2"), [65535]),
        (65535 * (~MASK).astype("u2"), [0]),
        (-MASK.astype("i2"), [-1]),
        (-MASK.astype("i1"), [-1]),
        (MASK.astype("f4"), [1]),
        (np.where(MASK, 1000 + GREY % 2, 1), [1000, 1001]),
        (99 - GREY, {"below": 30}),
        (np.where(GREY < 10, 200, GREY), {"above": 69, "below": 200}),
    ],
)
def test_labels_and_thresholds(kolloid, values, solid):
    np.save(kolloid.folder / "scan.npy", values)
    assert np.array_equal(solid_of(kolloid, {"file": "scan.npy", "solid": solid}), MASK)


def test_a_stack_that_pillow_compresses(kolloid):
    first, *others = (Image.fromarray(plane) for plane in GREY.astype("f4"))
    first.save(
        kolloid.folder / "a.tif", save_all=True, append_images=others, compression="tiff_lzw"
    )
    assert np.array_equal(solid_of(kolloid, {"file": "a.tif", "solid": {"above": 69.5}}), MASK)


def test_imagejs_layout_beyond_four_gigabytes(kolloid):
    path, side, slices = kolloid.folder / "large.tif", 1024, 2100
    write_tiff(path, np.zeros((1, side, side), ">u2"), f"ImageJ=1.54f\nimages={slices}\n")
    start = 8 + len(f"ImageJ=1.54f\nimages={slices}\n") + 1
    with open(path, "r+b") as file:  # sparse
        file.seek(start + 2 * (slices * side * side - 1))
        file.write(b"\1\0")
    crop = {"min": [side - 2, side - 2, slices - 2], "max": [side, side, slices]}
    solid = solid_of(kolloid, {"file": path.name, "solid": [256], "crop": crop}, (2, 2, 2))
    assert solid.ravel().tolist() == [False] * 7 + [True]


def test_crop_mirror_and_buffer_in_that_order_on_any_ranks(kolloid):
    MASK.astype("u1").tofile(kolloid.folder / "scan.raw")
    geometry = {
        "file": "scan.raw",
        "shape": list(SHAPE[::-1]),
        "solid": [0],
        "crop": {"min": [1, 2, 0], "max": [9, 10, 5]},
        "mirror": ["x", "z"],
        "buffer": {"x": 3, "y": 1},
    }
    expected = ~MASK[:5, 2:, 1:9]
    for axis in (0, 2):
        expected = np.concatenate([expected, np.flip(expected, axis)], axis)
    expected = np.pad(expected, [(0, 0), (1, 1), (3, 3)])
    assert np.array_equal(solid_of(kolloid, geometry, expected.shape), expected)

    whole = kolloid.run(case_of(geometry, expected.shape, 4), output="whole").out
    kolloid.run_on_grid(case_of(geometry, expected.shape, 2), [3, 1, 1], output="cut")
    kolloid.run(whole / "case.yaml", "--restart", output="cut", ranks=2)
    assert_same_results(whole, kolloid.folder / "cut")
    other = case_of(geometry | {"mirror": ["x"], "buffer": {"x": 3, "y": 1}}, (5, 10, 22), 6)
    assert "domain." in error_of(kolloid.run(other, "--restart", output="cut", status=2))


def test_each_wide_label_keeps_its_contact_angle(kolloid):
    labels = np.where(MASK, 1 + GREY % 2, 0)
    for name, factor in (("bytes", 1), ("wide", -1000)):
        np.save(
            kolloid.folder / f"{name}.npy", (factor * labels).astype("i2" if factor < 0 else "u1")
        )
        geometry = {"file": f"{name}.npy", "solid": [2 * factor, factor]}
        case = case_of(geometry | {"contact_angles": {factor: 60, 2 * factor: 120}}, steps=2)
        case["fluid"] = {"model": "colour_gradient", "initial": {"fill": "mixed"}}
        kolloid.run(case, output=name)
    one, two = (datasets(snapshot(kolloid.folder / name, 2)) for name in ("bytes", "wide"))
    assert np.array_equal(one["fluid/phase"], two["fluid/phase"])


@pytest.mark.parametrize(
    "description, named",
    [
        ("ImageJ=1.54f\nimages=12\nchannels=2\nslices=6\n", "channels=2"),
        ("ImageJ=1.54f\nimages=12\nslices=4\nframes=3\n", "frames=3"),
        ('<?xml?><OME><Pixels SizeC="3" SizeT="1" SizeZ="4"/></OME>', "channels=3"),
        ('{"shape": [6, 2, 10, 13]}', "channels=2"),
        ("ImageJ=1.54f\nimages=20\nslices=20\n", "12 of its 20 images"),
    ],
)
def test_a_hyperstack_is_refused_by_name(kolloid, description, named):
    write_tiff(kolloid.folder / "a.tif", GREY.astype("u1"), description)
    assert named in refusal(kolloid, {"file": "a.tif", "solid": [1]})


def test_what_would_be_misread_is_refused(kolloid):
    folder = kolloid.folder
    np.save(folder / "good.npy", GREY)
    np.save(folder / "colour.npy", np.stack([GREY] * 3, -1))
    np.save(folder / "complex.npy", GREY + 1j)
    np.save(folder / "holes.npy", np.where(np.indices(SHAPE).sum(0) == 32, np.nan, GREY))
    np.savez(folder / "many.npz", GREY)
    (folder / "short.npy").write_bytes((folder / "good.npy").read_bytes()[:-1])
    Image.new("RGB", (13, 10)).save(folder / "rgb.tif")
    GREY.astype("u1").tofile(folder / "a.raw")
    for name, files in (("gap", ["0", "1", "3"]), ("stray", ["a0", "a1", "top"]), ("none", [])):
        (folder / name).mkdir()
        for file in files:
            write_tiff(folder / name / f"{file}.tif", GREY[:1])
    whole = {"max": [13, 10, 12]}
    for change, cure in [
        ({"file": "colour.npy"}, "channels"),
        ({"file": "complex.npy"}, "has the type"),
        ({"file": "holes.npy"}, "NaN at voxel (12, 9, 11)"),
        ({"file": "many.npz"}, "numpy.save"),
        ({"file": "short.npy"}, "cut short"),
        ({"file": "rgb.tif"}, "3 channels"),
        ({"file": "gap"}, "3.tif after 1.tif"),
        ({"file": "stray"}, "top.tif after a1.tif"),
        ({"file": "none"}, "no .tif"),
        ({"file": "a.raw", "crop": whole}, "add `shape"),
        ({"file": "a.raw", "solid": [256]}, "from 0 to 255"),
        ({"shape": [12, 10, 13]}, "has 13 x 10 x 12 voxels"),
        ({"crop": {"min": [1, 0, 0], "max": [14, 10, 12]}}, "crop.max: is 14 along x"),
        ({"crop": {"min": [13, 0, 0]} | whole}, "must be above min"),
        ({"crop": {"max": [12, 10, 12]}}, "the crop has 12 x 10 x 12"),
        ({"mirror": "x", "buffer": {"z": 2}}, "make 26 x 10 x 16"),
        ({"mirror": ["x", "x"]}, "repeated"),
        ({"solid": {"above": 5, "below": 5}}, "no value is both"),
        ({"solid": {"above": -1}}, "from 0 to 99"),
        ({"solid": {}}, "threshold"),
    ]:
        assert cure in refusal(kolloid, {"file": "good.npy", "solid": [1]} | change), change
