"""Choices that the build makes before it compiles anything, with stand-ins for Kokkos and a GPU."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **env):
    hidden = ("Kokkos", "CMAKE_PREFIX_PATH")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(hidden)}
    return subprocess.run(
        command, cwd=ROOT, env=kept | env, capture_output=True, text=True, check=False
    )


def fake_kokkos(prefix, devices, version="4.5.1"):
    for name in ("Kokkos", "KokkosKernels"):
        folder = prefix / "lib/cmake" / name
        folder.mkdir(parents=True)
        text = f"set(Kokkos_DEVICES {devices})\nset(Kokkos_VERSION {version})\n"
        (folder / f"{name}Config.cmake").write_text(text)
    return str(prefix)


def fake_program(folder, name, body):
    (folder / name).write_text(f"#!/bin/sh\n{body}\n")
    (folder / name).chmod(0o755)


def choose(folder, cuda, gpus="", **env):
    """Runs quickstart's choice of Kokkos, without building one."""
    fake_program(folder, "nvidia-smi", f"printf '{gpus}'" if gpus else "echo failed; exit 9")
    known = "echo release 12.4, V12; else printf 'compute_%s\\n' 80 86 90"
    fake_program(folder, "nvcc", f'if [ "$1" = --version ]; then {known}; fi')
    script = "source .setup/common.sh; source .setup/kokkos.sh; once() { :; }; choose_kokkos $0"
    env |= {"PATH": f"{folder}:{os.environ['PATH']}", "KOLLOID_CACHE": str(folder), "cuda": cuda}
    return run("bash", "-euo", "pipefail", "-c", script, str(folder / "build"), **env)


@pytest.mark.parametrize(
    "cuda, gpus, expected",
    [("auto", "9.0\\n8.6\\n", "86"), ("90", "8.0\\n", "90"), ("auto", "", "80")],
)
def test_the_architecture_is_the_named_one_or_the_gpus(tmp_path, cuda, gpus, expected):
    result = choose(tmp_path, cuda, gpus)
    assert re.search(rf"Using the Kokkos in .*-sm{expected}-", result.stdout), result
    assert ("No GPU is seen" in result.stdout) == (not gpus)


def test_an_architecture_that_nvcc_lacks_is_refused(tmp_path):
    result = choose(tmp_path, "auto", "12.0\\n")
    assert result.returncode == 1 and "architecture 120, only for 80 86 90" in result.stderr


def test_a_users_kokkos_serves_if_it_has_cuda(tmp_path):
    own = fake_kokkos(tmp_path / "own", "CUDA SERIAL")
    assert f"Using the Kokkos in {own}" in choose(tmp_path, "auto", CMAKE_PREFIX_PATH=own).stdout
    assert "decides the architecture" in choose(tmp_path, "90", CMAKE_PREFIX_PATH=own).stderr


def test_one_without_is_passed_over_unless_it_is_named(tmp_path):
    own = fake_kokkos(tmp_path / "own", "OPENMP")
    assert "Passing over" in choose(tmp_path, "auto", CMAKE_PREFIX_PATH=own).stdout
    assert "without CUDA" in choose(tmp_path, "auto", Kokkos_ROOT=own).stderr


@pytest.mark.parametrize("argument", ["--cuda=", "--cuda=sm_80", "--gpu"])
def test_quickstart_refuses_what_it_does_not_know(argument):
    result = run("./quickstart", "build", argument)
    assert result.returncode == 2 and argument in result.stderr


@pytest.mark.parametrize(
    "devices, version, name",
    [("SYCL SERIAL", "4.5.1", "SYCL"), ("THREADS", "4.5.1", "THREADS"), ("HIP", "3.4.1", "HIP")],
)
def test_other_back_ends_are_refused_when_configuring(tmp_path, devices, version, name):
    prefix = fake_kokkos(tmp_path / "kokkos", devices, version)
    result = run("cmake", "-S", ".", "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert result.returncode != 0
    assert f"does not support the {name} back end" in " ".join(result.stderr.split())
