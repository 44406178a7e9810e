# shellcheck shell=bash disable=SC2034,SC2154 # variables are shared with common.sh and the stages
# What the stages for CUDA share.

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

# Sets $runner, as above, and $architecture, which is quickstart's option.
use_installed_cuda() {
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
}

# Puts conda-forge's CUDA 12 first on PATH.
use_cuda12() {
  if ! command -v micromamba >/dev/null; then
    say "Skipped: micromamba is not found, so CUDA 12 cannot be installed"
    exit "$skipped"
  fi
  local toolkit=$cache/cuda-12.6
  once "$toolkit" quietly micromamba create --yes --prefix "$toolkit/prefix" --override-channels \
    --channel conda-forge cuda-nvcc-impl=12.6 cuda-driver-dev=12.6
  PATH=$toolkit/prefix/bin:$PATH
  set_nvcc_flags simulator
}

# build_with_cuda12 TARGET
build_with_cuda12() {
  cuda=80 choose_kokkos build-cuda12
  quietly cmake -S . -B build-cuda12 -DKOLLOID_NATIVE=ON "${ci_options[@]}" "${kokkos_options[@]}"
  cmake --build build-cuda12 --target "$1"
}

# log_kernels BUILD: a filter, which leaves ptxas's lines to that folder's log. The log grows, so
# that it still has the kernels that a later build leaves alone.
log_kernels() {
  mkdir -p "$1"
  tee -a "$1/build.log" | grep -Ev '^ptxas info|bytes stack frame'
}

# build_and_check_kernels BUILD COMMAND...: the command builds the driver in that folder.
build_and_check_kernels() {
  "${@:2}" |& log_kernels "$1"
  python3 .ci/registers.py "$1/build.log" "Collide<float, false, false>" \
    "Collide<float, true, true>" "Recolour<float>" "March<Send<float" "March<Send<double"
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
