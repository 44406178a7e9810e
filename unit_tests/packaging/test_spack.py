"""The Spack recipe against the CMake files. It is loaded with directives that only take notes."""

import re
import runpy
import sys
from collections import defaultdict
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
REPOSITORY = ROOT / "spack/spack_repo/kolloid"
ARCHITECTURES = ("70", "80", "90")
# Where Spack's name is not CMake's in lower case.
SPACK_NAMES = {
    "KokkosKernels": "kokkos-kernels",
    "Eigen3": "eigen",
    "PNG": "libpng",
    "TIFF": "libtiff",
    "ZLIB": "zlib-api",
    "GTest": "googletest",
}


class CMakePackage:
    run_tests = False
    spec = defaultdict(lambda: SimpleNamespace(prefix="/prefix"))

    def __getitem__(self, name):
        return SimpleNamespace(kokkos_cxx=f"compiler of {name}")

    @staticmethod
    def define(name, value):
        return name, value

    define_from_variant = define


class CudaPackage:
    cuda_arch_values = ARCHITECTURES


@pytest.fixture(scope="module")
def recipe():
    names = ("conflicts", "depends_on", "extends", "license", "requires", "variant", "version")
    directives = {name: mock.Mock() for name in names}
    modules = {
        "spack.package": SimpleNamespace(**directives),
        "spack_repo.builtin.build_systems.cmake": SimpleNamespace(CMakePackage=CMakePackage),
        "spack_repo.builtin.build_systems.cuda": SimpleNamespace(CudaPackage=CudaPackage),
    }
    with mock.patch.dict(sys.modules, modules):
        package = runpy.run_path(str(REPOSITORY / "packages/kolloid/package.py"))["Kolloid"]
    return SimpleNamespace(package=package(), **directives)


FINDS = r"(?:find_package|kolloid_require)\(([\w-]+)"


def found_in(pattern, *files):
    return {name for file in files for name in re.findall(pattern, (ROOT / file).read_text())}


def declared(recipe, *types):
    calls = recipe.depends_on.call_args_list
    always = [c for c in calls if "when" not in c.kwargs and c.kwargs.get("type", "link") in types]
    return {re.match(r"[\w-]+", call.args[0])[0] for call in always}


def needed(*files):
    names = found_in(FINDS, *files) - {"Threads"}
    assert names
    return {SPACK_NAMES.get(name, name.lower()) for name in names}


def test_each_option_that_it_passes_exists(recipe):
    options = found_in(r"option\((\w+)", "CMakeLists.txt")
    packages = found_in(FINDS, "src/cmake/KolloidDependencies.cmake")
    known = options | {f"{name}_ROOT" for name in packages} | {"CMAKE_CXX_COMPILER"}
    arguments = dict(recipe.package.cmake_args())
    assert set(arguments) <= known
    assert arguments["KOLLOID_NATIVE"] is False
    assert arguments["CMAKE_CXX_COMPILER"] == "compiler of kokkos"


def test_each_dependency_of_the_build_is_declared(recipe):
    assert needed("src/cmake/KolloidDependencies.cmake") - {"eigen"} == declared(recipe, "link")
    tools = {"c", "cxx", "cmake", "eigen"}
    assert needed("apps/CMakeLists.txt") | tools == declared(recipe, "build")
    assert needed("unit_tests/CMakeLists.txt") <= declared(recipe, "test")


def test_the_installed_package_finds_what_the_build_found():
    built_with = found_in(FINDS, "src/cmake/KolloidDependencies.cmake")
    linked = built_with - {"Eigen3"}
    assert found_in(r"find_dependency\(([\w-]+)", "src/cmake/KolloidConfig.cmake.in") == linked


def test_it_asks_for_the_cmake_that_the_project_needs(recipe):
    (least,) = found_in(r"cmake_minimum_required\(VERSION (\d+\.\d+)", "CMakeLists.txt")
    recipe.depends_on.assert_any_call(f"cmake@{least}:", type="build")


def test_pip_and_cmake_name_one_version():
    (version,) = found_in(r"project\(Kolloid VERSION ([\d.]+)", "CMakeLists.txt")
    assert found_in(r'(?m)^version = "(.*)"', "pyproject.toml") == {version}


def test_hdf5_is_parallel(recipe):
    (hdf5,) = [c.args[0] for c in recipe.depends_on.call_args_list if c.args[0].startswith("hdf5")]
    assert "+mpi" in hdf5


@pytest.mark.parametrize("architecture", ARCHITECTURES)
@pytest.mark.parametrize("package", ["kokkos", "kokkos-kernels"])
def test_each_architecture_reaches_kokkos_and_its_kernels(recipe, package, architecture):
    cuda = f"+cuda cuda_arch={architecture}"
    recipe.depends_on.assert_any_call(f"{package} {cuda}", when=cuda)


def test_gcc_gets_the_wrapper_and_only_old_kokkos_is_asked_for_lambdas(recipe):
    recipe.depends_on.assert_any_call("kokkos+wrapper", when="+cuda %gcc")
    calls = recipe.depends_on.call_args_list + recipe.requires.call_args_list
    (lambdas,) = [call for call in calls if "cuda_lambda" in call.args[0]]
    assert "^kokkos@:4" in lambdas.kwargs["when"]


def test_cuda_asks_for_an_mpi_that_takes_its_memory(recipe):
    recipe.depends_on.assert_any_call("openmpi+cuda", when="+cuda ^[virtuals=mpi] openmpi")
    recipe.requires.assert_any_call("^kokkos~alloc_async", when="+cuda ^kokkos@4.2:")


def test_the_repository_is_for_spack_1(recipe):
    repository = yaml.safe_load((REPOSITORY / "repo.yaml").read_text())["repo"]
    assert repository == {"namespace": "kolloid", "api": "v2.2"}
    assert recipe.package.git == ROOT.as_uri()


@pytest.mark.parametrize(("name", "variant"), [("cpu", "~cuda"), ("cuda", "+cuda cuda_arch=")])
def test_an_environment_builds_from_the_checkout(recipe, name, variant):
    folder = ROOT / "spack/environments" / name
    environment = yaml.safe_load((folder / "spack.yaml").read_text())["spack"]
    assert (folder / environment["repos"]["kolloid"]).resolve() == REPOSITORY
    assert (folder / environment["develop"]["kolloid"]["path"]).resolve() == ROOT
    (spec,) = environment["specs"]
    assert spec.startswith(f"kolloid@{recipe.version.call_args.args[0]} ")
    assert variant in spec
