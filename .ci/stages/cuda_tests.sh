#!/usr/bin/env bash
# The tests, the benchmarks and the Python module compile and link for CUDA too.
set -euo pipefail
source .ci/common.sh
source .ci/cuda.sh
use_installed_cuda

build_all() {
  ./quickstart build "$architecture" "${ci_options[@]}"
  cmake --build build-cuda
}
build_and_check_kernels build-cuda build_all
