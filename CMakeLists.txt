cmake_minimum_required(VERSION 3.21)
project(Kolloid VERSION 1.0.0 LANGUAGES C CXX)

option(KOLLOID_NATIVE "Tune for this machine's CPU" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(MPI_CXX_SKIP_MPICXX ON)
set(HDF5_PREFER_PARALLEL ON)
find_package(Kokkos REQUIRED)
find_package(KokkosKernels REQUIRED)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(yaml-cpp REQUIRED)
find_package(fmt REQUIRED)
find_package(PNG REQUIRED)
find_package(TIFF REQUIRED)
find_package(ZLIB REQUIRED)
find_library(FFTW3_LIBRARY fftw3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(kolloid ${sources})
add_library(Kolloid::kolloid ALIAS kolloid)
target_include_directories(kolloid PUBLIC src)
target_compile_features(kolloid PUBLIC cxx_std_17)
target_compile_definitions(kolloid PUBLIC KOLLOID_VERSION="${PROJECT_VERSION}")
# Fused multiply-adds are written out, so that a site has the same bits in a vector and alone.
target_compile_options(kolloid PRIVATE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow
                                       $<$<BOOL:${KOLLOID_NATIVE}>:-march=native>)
target_link_libraries(kolloid PUBLIC MPI::MPI_CXX Kokkos::kokkos Kokkos::kokkoskernels hdf5::hdf5
                                     yaml-cpp fmt::fmt PNG::PNG TIFF::TIFF ZLIB::ZLIB ${FFTW3_LIBRARY})

file(GLOB driver_sources CONFIGURE_DEPENDS apps/kolloid/*.cpp)
if(driver_sources)
  find_package(CLI11 REQUIRED)
  add_executable(kolloid_driver ${driver_sources})
  set_target_properties(kolloid_driver PROPERTIES OUTPUT_NAME kolloid)
  target_link_libraries(kolloid_driver PRIVATE kolloid CLI11::CLI11)
endif()
