"""Each case in configs/ runs for a few steps."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence

from .runs import ROOT, Run

CONFIGS = ROOT / "configs"
CASES = sorted(str(path.relative_to(CONFIGS)) for path in CONFIGS.rglob("*.yaml"))


@pytest.mark.parametrize("name", CASES)
def test_case_runs(name, tmp_path):
    command = [os.environ["KOLLOID_DRIVER"], "run", CONFIGS / name, "--output", tmp_path / "out"]
    command += ["--set", "run.steps=3", "--set", "output.snapshot_every=0"]
    if name.startswith("paper") and "3c" not in name:  # One case at 256³ is enough.
        command += ["--set", "domain.size=[96, 96, 96]"]
    if name == "bijel_permeability.yaml":
        first = [command[0], "run", CONFIGS / "bijel.yaml", "--output", tmp_path / "bijel"]
        subprocess.run([*first, "--set", "run.steps=20"], capture_output=True, check=True)
        command += ["--set", f"domain.geometry.file={tmp_path}/bijel/snapshot_00000020.h5"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    stats = Run(tmp_path / "out").stats
    assert stats["step"][-1] == 3
    assert stats["max_velocity"][-1] < 0.3  # half the speed of sound


def make_pack(*arguments):
    command = [sys.executable, CONFIGS / "make_sphere_pack.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def read_stack(file):
    with Image.open(file) as stack:
        return np.array([np.array(page) for page in ImageSequence.Iterator(stack)])


def test_generator_makes_the_kept_pack(tmp_path):
    assert make_pack(tmp_path / "pack.tif").returncode == 0
    made = read_stack(tmp_path / "pack.tif")
    assert made.shape == (48, 48, 80)
    assert np.array_equal(made, read_stack(CONFIGS / "sphere_pack.tif"))
    # One sphere more or less is 0.02 of the volume between the margins.
    assert np.mean(made[:, :, 8:-8] == 255) == pytest.approx(0.45, abs=0.02)


def test_generator_overwrites_nothing(tmp_path):
    file = tmp_path / "pack.tif"
    file.write_text("mine")
    assert make_pack(file).returncode == 2
    assert file.read_text() == "mine"
