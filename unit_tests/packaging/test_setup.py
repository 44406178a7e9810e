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


def test_another_toolkit_gets_its_own_kokkos_for_the_last_architecture(tmp_path):
    old = fake_kokkos(tmp_path / "cache/kokkos-cuda-13.0-sm90-1", "CUDA SERIAL")
    (tmp_path / "build").mkdir()
    names = ("Kokkos", "KokkosKernels")
    cache = "".join(f"{name}_DIR:PATH={old}/lib/cmake/{name}\n" for name in names)
    (tmp_path / "build/CMakeCache.txt").write_text(cache)
    assert "/kokkos-cuda-12.4-sm90-" in choose(tmp_path, "auto").stdout


def port(folder, major, release, instance=""):
    """Ports a stand-in for Kokkos's source, and gives its half type's and its instance's text."""
    cuda = folder / "core/src/Cuda"
    cuda.mkdir(parents=True)
    (folder / "cmake").mkdir()
    (folder / "cmake/kokkos_arch.cmake").write_text("check_cuda_arch(AMPERE80 sm_80)\n")
    (folder / "CMakeLists.txt").write_text(f"set(Kokkos_VERSION_MAJOR {major})\n")
    (cuda / "Kokkos_CudaSpace.cpp").touch()
    files = [cuda / "Kokkos_Cuda_Half.hpp", cuda / "Kokkos_Cuda_Instance.hpp"]
    files[0].write_text("#ifdef KOKKOS_ENABLE_CUDA\n")
    files[1].write_text(instance)
    script = f"source .setup/port_kokkos.sh; port_kokkos $0 {release} 80"
    assert run("bash", "-euo", "pipefail", "-c", script, folder).returncode == 0
    return [file.read_text() for file in files]


@pytest.mark.parametrize("release", ["11.8", "12.0", "12.6", "12.9", "13.0"])
def test_kokkos_3_loses_its_half_type_with_every_toolkit(tmp_path, release):
    assert port(tmp_path, 3, release)[0] == "#if 0\n"


CALLS = (
    "cudaGraphAddDependencies(graph, from, to, n);\n"
    "cudaMemAdvise(devPtr, count, advice, device);\n"
    "cudaMemPrefetchAsync(devPtr, count, dstDevice, stream);\n"
)


def test_kokkos_4_gets_three_calls_changed_for_cuda_13_alone(tmp_path):
    assert port(tmp_path / "12", 4, "12.9", CALLS)[1] == CALLS
    aware = "#if CUDART_VERSION >= 13000\n" + CALLS
    assert port(tmp_path / "aware", 4, "13.0", aware)[1] == aware
    graph, advice, prefetch = port(tmp_path / "13", 4, "13.0", CALLS)[1].splitlines()
    assert "to, nullptr, n)" in graph
    assert "(cudaMemLocation{cudaMemLocationTypeDevice, device}))" in advice
    assert "(cudaMemLocation{cudaMemLocationTypeDevice, dstDevice}), 0, stream)" in prefetch
