"""The Spack recipe against the CMake files and against stand-ins for what Spack gives it.

The directives only take notes, and no program is started.
"""

import ast
import contextlib
import os
import re
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
REPOSITORY = ROOT / "spack/spack_repo/kolloid"
RECIPE = REPOSITORY / "packages/kolloid/package.py"
ARCHITECTURES = ("70", "80", "90")
TARGETS = ("gfx90a", "gfx942")
# Where Spack's name is not CMake's in lower case.
SPACK_NAMES = {
    "KokkosKernels": "kokkos-kernels",
    "Eigen3": "eigen",
    "PNG": "libpng",
    "TIFF": "libtiff",
    "ZLIB": "zlib-api",
    "GTest": "googletest",
}


class Prefix(str):
    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        return Prefix(f"{self}/{name}")


class Spec:
    """A concrete spec with the given variants on. Each package has a folder in `store`."""

    def __init__(self, enabled, store):
        self.enabled = enabled
        self.store = store
        self.variants = {"amdgpu_target": SimpleNamespace(value=("gfx90a",))}
        self.python = mock.Mock()

    def satisfies(self, variant):
        assert variant in ("+cuda", "+rocm", "+python")
        return variant in self.enabled

    def __getitem__(self, name):
        if name in ("cuda", "hip"):
            assert {"cuda": "+cuda", "hip": "+rocm"}[name] in self.enabled
        members = {"hip": {"hipcc": "hipcc"}, "python": {"command": self.python}}.get(name, {})
        return SimpleNamespace(prefix=Prefix(f"{self.store}/{name}"), **members)


class CMakePackage:
    run_tests = False

    def __init__(self, *enabled, store="/store"):
        self.spec = Spec(enabled, store)
        self.prefix = self.spec["kolloid"].prefix

    def __getitem__(self, name):
        """Kokkos is not offered, since its kokkos_cxx raises if it is an external package."""
        return {"c": SimpleNamespace(cc="gcc"), "cxx": SimpleNamespace(cxx="g++")}[name]

    @staticmethod
    def define(name, value):
        return name, value

    define_from_variant = define


class CudaPackage:
    cuda_arch_values = ARCHITECTURES


class ROCmPackage:
    amdgpu_targets = TARGETS


class SkipTest(Exception):
    pass


@pytest.fixture
def recipe():
    """The class, the mocks that it calls, and in `runs` each program with its arguments."""
    runs = []

    def executable(program):
        def run(*arguments, extra_env=None):
            runs.append(SimpleNamespace(program=program, arguments=arguments, extra_env=extra_env))

        return run

    names = ("conflicts", "depends_on", "extends", "license", "requires", "variant", "version")
    api = SimpleNamespace(
        **{name: mock.Mock() for name in names},
        Executable=executable,
        SkipTest=SkipTest,
        ctest=mock.Mock(),
        get_cmake_prefix_path=lambda package: ["dependencies"],
        join_path=os.path.join,
        microarchitecture_flags=lambda spec, language: "-march=znver3 -mtune=znver3",
        working_dir=mock.Mock(return_value=contextlib.nullcontext()),
    )
    modules = {
        "spack.package": api,
        "spack_repo.builtin.build_systems.cmake": SimpleNamespace(CMakePackage=CMakePackage),
        "spack_repo.builtin.build_systems.cuda": SimpleNamespace(CudaPackage=CudaPackage),
        "spack_repo.builtin.build_systems.rocm": SimpleNamespace(ROCmPackage=ROCmPackage),
    }
    with mock.patch.dict(sys.modules, modules):
        package = runpy.run_path(str(RECIPE))["Kolloid"]
    return SimpleNamespace(Kolloid=package, runs=runs, **vars(api))


@pytest.fixture
def store(tmp_path):
    """A store in which CMake is installed."""
    (tmp_path / "cmake/bin").mkdir(parents=True)
    (tmp_path / "cmake/bin/cmake").touch()
    return tmp_path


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


def conflicts(recipe):
    return {(call.args[0], call.kwargs.get("when")) for call in recipe.conflicts.call_args_list}


def test_the_class_has_only_the_attributes_that_are_meant(recipe):
    """Any other may hide a member of Spack's, such as `module`, through which it calls CMake."""
    assert {name for name in vars(recipe.Kolloid) if not re.fullmatch(r"__\w+__", name)} == {
        "git",
        "sanity_check_is_file",
        "test_requires_compiler",
        "flag_handler",
        "cmake_args",
        "check",
        "test_selftest",
        "test_driver",
        "test_python",
        "test_example",
    }
    assert recipe.Kolloid.__bases__ == (CMakePackage, CudaPackage, ROCmPackage)


