cmake_minimum_required(VERSION 3.21...3.27)
# C is for FindHDF5 alone.
project(Kolloid VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Colloids in two immiscible fluids, by lattice Boltzmann")

option(KOLLOID_NATIVE "Tune the kernels for this machine's CPU" OFF)
option(KOLLOID_BUILD_APPS "Build the driver and the example" ${PROJECT_IS_TOP_LEVEL})
option(KOLLOID_BUILD_TESTS "Build the tests" OFF)
option(KOLLOID_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(KOLLOID_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)

if(KOLLOID_BUILD_TESTS AND NOT KOLLOID_BUILD_APPS)
  message(FATAL_ERROR "The tests run the driver: set KOLLOID_BUILD_APPS=ON as well.")
endif()

if(PROJECT_IS_TOP_LEVEL)
  get_property(multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(NOT CMAKE_BUILD_TYPE AND NOT multi_config)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/src/cmake)
include(GNUInstallDirs)
include(KolloidDependencies)
include(KolloidTargets)

add_subdirectory(src)
if(KOLLOID_BUILD_APPS)
  add_subdirectory(apps)
endif()
if(KOLLOID_BUILD_TESTS)
  enable_testing()
  add_subdirectory(unit_tests)
endif()
if(KOLLOID_BUILD_BENCHMARKS)
  add_subdirectory(perf_tests)
endif()

include(KolloidInstall)
