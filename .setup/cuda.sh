# shellcheck shell=bash disable=SC2154 # variables are shared with common.sh and kokkos.sh
# NVIDIA's GPU and compiler, and a Kokkos for them.

source .setup/port_kokkos.sh

# Prints the lowest compute capability among this machine's GPUs, such as 80, or nothing.
gpu_architecture() {
  { nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null || true; } |
    sed -n 's/^\([0-9]\+\)\.\([0-9]\)$/\1\2/p' | sort -n | sed -n 1p
}

# Puts nvcc on PATH, if the toolkit is in a usual place.
find_nvcc() {
  command -v nvcc >/dev/null && return
  local toolkit=${CUDA_HOME:-/usr/local/cuda}
  [[ -x $toolkit/bin/nvcc ]] && PATH=$toolkit/bin:$PATH
}

# provide_cuda_kokkos [ARCHITECTURE]: sets $prefix.
provide_cuda_kokkos() {
  local architecture=$1 release known key
  find_nvcc || die "nvcc is not found. Install or load the CUDA toolkit, or set CUDA_HOME."
  if [[ -z $architecture ]]; then
    architecture=80
    say "No GPU is seen, so this builds for an A100. For another, name it, as in --cuda=90."
  fi
  release=$(nvcc --version | sed -n 's/.*release \([0-9.]*\),.*/\1/p')
  known=$(nvcc --list-gpu-arch | sed 's/compute_//' | sort -n | xargs)
  [[ " $known " == *" $architecture "* ]] ||
    die "CUDA $release cannot build for architecture $architecture, only for $known." \
      "Name one of those with --cuda=N, or use another toolkit."
  key=$({ "${CXX:-c++}" --version && printf '%s' "${NVCC_APPEND_FLAGS-}"; } | cksum)
  prefix=$cache/kokkos-cuda-$release-sm$architecture-${key%% *}
  once "$prefix" build_cuda_kokkos
}

build_cuda_kokkos() {
  once "$kokkos_source" download_kokkos
  say "Building Kokkos and Kokkos Kernels for CUDA $release and sm_$architecture, into $prefix"
  unset CMAKE_CXX_COMPILER_LAUNCHER
  local source=$prefix/source
  cp -r "$kokkos_source/kokkos" "$source"
  sed -i -e "s/^default_arch=.*/default_arch=sm_$architecture/" \
    -e "s|^host_compiler=.*|host_compiler=\${NVCC_WRAPPER_DEFAULT_COMPILER:-${CXX:-c++}}|" \
    "$source/bin/nvcc_wrapper"
  port_kokkos "$source" "$release" "$architecture"
  install_cmake_project "$source" "$prefix" "-DCMAKE_CXX_COMPILER=$source/bin/nvcc_wrapper" \
    -DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_SERIAL=ON \
    "-DKokkos_ARCH_$(architecture_name "$source" "$architecture")=ON" \
    -DKokkos_ENABLE_CUDA_LAMBDA=ON -DKokkos_ENABLE_CUDA_CONSTEXPR=ON
  install_kokkos_kernels "$prefix" "-DCMAKE_CXX_COMPILER=$prefix/bin/nvcc_wrapper" \
    -DKokkosKernels_ENABLE_TPL_CUBLAS=OFF -DKokkosKernels_ENABLE_TPL_CUSPARSE=OFF \
    -DKokkosKernels_ENABLE_TPL_CUSOLVER=OFF
}
