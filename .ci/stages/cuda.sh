#!/usr/bin/env bash
# All targets compile and link for CUDA, without spills. On a GPU, or else under a simulator of one,
# the driver then has to give the CPU's results.
set -euo pipefail
source .ci/common.sh
source .ci/cuda.sh
if ! find_nvcc; then
  say "Skipped: nvcc is not found, so nothing has been compiled for CUDA"
  exit "$skipped"
fi

if [[ -n $(gpu_architecture) ]]; then
  runner=gpu architecture=--cuda
elif [[ -x $simulator/run ]]; then
  runner=simulator architecture=--cuda=80
else
  runner=none architecture=--cuda=80
fi

set_nvcc_flags "$runner"

build_all() {
  ./quickstart build "$architecture" "${ci_options[@]}"
  cmake --build build-cuda
}
build_and_check_kernels build-cuda build_all

if [[ $runner == none ]]; then
  say "The CUDA build has NOT been run: there is no GPU, and no simulator in $simulator"
  exit "$skipped"
fi

name_drivers build-cuda
if [[ $runner == simulator ]]; then
  use_simulator build-cuda
  python3 .ci/gpu_counts.py "$simulator/profile" "$KOLLOID_DRIVER"
  "$simulator/run" "$KOLLOID_DRIVER" selftest plain checkpoint
else
  say "Running the CUDA build on the GPU"
  "$KOLLOID_DRIVER" selftest
fi
compare_drivers build-cuda
