#!/usr/bin/env bash
# Library, driver, tests and benchmarks compile and link for CUDA, without spills. Nothing is run.
set -euo pipefail
source .ci/common.sh
if ! command -v nvcc >/dev/null; then
  say "Skipped: nvcc is not on PATH, so nothing has been compiled for CUDA"
  exit "$skipped"
fi

# Kokkos 3.4 is older than CUDA 13, which dropped sm_35 and changed two interfaces.
port_to_cuda_13() {
  sed -i 's/^default_arch=.*/default_arch="sm_80"/' "$1/bin/nvcc_wrapper"
  sed -i 's/^#ifdef KOKKOS_ENABLE_CUDA$/#if 0/' "$1/core/src/Cuda/Kokkos_Cuda_Half.hpp"
  local location='(cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()})'
  sed -i "s/\(cudaMemPrefetchAsync(ptr, bytes,\) space.cuda_device(),/\1 $location, 0,/" \
    "$1/core/src/Cuda/Kokkos_CudaSpace.cpp"
}

build_cuda_kokkos() {
  once "$kokkos_source" download_kokkos
  say "Building Kokkos and Kokkos Kernels for CUDA, into $prefix"
  unset CMAKE_CXX_COMPILER_LAUNCHER
  cp -r "$kokkos_source/kokkos" "$prefix/source"
  if ((${release%%.*} >= 13)); then port_to_cuda_13 "$prefix/source"; fi
  install_cmake_project "$prefix/source" "$prefix" \
    "-DCMAKE_CXX_COMPILER=$prefix/source/bin/nvcc_wrapper" -DKokkos_ENABLE_CUDA=ON \
    -DKokkos_ENABLE_SERIAL=ON -DKokkos_ARCH_AMPERE80=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON \
    -DKokkos_ENABLE_CUDA_CONSTEXPR=ON
  install_kokkos_kernels "$prefix" "-DCMAKE_CXX_COMPILER=$prefix/bin/nvcc_wrapper" \
    -DKokkosKernels_ENABLE_TPL_CUBLAS=OFF -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF
}

release=$(nvcc --version | sed -n 's/.*release \([0-9.]*\),.*/\1/p')
prefix=$cache/kokkos-cuda-$release
once "$prefix" build_cuda_kokkos

quietly cmake -S . -B build-cuda "${ci_options[@]}" "-DKokkos_DIR=$prefix/lib/cmake/Kokkos" \
  "-DKokkosKernels_DIR=$prefix/lib/cmake/KokkosKernels"

# A host function called from a kernel (20011, 20014), or a captured `this`, fails only on a GPU.
export NVCC_APPEND_FLAGS="-Xptxas -v --diag-error 20011,20014 \
  --Werror cross-execution-space-call,ext-lambda-captures-this"
# The log grows, so that it still has the kernels that a later build leaves alone.
cmake --build build-cuda 2>&1 | tee -a build-cuda/build.log | grep -Ev '^ptxas info|bytes stack frame'
python3 .ci/registers.py build-cuda/build.log
