# Spack gives a recipe its directives through a star import, which mypy cannot follow.
# mypy: disable-error-code="name-defined, misc, call-arg"
#
# Spack runs on Python 3.6, which cannot evaluate list[str], so such annotations are quoted.

import os
import pathlib

from spack.package import *
from spack_repo.builtin.build_systems.cmake import CMakePackage
from spack_repo.builtin.build_systems.cuda import CudaPackage
from spack_repo.builtin.build_systems.rocm import ROCmPackage


# The loops stand outside the class, where their variables would become attributes and could hide
# those of Spack's own classes. A directive applies to the class whose body is running.
def pass_on_cuda() -> None:
    for architecture in CudaPackage.cuda_arch_values:
        gpu = f"+cuda cuda_arch={architecture}"
        depends_on(f"kokkos {gpu}", when=gpu)
        depends_on(f"kokkos-kernels {gpu}", when=gpu)
    for provider in ("openmpi", "mpich"):
        depends_on(f"{provider}+cuda", when=f"+cuda ^[virtuals=mpi] {provider}")


def pass_on_rocm() -> None:
    """Kokkos Kernels has no such variant, and follows its Kokkos. An MPI with +rocm needs a target,
    which Spack never chooses by itself."""
    for target in ROCmPackage.amdgpu_targets:
        gpu = f"+rocm amdgpu_target={target}"
        depends_on(f"kokkos {gpu}", when=gpu)
        for provider in ("openmpi", "mpich"):
            depends_on(f"{provider} {gpu}", when=f"{gpu} ^[virtuals=mpi] {provider}")


def refuse_archives_without_pic() -> None:
    for library in ("kokkos", "yaml-cpp", "fmt", "libtiff"):
        conflicts(
            f"^{library}~shared~pic",
            when="+python",
            msg=f"the Python module is a shared library, so {library} needs +shared or +pic",
        )