def test_the_oldest_python_of_spack_can_evaluate_the_annotations():
    nodes = list(ast.walk(ast.parse(RECIPE.read_text())))
    annotations = [getattr(node, key, None) for node in nodes for key in ("annotation", "returns")]
    assert {type(node) for node in annotations if node} == {ast.Name, ast.Constant}


@pytest.mark.parametrize("variant", ["+openmp", "+cuda", "+rocm"])
def test_each_option_that_it_passes_exists(recipe, variant):
    options = found_in(r"option\((\w+)", "CMakeLists.txt")
    packages = found_in(FINDS, "src/cmake/KolloidDependencies.cmake")
    known = options | {f"{name}_ROOT" for name in packages} | {"CMAKE_CXX_COMPILER"}
    arguments = dict(recipe.Kolloid(variant).cmake_args())
    assert set(arguments) <= known
    assert arguments["KOLLOID_NATIVE"] is False


@pytest.mark.parametrize(
    ("variant", "compiler"), [("+openmp", None), ("+cuda", None), ("+rocm", "hipcc")]
)
def test_only_rocm_replaces_the_compiler(recipe, variant, compiler):
    assert dict(recipe.Kolloid(variant).cmake_args()).get("CMAKE_CXX_COMPILER") == compiler


def test_the_flags_of_the_target_and_then_the_user_go_to_cmake(recipe):
    handle = recipe.Kolloid("+cuda").flag_handler
    assert handle("cxxflags", ["-g"]) == (None, None, ["-march=znver3", "-mtune=znver3", "-g"])
    assert handle("ldlibs", ["-lm"]) == (None, None, ["-lm"])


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


def test_hdf5_is_parallel_and_the_libraries_are_new_enough(recipe):
    recipe.depends_on.assert_any_call("hdf5@1.10.2:+mpi")
    recipe.depends_on.assert_any_call("libpng@1.6:")


def test_python_gets_the_modules_that_pip_would_install(recipe):
    (listed,) = found_in(r"(?m)^dependencies = (\[.*\])", "pyproject.toml")
    calls = recipe.depends_on.call_args_list
    modules = {c.args[0] for c in calls if c.kwargs == {"type": "run", "when": "+python"}}
    assert modules == {f"py-{name.lower()}" for name in ast.literal_eval(listed)}


def test_python_refuses_what_its_module_cannot_be_linked_with_or_found_by(recipe):
    assert ("^kokkos~shared~pic", "+python") in conflicts(recipe)
    assert ("^fmt~shared~pic", "+python") in conflicts(recipe)
    assert ("^python+freethreading", "+python") in conflicts(recipe)


def test_kokkos_has_no_back_end_that_outranks_the_chosen_one(recipe):
    calls = [c for c in recipe.depends_on.call_args_list if re.match("kokkos[~+]", c.args[0])]

    def off_when(name):
        return [c.kwargs.get("when") for c in calls if name in re.findall(r"~(\w+)", c.args[0])]

    assert off_when("cuda") == ["~cuda"]
    assert off_when("rocm") == ["~rocm"]
    assert off_when("openmp") == ["~openmp~cuda~rocm"]
    assert off_when("sycl") == off_when("hpx") == off_when("threads") == [None]
    assert ("^kokkos+openmptarget", None) in conflicts(recipe)


@pytest.mark.parametrize("architecture", ARCHITECTURES)
@pytest.mark.parametrize("package", ["kokkos", "kokkos-kernels"])
def test_each_architecture_reaches_kokkos_and_its_kernels(recipe, package, architecture):
    cuda = f"+cuda cuda_arch={architecture}"
    recipe.depends_on.assert_any_call(f"{package} {cuda}", when=cuda)


def test_cuda_always_gets_nvcc_and_only_old_kokkos_is_asked_for_lambdas(recipe):
    recipe.depends_on.assert_any_call("kokkos+wrapper~cmake_lang", when="+cuda")
    calls = recipe.depends_on.call_args_list + recipe.requires.call_args_list
    (lambdas,) = [call for call in calls if "cuda_lambda" in call.args[0]]
    assert lambdas.kwargs["when"] == "+cuda ^kokkos@:4.0"


def test_cuda_asks_for_an_mpi_that_takes_its_memory(recipe):
    recipe.depends_on.assert_any_call("openmpi+cuda", when="+cuda ^[virtuals=mpi] openmpi")
    recipe.requires.assert_any_call("^kokkos~alloc_async", when="+cuda ^kokkos@4.2:")


