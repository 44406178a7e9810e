#!/usr/bin/env bash
# All targets compile and link for CUDA, without spills. On a GPU, or else under a simulator of one,
# the driver then has to give the CPU's results.
set -euo pipefail
source .ci/common.sh
if ! find_nvcc; then
  say "Skipped: nvcc is not found, so nothing has been compiled for CUDA"
  exit "$skipped"
fi

simulator=$(realpath -m "${KOLLOID_GPU_SIMULATOR:-../shared/cudasim}")
if [[ -n $(gpu_architecture) ]]; then
  runner=gpu architecture=--cuda
elif [[ -x $simulator/run ]]; then
  runner=simulator architecture=--cuda=80
else
  runner=none architecture=--cuda=80
fi

# A host function called from a kernel (20011, 20014), or a captured `this`, fails only on a GPU.
NVCC_APPEND_FLAGS="-Xptxas -v --diag-error 20011,20014"
NVCC_APPEND_FLAGS+=" --Werror cross-execution-space-call,ext-lambda-captures-this"
# The simulator stands in for the runtime library, and reads the kernels as text.
[[ $runner != simulator ]] || NVCC_APPEND_FLAGS+=" --no-compress -cudart shared"
export NVCC_APPEND_FLAGS

# The log grows, so that it still has the kernels that a later build leaves alone.
mkdir -p build-cuda
{
  ./quickstart build "$architecture" "${ci_options[@]}"
  cmake --build build-cuda
} 2>&1 | tee -a build-cuda/build.log | grep -Ev '^ptxas info|bytes stack frame'
python3 .ci/registers.py build-cuda/build.log

if [[ $runner == none ]]; then
  say "The CUDA build has NOT been run: there is no GPU, and no simulator in $simulator"
  exit "$skipped"
fi

configure build
quietly cmake --build build --target kolloid_driver
export KOLLOID_CPU_DRIVER=$PWD/build/bin/kolloid KOLLOID_DRIVER=$PWD/build-cuda/bin/kolloid
if [[ $runner == simulator ]]; then
  say "Running the CUDA build under the simulator; no GPU is involved"
  "$simulator/run" "$KOLLOID_DRIVER" --version
  # An MPI that says it is GPU-aware, for a simulator that lets it be.
  echo 'int MPIX_Query_cuda_support(void) { return 1; }' |
    cc -x c -shared -o build-cuda/aware.so -
  export KOLLOID_GPU_RUNNER=$simulator/run
  export KOLLOID_GPU_SHUFFLED="CUDASIM_ORDER=random CUDASIM_POISON=-1 CUDASIM_EAGER=1"
  export KOLLOID_GPU_AWARE="CUDASIM_HOST_ACCESS=1 LD_PRELOAD=$PWD/build-cuda/aware.so"
  python3 .ci/gpu_counts.py "$simulator/profile" "$KOLLOID_DRIVER"
else
  say "Running the CUDA build on the GPU"
fi
/usr/bin/python3 -m pytest -q -p no:cacheprovider --basetemp=build-cuda/compare \
  unit_tests/driver/compare_gpu.py
