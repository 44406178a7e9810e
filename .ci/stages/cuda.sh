#!/usr/bin/env bash
# The driver compiles and links for CUDA, without spills. On a GPU, or else under a simulator of
# one, it then has to give the CPU's results.
set -euo pipefail
source .ci/common.sh
source .ci/cuda.sh
use_installed_cuda
build_and_check_kernels build-cuda ./quickstart build "$architecture" "${ci_options[@]}"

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