@pytest.mark.parametrize("target", TARGETS)
def test_each_amd_target_reaches_kokkos_and_mpi(recipe, target):
    rocm = f"+rocm amdgpu_target={target}"
    recipe.depends_on.assert_any_call(f"kokkos {rocm}", when=rocm)
    for mpi in ("openmpi", "mpich"):
        recipe.depends_on.assert_any_call(f"{mpi} {rocm}", when=f"{rocm} ^[virtuals=mpi] {mpi}")


def test_kokkos_kernels_is_not_asked_for_a_variant_that_it_lacks(recipe):
    specs = [call.args[0] for call in recipe.depends_on.call_args_list]
    kernels = [spec for spec in specs if spec.startswith("kokkos-kernels")]
    assert kernels
    assert not [spec for spec in kernels if "rocm" in spec]


def test_rocm_excludes_cuda_and_openmp(recipe):
    assert {("+cuda", "+rocm"), ("+openmp", "+rocm")} <= conflicts(recipe)


def test_check_runs_the_cpp_tests_and_fails_if_there_are_none(recipe):
    package = recipe.Kolloid()
    package.build_directory = "build"  # Spack offers this while it installs, and not to test_*.
    package.check()
    recipe.working_dir.assert_called_once_with("build")
    arguments = recipe.ctest.call_args.args
    assert "--no-tests=error" in arguments
    pattern = arguments[arguments.index("-R") + 1]
    names = found_in(r"(?m)^ *kolloid_add_test\(([a-z]\S*)", "unit_tests/CMakeLists.txt")
    assert names
    assert all(re.search(pattern, name) for name in names)
    assert not re.search(pattern, "packaging.spack")


def test_spack_test_calls_selftest(recipe):
    recipe.Kolloid().test_selftest()
    (run,) = recipe.runs
    assert (run.program, run.arguments) == ("/store/kolloid/bin/kolloid", ("selftest",))


def test_spack_test_imports_the_compiled_module_if_there_is_one(recipe):
    package = recipe.Kolloid("+python")
    package.test_python()
    package.spec.python.assert_called_once_with("-c", "import kolloid._core")
    with pytest.raises(SkipTest):
        recipe.Kolloid().test_python()


@pytest.mark.parametrize(
    ("variant", "compiler", "environment"),
    [
        ("+openmp", "g++", {}),
        ("+cuda", "g++", {"CUDA_ROOT": "{store}/cuda", "NVCC_WRAPPER_DEFAULT_COMPILER": "g++"}),
        ("+rocm", "hipcc", {"HCC_AMDGPU_TARGET": "gfx90a"}),
    ],
)
def test_the_example_needs_no_build_environment(recipe, store, variant, compiler, environment):
    with mock.patch.dict(os.environ, clear=True):
        recipe.Kolloid(variant, store=store).test_example()
    configure, build, example = recipe.runs
    options = dict(argument for argument in configure.arguments if isinstance(argument, tuple))
    assert options["CMAKE_C_COMPILER"] == "gcc"
    assert options["CMAKE_CXX_COMPILER"] == compiler
    assert options["CMAKE_PREFIX_PATH"] == [f"{store}/kolloid", "dependencies"]
    expected = {name: value.format(store=store) for name, value in environment.items()}
    assert configure.extra_env == build.extra_env == expected
    programs = found_in(r"add_executable\((\w+)", "apps/example/CMakeLists.txt")
    assert Path(example.program).name in programs


def test_the_example_is_skipped_without_cmake(recipe, tmp_path):
    with pytest.raises(SkipTest, match="CMake"):
        recipe.Kolloid(store=tmp_path).test_example()


def test_the_repository_is_for_spack_1(recipe):
    repository = yaml.safe_load((REPOSITORY / "repo.yaml").read_text())["repo"]
    assert repository == {"namespace": "kolloid", "api": "v2.2"}
    assert recipe.Kolloid.git == ROOT.as_uri()


@pytest.mark.parametrize(
    ("name", "variant"),
    [("cpu", "~cuda"), ("cuda", "+cuda cuda_arch="), ("rocm", "~openmp +rocm amdgpu_target=")],
)
def test_an_environment_builds_from_the_checkout(recipe, name, variant):
    folder = ROOT / "spack/environments" / name
    environment = yaml.safe_load((folder / "spack.yaml").read_text())["spack"]
    assert (folder / environment["repos"]["kolloid"]).resolve() == REPOSITORY
    assert (folder / environment["develop"]["kolloid"]["path"]).resolve() == ROOT
    (spec,) = environment["specs"]
    assert spec.startswith(f"kolloid@{recipe.version.call_args.args[0]} ")
    assert variant in spec
