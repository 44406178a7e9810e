# shellcheck shell=bash
# What the two stages for CUDA share.

simulator=$(realpath -m "${KOLLOID_GPU_SIMULATOR:-../shared/cudasim}")

# set_nvcc_flags RUNNER: for a build that is to run on a `gpu`, on the `simulator`, or on `none`.
set_nvcc_flags() {
  # A host function called from a kernel (20011, 20014), or a captured `this`, fails only on a GPU.
  NVCC_APPEND_FLAGS="-Xptxas -v --diag-error 20011,20014"
  NVCC_APPEND_FLAGS+=" --Werror cross-execution-space-call,ext-lambda-captures-this"
  # The simulator stands in for the runtime library, and reads the kernels as text.
  [[ $1 != simulator ]] || NVCC_APPEND_FLAGS+=" --no-compress -cudart shared"
  export NVCC_APPEND_FLAGS
}

# build_and_check_kernels BUILD COMMAND...: the command builds in that folder. Its log grows, so
# that it still has the kernels that a later build leaves alone.
build_and_check_kernels() {
  local log=$1/build.log
  mkdir -p "$1"
  "${@:2}" 2>&1 | tee -a "$log" | grep -Ev '^ptxas info|bytes stack frame'
  python3 .ci/registers.py "$log"
}

# use_simulator BUILD: has compare_drivers run that build's driver under the simulator.
use_simulator() {
  say "Running the CUDA build under the simulator; no GPU is involved"
  "$simulator/run" "$1/bin/kolloid" --version
  # An MPI that says it is GPU-aware, for a simulator that lets it be.
  echo 'int MPIX_Query_cuda_support(void) { return 1; }' | cc -x c -shared -o "$1/aware.so" -
  export KOLLOID_GPU_RUNNER=$simulator/run
  export KOLLOID_GPU_SHUFFLED="CUDASIM_ORDER=random CUDASIM_POISON=-1 CUDASIM_EAGER=1"
  export KOLLOID_GPU_AWARE="CUDASIM_HOST_ACCESS=1 LD_PRELOAD=$PWD/$1/aware.so"
}
