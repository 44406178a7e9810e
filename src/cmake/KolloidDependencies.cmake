# What the library needs. KolloidConfig.cmake.in finds for its users those that are linked.

# kolloid_require(<package> <Debian's package> [find_package's options]...)
macro(kolloid_require name debian)
  find_package(${name} ${ARGN})
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "Kolloid needs ${name}. On Debian: apt-get install ${debian}. "
                        "docs/install.md lists all that it needs.")
  endif()
endmacro()

# No version is asked for, since a Kokkos may call itself compatible with its own major one only.
find_package(Kokkos QUIET)
if(NOT Kokkos_FOUND OR Kokkos_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Kolloid needs Kokkos 3.4 or later. Add its prefix to CMAKE_PREFIX_PATH, or "
                      "run `./quickstart build`, which builds one.")
endif()
message(STATUS "Kokkos ${Kokkos_VERSION} (${Kokkos_DEVICES}): ${Kokkos_DIR}")
foreach(device IN LISTS Kokkos_DEVICES)
  if(NOT device MATCHES "^(SERIAL|OPENMP|CUDA|HIP)$"
     OR (device STREQUAL "HIP" AND Kokkos_VERSION VERSION_LESS 4))
    message(FATAL_ERROR "Kolloid does not support the ${device} back end of Kokkos "
                        "${Kokkos_VERSION}, in ${Kokkos_DIR}. Use a Kokkos with OpenMP or CUDA.")
  endif()
endforeach()
if(Kokkos_DEVICES STREQUAL "SERIAL")
  message(WARNING "This Kokkos has the Serial back end only, so Kolloid will use one core a rank.")
endif()
if("CUDA" IN_LIST Kokkos_DEVICES AND Kokkos_VERSION VERSION_LESS 4.1)
  kokkos_check(OPTIONS CUDA_LAMBDA)
endif()
find_package(KokkosKernels REQUIRED)

set(MPI_CXX_SKIP_MPICXX ON)
kolloid_require(MPI "libopenmpi-dev openmpi-bin" COMPONENTS CXX)

set(HDF5_PREFER_PARALLEL ON)
kolloid_require(HDF5 libhdf5-openmpi-dev COMPONENTS C)
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} was built without MPI. Install a parallel "
                      "one (Debian: libhdf5-openmpi-dev) or set HDF5_ROOT, in a new build folder.")
endif()

kolloid_require(yaml-cpp libyaml-cpp-dev)
kolloid_require(fmt libfmt-dev)
kolloid_require(PNG libpng-dev)
kolloid_require(TIFF libtiff-dev)
kolloid_require(ZLIB zlib1g-dev)
find_package(Threads REQUIRED)
kolloid_require(Eigen3 libeigen3-dev NO_MODULE)  # headers only, for its FFT

# What the sources use beside Kokkos. The target of yaml-cpp has a namespace from 0.8 on.
set(kolloid_host_libraries MPI::MPI_CXX HDF5::HDF5 fmt::fmt PNG::PNG TIFF::TIFF ZLIB::ZLIB
                           Threads::Threads $<BUILD_INTERFACE:Eigen3::Eigen>)
if(TARGET yaml-cpp::yaml-cpp)
  list(APPEND kolloid_host_libraries yaml-cpp::yaml-cpp)
else()
  list(APPEND kolloid_host_libraries yaml-cpp)
endif()