class Kolloid(CMakePackage, CudaPackage, ROCmPackage):
    """Lattice Boltzmann simulation of colloids in two immiscible fluids, on CPUs and GPUs."""

    # The checkout that holds this recipe.
    git = pathlib.Path(__file__).resolve().parents[5].as_uri()

    license("BSD-3-Clause")

    version("main", branch="main")

    variant("openmp", default=True, description="Use Kokkos's OpenMP back end")
    variant("python", default=False, description="Build the Python package")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("cli11@2.1:", type="build")
    depends_on("eigen@3.4:", type="build")

    # The library is static and leaves these for its users to link.
    depends_on("kokkos@4:")
    depends_on("kokkos-kernels@4:")
    depends_on("mpi")
    depends_on("hdf5@1.10.2:+mpi")
    depends_on("yaml-cpp@0.7:")
    depends_on("fmt@9:")
    depends_on("libpng@1.6:")
    depends_on("libtiff")
    depends_on("zlib-api")

    # Spack itself names the interpreter to CMake, in Python_EXECUTABLE.
    extends("python", when="+python")
    depends_on("python@3.9:", type=("build", "link", "run"), when="+python")
    depends_on("py-pybind11@2.10:", type="build", when="+python")
    depends_on("py-numpy", type="run", when="+python")
    depends_on("py-h5py", type="run", when="+python")
    depends_on("py-pyyaml", type="run", when="+python")
    conflicts(
        "^python+freethreading",
        when="+python",
        msg="the package installs into lib/python3.x, where a free-threaded Python does not look",
    )
    refuse_archives_without_pic()

    depends_on("googletest@1.12:+gmock", type="test")
    depends_on("python@3.9:", type="test")

    # Kolloid runs on Kokkos's default back end, so none may outrank the one that is chosen here.
    depends_on("kokkos+openmp", when="+openmp")
    depends_on("kokkos+serial~openmp", when="~openmp~cuda~rocm")
    depends_on("kokkos~cuda", when="~cuda")
    depends_on("kokkos~rocm", when="~rocm")
    depends_on("kokkos~sycl~hpx~threads")
    conflicts("^kokkos+openmptarget", msg="the OpenMPTarget back end is not supported")
    conflicts("+cuda", when="+rocm", msg="Kokkos takes one GPU back end at a time")

    conflicts("+cuda", when="cuda_arch=none", msg="name the GPU, such as cuda_arch=80")
    pass_on_cuda()
    # With +wrapper, Kokkos sends the kernels to nvcc, whichever compiler builds the rest.
    depends_on("kokkos+wrapper~cmake_lang", when="+cuda")
    # Lambdas are always on from Kokkos 4.1.
    requires("^kokkos+cuda_lambda", when="+cuda ^kokkos@:4.0")
    # Messages go straight from the GPU only if MPI can share its memory between ranks.
    requires("^kokkos~alloc_async", when="+cuda ^kokkos@4.2:")

    pass_on_rocm()
    depends_on("kokkos~cmake_lang", when="+rocm")
    conflicts("+openmp", when="+rocm", msg="Spack's hipcc may come without an OpenMP runtime")

    test_requires_compiler = True
    sanity_check_is_file = ["bin/kolloid", "include/kolloid/kolloid.hpp"]

    def flag_handler(self, name: str, flags: "list[str]") -> "tuple[None, None, list[str]]":
        """Gives the flags to CMake, since nvcc and hipcc do not go through Spack's wrappers."""
        if name == "cxxflags":
            flags = microarchitecture_flags(self.spec, "cxx").split() + flags
        return None, None, flags

    def cmake_args(self) -> "list[str]":
        arguments = [
            self.define("Kokkos_ROOT", self.spec["kokkos"].prefix),
            self.define("KokkosKernels_ROOT", self.spec["kokkos-kernels"].prefix),
            self.define("HDF5_ROOT", self.spec["hdf5"].prefix),
            # The flags tune for the spec's target, which need not be this machine.
            self.define("KOLLOID_NATIVE", False),
            self.define("KOLLOID_BUILD_APPS", True),
            self.define_from_variant("KOLLOID_BUILD_PYTHON", "python"),
            self.define("KOLLOID_BUILD_TESTS", self.run_tests),
        ]
        if self.spec.satisfies("+rocm"):
            # Kokkos redirects to another compiler for CUDA alone.
            arguments.append(self.define("CMAKE_CXX_COMPILER", self.spec["hip"].hipcc))
        return arguments

    def check(self) -> None:
        """The C++ tests. Those of the driver would need ParaView."""
        # Spack does not configure a checkout twice, so the build folder may hold no tests.
        with working_dir(self.build_directory):
            ctest("--output-on-failure", "--no-tests=error", "-R", "^(unit|mpi|example)")

    def test_selftest(self) -> None:
        """run the installed driver's checks of itself"""
        Executable(self.prefix.bin.kolloid)("selftest")

    def test_driver(self) -> None:
        """run a few steps of the installed bijel"""
        kolloid = Executable(self.prefix.bin.kolloid)
        case = join_path(self.prefix.share.kolloid.configs, "bijel.yaml")
        kolloid("run", case, "--output", "bijel", "--overwrite", "--set", "run.steps=10")
        with open(join_path("bijel", "stats.csv")) as statistics:
            assert statistics.readlines()[-1].startswith("10,")

    def test_python(self) -> None:
        """import the installed package and its compiled module"""
        if not self.spec.satisfies("+python"):
            raise SkipTest("Kolloid was built without +python")
        self.spec["python"].command("-c", "import kolloid._core")

    def test_example(self) -> None:
        """build the example against the installed library, and run it"""
        # These tests get no build environment: no CC or CXX, and nothing that nvcc or hipcc reads.
        program = self.spec["cmake"].prefix.bin.cmake
        if not os.path.exists(program):
            raise SkipTest("the CMake that built Kolloid is not installed")
        compiler = self["cxx"].cxx
        environment = {}
        if self.spec.satisfies("+cuda"):
            environment["CUDA_ROOT"] = self.spec["cuda"].prefix
            environment["NVCC_WRAPPER_DEFAULT_COMPILER"] = compiler
        if self.spec.satisfies("+rocm"):
            compiler = self.spec["hip"].hipcc
            environment["HCC_AMDGPU_TARGET"] = ",".join(self.spec.variants["amdgpu_target"].value)

        cmake = Executable(program)
        cmake(
            "-S",
            self.prefix.share.kolloid.example,
            "-B",
            "example",
            self.define("CMAKE_PREFIX_PATH", [self.prefix, *get_cmake_prefix_path(self)]),
            self.define("HDF5_ROOT", self.spec["hdf5"].prefix),
            # The installed package enables C, for FindHDF5.
            self.define("CMAKE_C_COMPILER", self["c"].cc),
            self.define("CMAKE_CXX_COMPILER", compiler),
            extra_env=environment,
        )
        cmake("--build", "example", extra_env=environment)
        Executable(os.path.abspath(join_path("example", "optical_trap")))()
