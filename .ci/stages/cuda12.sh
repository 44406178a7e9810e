#!/usr/bin/env bash
# Kokkos and the sweep of moments again with CUDA 12, which clusters have.
set -euo pipefail
source .ci/common.sh
source .ci/cuda.sh
use_cuda12
build_with_cuda12 src/CMakeFiles/kolloid_kernels.dir/kolloid/fluid/moments/solver_single.cpp.o |&
  log_kernels build-cuda12
python3 .ci/registers.py build-cuda12/build.log "March<Send<float"
