# Spack gives a recipe its directives through a star import, which mypy cannot follow.
# mypy: disable-error-code="name-defined, misc, call-arg"

import os
import pathlib

from spack.package import *
from spack_repo.builtin.build_systems.cmake import CMakePackage
from spack_repo.builtin.build_systems.cuda import CudaPackage


class Kolloid(CMakePackage, CudaPackage):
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
    depends_on("hdf5@1.10:+mpi")
    depends_on("yaml-cpp@0.7:")
    depends_on("fmt@9:")
    depends_on("libpng")
    depends_on("libtiff")
    depends_on("zlib-api")

    extends("python", when="+python")
    depends_on("python@3.9:", type=("build", "link", "run"), when="+python")
    depends_on("py-pybind11@2.10:", type="build", when="+python")
    for module in ("py-numpy", "py-h5py", "py-pyyaml"):
        depends_on(module, type="run", when="+python")

    depends_on("googletest@1.12:+gmock", type="test")
    depends_on("python@3.9:", type="test")

    # Kolloid runs on Kokkos's default back end, so what is off here must be off there.
    depends_on("kokkos+openmp", when="+openmp")
    depends_on("kokkos+serial~openmp", when="~openmp")
    depends_on("kokkos~cuda", when="~cuda")
    depends_on("kokkos~rocm~sycl~hpx~threads")

    conflicts("+cuda", when="cuda_arch=none", msg="name the GPU, such as cuda_arch=80")
    for arch in CudaPackage.cuda_arch_values:
        cuda = f"+cuda cuda_arch={arch}"
        depends_on(f"kokkos {cuda}", when=cuda)
        depends_on(f"kokkos-kernels {cuda}", when=cuda)
    depends_on("kokkos+cuda_constexpr~cmake_lang", when="+cuda")
    depends_on("kokkos+wrapper", when="+cuda %gcc")
    # Kokkos 5 always has lambdas, and no such variant.
    requires("^kokkos+cuda_lambda", when="+cuda ^kokkos@:4")
    # For messages straight from the GPU: a CUDA-aware MPI, and memory that it can share.
    requires("^kokkos~alloc_async", when="+cuda ^kokkos@4.2:")
    for mpi in ("openmpi", "mpich"):
        depends_on(f"{mpi}+cuda", when=f"+cuda ^[virtuals=mpi] {mpi}")

    test_requires_compiler = True
    sanity_check_is_file = ["bin/kolloid", "include/kolloid/kolloid.hpp"]

    def cmake_args(self) -> list[str]:
        return [
            self.define("CMAKE_CXX_COMPILER", self["kokkos"].kokkos_cxx),
            self.define("Kokkos_ROOT", self.spec["kokkos"].prefix),
            self.define("KokkosKernels_ROOT", self.spec["kokkos-kernels"].prefix),
            self.define("HDF5_ROOT", self.spec["hdf5"].prefix),
            # Spack's compiler wrappers already tune for the spec's target.
            self.define("KOLLOID_NATIVE", False),
            self.define("KOLLOID_BUILD_APPS", True),
            self.define_from_variant("KOLLOID_BUILD_PYTHON", "python"),
            self.define("KOLLOID_BUILD_TESTS", self.run_tests),
        ]

    def check(self) -> None:
        """The C++ tests. Those of the driver would need ParaView."""
        with working_dir(self.build_directory):
            ctest("--output-on-failure", "--tests-regex", "^(unit|mpi|example)")

    def test_driver(self) -> None:
        """run a few steps of the installed bijel"""
        kolloid = Executable(self.prefix.bin.kolloid)
        case = join_path(self.prefix.share.kolloid.configs, "bijel.yaml")
        kolloid("run", case, "--output", "bijel", "--overwrite", "--set", "run.steps=10")
        with open(join_path("bijel", "stats.csv")) as statistics:
            assert statistics.readlines()[-1].startswith("10,")

    def test_example(self) -> None:
        """build the example against the installed library, and run it"""
        cmake = Executable(self.spec["cmake"].prefix.bin.cmake)
        prefixes = [spec.prefix for spec in self.spec.traverse(deptype="link")]
        compiler = (
            self["kokkos"].kokkos_cxx if self.spec.satisfies("+cuda %gcc") else os.environ["CXX"]
        )
        cmake(
            "-S",
            self.prefix.share.kolloid.example,
            "-B",
            "example",
            self.define("CMAKE_PREFIX_PATH", prefixes),
            self.define("CMAKE_CXX_COMPILER", compiler),
        )
        cmake("--build", "example")
        Executable(os.path.abspath(join_path("example", "optical_trap")))()
