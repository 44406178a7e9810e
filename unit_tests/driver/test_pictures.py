"""The preview, `kolloid analyse` and its report."""

import base64
import csv
import io
import re
from html.parser import HTMLParser

import h5py
import numpy as np
import pytest
from matplotlib.image import imread
from runs import snapshot

RED, BLUE, GOLD, GREY = (178, 24, 43), (33, 102, 172), (240, 190, 60), (110, 110, 110)
BLACK, PALE = (11, 4, 20), (222, 245, 229)
NAME = "Oil & water <b>1</b> </title><script>alert('é \"x\"')</script> {0} &amp;"


class Page(HTMLParser):
    """The elements of a report, each as its tag, attributes and the text up to the next."""

    def __init__(self, folder):
        super().__init__()
        self.elements = []
        self.feed((folder / "report.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.elements.append({"tag": tag, "text": "", **dict(attrs)})

    def handle_data(self, data):
        if self.elements:
            self.elements[-1]["text"] += data

    def all(self, tag):
        return [element for element in self.elements if element["tag"] == tag]

    def texts(self, tag):
        return [element["text"].strip() for element in self.all(tag)]

    def pictures(self):
        return [io.BytesIO(base64.b64decode(img["src"].split(",")[1])) for img in self.all("img")]

    def plot(self, title):
        """The elements of one plot."""
        starts = [i for i, e in enumerate(self.elements) if e["tag"] == "svg"] + [None]
        (at,) = (i for i, svg in enumerate(self.all("svg")) if svg["aria-label"] == title)
        return self.elements[starts[at] : starts[at + 1]]

    def points(self, title):
        (curve,) = (e for e in self.plot(title) if e.get("class") == "curve")
        return np.array(re.findall(r"[ML](\S+) ([\d.]+)", curve["d"]), dtype=float)


def expect_colours(picture, sides, colours):
    """`colours` gives the colour at points (right, up) of a slice with these sides."""
    pixels = imread(picture)[::-1, :, :3] * 255
    scale = pixels.shape[1] / sides[0]
    assert pixels.shape[0] == scale * sides[1]
    for (right, up), colour in colours.items():
        found = pixels[int(up * scale), int(right * scale)]
        # A few of the 129 shades, for the tail of a profile.
        assert found == pytest.approx(colour, abs=12), (right, up)


def write_snapshot(folder, step, phase):
    folder.mkdir(exist_ok=True)
    with h5py.File(snapshot(folder, step), "w") as file:
        file["fluid/phase"] = phase.astype(np.float32)


def read_spectra(folder):
    with open(folder / "structure_factor.csv", newline="", encoding="utf-8") as file:
        return [{k: float(v) for k, v in row.items()} for row in csv.DictReader(file)]


@pytest.fixture
def scene(kolloid):
    """A red slab on top, a block of geometry, and spheres in, beside and far from the slice."""
    labels = np.zeros((30, 20, 40), np.uint8)
    labels[2:6, :, 30:36] = 255
    labels.tofile(kolloid.folder / "block.raw")
    centres = [[1, 10.5, 9], [20, 13.5, 8], [12, 2, 8]]
    return {
        "name": NAME,
        "domain": {"size": [40, 20, 30], "geometry": {"file": "block.raw", "solid": [255]}},
        "fluid": {
            "model": "colour_gradient",
            "initial": {
                "shapes": [{"type": "box", "fluid": "red", "min": [0, 0, 18], "max": [40, 20, 30]}]
            },
        },
        "particles": [
            {"radius": 4, "motion": "prescribed", "list": [{"position": c} for c in centres]}
        ],
        "run": {"steps": 4},
        "output": {"snapshot_every": 2, "stats_every": 1},
    }


SCENE_COLOURS = {
    (20, 24): RED,
    (12, 9): BLUE,
    (31, 3): GREY,
    (4.5, 9): GOLD,
    (37.6, 9): GOLD,  # across the periodic edge
    (22.2, 8): GOLD,
    (23.2, 8): BLUE,  # this sphere is cut at a radius of 2.65
}


def test_the_preview_shows_the_middle_slice_on_any_ranks(kolloid, scene):
    alone = kolloid.run(scene).out / "preview_00000004.png"
    expect_colours(alone, (40, 30), SCENE_COLOURS)
    scene["domain"]["ranks"] = [2, 1, 2]
    shared = kolloid.run(scene, output="shared", ranks=4).out / "preview_00000004.png"
    assert shared.read_bytes() == alone.read_bytes()


def test_one_fluid_shows_its_speed_in_a_plane_across_its_walls(kolloid):
    case = {
        "domain": {"size": [24, 16, 24], "boundaries": {"y": "wall"}},
        "fluid": {"model": "single", "viscosity": 0.5, "body_force": [1e-5, 0, 0]},
        "run": {"steps": 100},
        "output": {"snapshot_every": 100},
    }
    out = kolloid.run(case).out
    expect_colours(out / "preview_00000000.png", (24, 16), {(3, 8): BLACK})
    expect_colours(out / "preview_00000100.png", (24, 16), {(3, 8): PALE, (15, 8): PALE})
    assert imread(out / "preview_00000100.png")[0, :, :3].max() < 0.4
    kolloid("analyse", out)
    assert read_spectra(out) == []
    assert Page(out).texts("h1") == ["out"]
    assert "speed up to" in Page(out).texts("figcaption")[0]


def test_the_report_stands_alone_and_keeps_text_as_text(kolloid, scene):
    out = kolloid.run(scene).out
    (kolloid.folder / "block.raw").unlink()
    kolloid("analyse", out)
    page = Page(out)
    assert page.texts("title") == page.texts("h1") == [NAME]
    assert page.texts("pre") == [(out / "case.yaml").read_text(encoding="utf-8").strip()]
    assert not page.all("script") and not page.all("b") and not page.all("link")
    assert all(e.get("src", "data:").startswith("data:") and "href" not in e for e in page.elements)
    assert len(page.pictures()) == 6
    expect_colours(page.pictures()[1], (40, 30), SCENE_COLOURS)
    plotted = {svg["aria-label"] for svg in page.all("svg")}
    assert {re.sub("_[xyz]$", "", name) for name in kolloid.stats()} - plotted == {"step"}


def test_stripes_have_their_period_in_each_snapshot(kolloid):
    out = kolloid.folder / "stripes"
    z, y, x = np.indices((36, 40, 48))
    for step, (along, period) in enumerate([(x, 16), (y, 10), (z, 18)]):
        write_snapshot(out, step, np.tanh(2 * np.sin(2 * np.pi * along / period)))
    kolloid("analyse", out)
    rows = {row["step"]: row for row in read_spectra(out)}
    # The third harmonic shortens the first moment by under 1 %.
    assert [row["length"] for row in rows.values()] == pytest.approx([16, 10, 18], rel=0.01)
    assert [row["peak_length"] for row in rows.values()] == pytest.approx([16, 10, 18])


def test_plots_put_points_at_their_labels_and_keep_spikes(kolloid):
    out = kolloid.folder / "out"
    out.mkdir()
    rows = [
        f"{i},{i / 100},{50 * (i == 12345)},{1e6 + i % 2 * 2**-33!r},inf,7" for i in range(20001)
    ]
    header = "step,ramp,spike,mass,domain_size,<i>&"
    (out / "stats.csv").write_text("\n".join([header, *rows, "20001,3"]), encoding="utf-8")
    kolloid("analyse", out)
    page = Page(out)
    labels = {e["text"].strip(): e for e in page.plot("ramp") if e["tag"] == "text"}
    ends = [[labels["0"]["y"], labels["200"]["y"]], [labels["20000"]["x"]]]
    assert page.points("ramp")[[0, -1], 1] == pytest.approx(np.array(ends[0], dtype=float))
    assert page.points("ramp")[-1, 0] == pytest.approx(float(ends[1][0]))
    assert len(page.points("spike")) < 700
    assert np.ptp(page.points("spike")[:, 1]) > 100
    assert "+1000000" in [e["text"] for e in page.plot("mass")]
    assert "no finite values" in [e["text"] for e in page.plot("domain_size")]
    assert np.ptp(page.points("<i>&")[:, 1]) == 0


def test_a_running_case_can_be_analysed(kolloid, scene):
    scene["run"]["steps"] = 10**7
    scene["output"]["snapshot_every"] = 20
    process = kolloid.start("run", kolloid.write_case(scene), "--output", "out")
    out = kolloid.folder / "out"
    kolloid.wait_for(process, (out / "snapshot_00000020.h5").exists)
    for _ in range(3):
        kolloid("analyse", out)
        assert {0, 20} <= {row["step"] for row in read_spectra(out)}
    assert process.poll() is None


def test_what_is_not_a_result_is_refused_and_the_old_report_kept(kolloid):
    out = kolloid.folder / "out"
    assert "not a folder" in kolloid("analyse", out, status=2).stderr
    out.mkdir()
    assert "no snapshot" in kolloid("analyse", out, status=2).stderr
    write_snapshot(out, 0, np.ones((1, 1, 1)))
    kolloid("analyse", out)
    report = (out / "report.html").read_bytes()

    for text in ["step,mass\n0,1\n1,x\n", "step,mass\n0,1\n1\n", "\n\nmass\n"]:
        (out / "stats.csv").write_text(text, encoding="utf-8")
        assert "stats.csv:3" in kolloid("analyse", out, status=2).stderr
    (out / "stats.csv").unlink()
    write_snapshot(out, 1, np.full((2, 2, 2), np.nan))
    assert "snapshot_00000001.h5" in kolloid("analyse", out, status=2).stderr
    (out / "snapshot_00000001.h5").write_bytes(b"cut short")
    assert "snapshot_00000001.h5" in kolloid("analyse", out, status=2).stderr
    assert (out / "report.html").read_bytes() == report
