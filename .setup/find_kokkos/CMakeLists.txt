# Tells quickstart, through the cache, where CMake finds Kokkos and Kokkos Kernels.
cmake_minimum_required(VERSION 3.21...3.27)
project(FindKokkos LANGUAGES CXX)

# Debian's binary packages of Trilinos hold a Kokkos that has the Serial back end only.
file(GLOB CMAKE_IGNORE_PATH /usr/lib/*/cmake/Kokkos* /lib/*/cmake/Kokkos*)

find_package(Kokkos QUIET)
if(Kokkos_FOUND)
  set(FOUND_DEVICES "${Kokkos_DEVICES}" CACHE INTERNAL "")
  find_package(KokkosKernels QUIET HINTS "${Kokkos_DIR}/..")
endif()
