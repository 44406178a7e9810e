"""apps/paraview/show.py, judged by the pictures that it renders."""

import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread
from PIL import Image

SCRIPT = Path(__file__).resolve().parents[2] / "apps" / "paraview" / "show.py"
SIZE = 300


def show(*arguments, status=0):
    if not (shutil.which("xvfb-run") or os.environ.get("DISPLAY")):
        pytest.skip("ParaView needs a display or xvfb-run")
    # ParaView connects twice, and by default the server resets between the two.
    xvfb = ["xvfb-run", "--auto-servernum", "--server-args=-noreset -screen 0 1280x1024x24"]
    display = xvfb if shutil.which("xvfb-run") else []
    command = [*display, sys.executable, SCRIPT, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout + result.stderr


def render(out, *arguments):
    """Which pixels are red, blue and gold."""
    assert "ERR" not in show(out, "--png", out / "scene.png", "--size", SIZE, *arguments)
    red, green, blue = np.moveaxis(imread(out / "scene.png")[:, :, :3], 2, 0)
    return red > 2 * green, blue > 2 * red, (green > 1.8 * blue) & (red < 1.5 * green)


def drop_and_sphere(fill, drop):
    """A drop of radius 9 at low x, and a sphere of radius 4.5 that rises at high x."""
    shape = {"type": "sphere", "fluid": drop, "centre": [12, 12, 14], "radius": 9}
    sphere = {"position": [33, 12, 12], "velocity": [0, 0, 0.05]}
    return {
        "domain": {"size": [40, 24, 28]},
        "fluid": {"model": "colour_gradient", "initial": {"fill": fill, "shapes": [shape]}},
        "particles": [{"radius": 4.5, "motion": "prescribed", "list": [sphere]}],
        "run": {"steps": 60},
        "output": {"snapshot_every": 60},
    }


def test_it_draws_the_interface_and_the_spheres_to_scale_at_each_step(kolloid):
    out = kolloid.run(drop_and_sphere("blue", "red"), output="a folder é").out
    red, blue, gold = render(out, "--step", 0)
    assert not blue.any()
    # The sphere is 9 % nearer to the camera than the drop.
    assert np.sqrt(gold.sum() / red.sum()) == pytest.approx(1.09 * 4.5 / 9, rel=0.05)
    assert np.nonzero(gold)[1].min() > np.nonzero(red)[1].mean()
    assert np.nonzero(render(out)[2])[0].mean() < np.nonzero(gold)[0].mean() - 8
    assert "[0, 60]" in show(out, "--step", 7, status=2)


def test_a_rod_is_drawn_along_its_axis_from_frames_and_the_phase_alone(kolloid):
    case = drop_and_sphere("blue", "red")
    half = np.radians(-60) / 2  # about y, so it rises toward high x
    rod = {
        "position": [31, 12, 14],
        "orientation": [float(np.cos(half)), 0, float(np.sin(half)), 0],
    }
    case["particles"] = [{"semi_axes": [9, 3, 3], "list": [rod]}]
    case["output"] |= {"fields": ["phase"], "particles_every": 7}
    red, _, gold = render(kolloid.run(case).out)
    down, right = np.nonzero(gold)
    spreads, axes = np.linalg.eigh(np.cov(right, -down))
    assert red.any() and np.sqrt(spreads[1] / spreads[0]) == pytest.approx(2.7, abs=0.4)
    assert np.degrees(np.arctan(axes[1, 1] / axes[0, 1])) == pytest.approx(58, abs=8)


def test_force_chains_are_as_thick_as_their_forces_and_may_be_absent(kolloid):
    """The two pairs stand upright, and have parted by the second snapshot."""
    pairs = [
        [x, 12, 14 + side * (4 + gap / 2)] for x, gap in ((10, 0.1), (30, 0.8)) for side in (-1, 1)
    ]
    case = {
        "domain": {"size": [40, 24, 28]},
        "fluid": {"model": "single"},
        "particles": [{"radius": 4, "list": pairs}],
        "interactions": {"contact": {"stiffness": 20}, "lubrication": False},
        "run": {"steps": 100},
        "output": {"snapshot_every": 100, "contacts": True},
    }
    out = kolloid.run(case).out
    red, _, _ = render(out, "--chains", "--step", 0)
    left, right = red[:, : SIZE // 2].sum(), red[:, SIZE // 2 :].sum()
    assert left > 2 * right > 0
    assert not render(out, "--chains")[0].any()
    (out / "contacts.xmf").unlink()
    assert "output.contacts" in show(out, "--chains", status=2)


def test_a_lone_snapshot_of_a_blue_drop(kolloid):
    red, blue, _ = render(kolloid.run(drop_and_sphere("red", "blue"), "--set", "run.steps=0").out)
    assert blue.sum() > 0.05 * SIZE**2 and not red.any()


def test_a_red_drop_on_voxels_is_red(kolloid):
    case = drop_and_sphere("blue", "red")
    case["domain"]["geometry"] = {"shapes": [{"type": "box", "min": [0, 0, 0], "max": [40, 24, 8]}]}
    case["particles"] = []
    red, blue, _ = render(kolloid.run(case).out)
    assert red.sum() > 0.04 * SIZE**2 and not blue.any()


def test_a_film_has_a_frame_for_each_snapshot(kolloid):
    case = drop_and_sphere("blue", "red")
    case["output"] = {"snapshot_every": 30, "particles_every": 7}
    out = kolloid.run(case).out
    film = out / "film.avi"
    assert "ERR" not in show(out, "--movie", film, "--size", 320)
    # Each frame of the film is a JPEG picture.
    data = film.read_bytes()
    starts = [found.start() for found in re.finditer(b"\xff\xd8\xff", data)]
    heights = []
    for start in starts:
        red, green, blue = np.moveaxis(np.array(Image.open(io.BytesIO(data[start:])), float), 2, 0)
        heights.append(-np.nonzero((green > 1.8 * blue + 30) & (red < 1.5 * green))[0].mean())
    assert len(heights) == 3 and (np.diff(heights) > 4).all(), "the sphere rises"
    assert "end in .avi" in show(out, "--movie", out / "film.gif", status=2)


def test_one_of_two_fluids_is_drawn_alone(kolloid):
    out = kolloid.run(drop_and_sphere("blue", "red"), "--set", "run.steps=0").out
    red, blue, gold = render(out, "--fluid", "red")
    assert not blue.any() and not gold.any()
    assert red.sum() == pytest.approx(render(out)[0].sum(), rel=0.1)


def test_one_fluid_gets_a_slice_of_its_speed(kolloid):
    case = {
        "domain": {"size": [12, 8, 10], "boundaries": {"z": "wall"}},
        "fluid": {"model": "single", "body_force": [1e-5, 0, 0]},
        "run": {"steps": 100},
        "output": {"snapshot_every": 100},
    }
    out = kolloid.run(case).out
    assert "needs two fluids" in show(out, "--fluid", "red", status=2)
    red, blue, gold = render(out)
    assert red.sum() > 0.02 * SIZE**2 and blue.any() and not gold.any()


def test_a_folder_without_snapshots_is_refused(tmp_path):
    assert "fluid.xmf is missing" in show(tmp_path, status=2)
