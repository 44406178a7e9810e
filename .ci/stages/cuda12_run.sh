#!/usr/bin/env bash
# The whole driver with CUDA 12. Under a simulator, it then has to give the CPU's results in a bijel
# and under shear.
set -euo pipefail
source .ci/common.sh
source .ci/cuda.sh
use_cuda12
build_and_check_kernels build-cuda12 build_with_cuda12 kolloid_driver

if [[ ! -x $simulator/run ]]; then
  say "The build has compiled and linked, but NOT been run: there is no simulator in $simulator"
  exit
fi
name_drivers build-cuda12
use_simulator build-cuda12
compare_drivers build-cuda12 -k 'dense or sliding'
