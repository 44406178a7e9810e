#!/usr/bin/env bash
# Kokkos and the driver again with CUDA 12, which clusters have, from conda-forge. Under a simulator,
# the driver then has to give the CPU's results in a bijel and under shear.
set -euo pipefail
source .ci/common.sh
source .ci/cuda.sh
if ! command -v micromamba >/dev/null; then
  say "Skipped: micromamba is not found, so CUDA 12 cannot be installed"
  exit "$skipped"
fi

toolkit=$cache/cuda-12.6
once "$toolkit" quietly micromamba create --yes --prefix "$toolkit/prefix" --override-channels \
  --channel conda-forge cuda-nvcc-impl=12.6 cuda-driver-dev=12.6
PATH=$toolkit/prefix/bin:$PATH
set_nvcc_flags simulator

build_driver() {
  cuda=80 choose_kokkos build-cuda12
  quietly cmake -S . -B build-cuda12 -DKOLLOID_NATIVE=ON "${ci_options[@]}" "${kokkos_options[@]}"
  cmake --build build-cuda12 --target kolloid_driver
}
build_and_check_kernels build-cuda12 build_driver

if [[ ! -x $simulator/run ]]; then
  say "The build has compiled and linked, but NOT been run: there is no simulator in $simulator"
  exit
fi
name_drivers build-cuda12
use_simulator build-cuda12
compare_drivers build-cuda12 -k 'dense or sliding'
