# shellcheck shell=bash
# The Kokkos in a distribution's Trilinos may be older than the CUDA toolkit or the GPU. These are
# the edits that it then needs.

# port_kokkos SOURCE RELEASE ARCHITECTURE: edits a copy of Kokkos for a CUDA release, such as 12.6,
# and a compute capability, such as 90.
port_kokkos() {
  local source=$1 release=$2 architecture=$3
  if grep -qi '^set(Kokkos_VERSION_MAJOR 3)' "$source/CMakeLists.txt"; then
    # Its half-precision type does not compile from CUDA 11.1 on, and Kolloid has no use for it.
    sed -i 's/^#ifdef KOKKOS_ENABLE_CUDA$/#if 0/' "$source/core/src/Cuda/Kokkos_Cuda_Half.hpp"
  fi
  if ((${release%%.*} >= 13)); then port_to_cuda_13 "$source"; fi
  [[ -n $(architecture_name "$source" "$architecture") ]] ||
    teach_architecture "$source" "$architecture"
}

# architecture_name SOURCE ARCHITECTURE: prints Kokkos's name for it, such as AMPERE80, if any.
architecture_name() {
  sed -n "s/^check_cuda_arch(\([A-Z0-9]*\) *sm_$2)/\1/Ip" "$1/cmake/kokkos_arch.cmake"
}

# Makes Kokkos treat a GPU that is newer than itself as an Ampere, but compile for the real one.
teach_architecture() {
  local source=$1 architecture=$2 major=$(($2 / 10))
  sed -i "s/^\(check_cuda_arch(AMPERE86 *\)sm_86/\1sm_$architecture/I" \
    "$source/cmake/kokkos_arch.cmake"
  # Kokkos 3 sizes its blocks by a table of architectures, and Kokkos 4 by one of major numbers.
  local tables=$source/core/src/Cuda/Kokkos_Cuda_BlockSize_Deduction.hpp
  sed -i "s/case 86: return 8;/case $architecture: &/" "$tables"
  grep -q "case $major:" "$tables" || sed -i "s/^    case 8:\$/& case $major:/" "$tables"
}

# CUDA 13 takes a cudaMemLocation where it took a device's number, and data for a graph's edges.
# Kokkos 3 has one such call, and Kokkos 4 has three. A Kokkos that knows CUDA 13 is left alone.
port_to_cuda_13() {
  local files=("$1"/core/src/Cuda/Kokkos_{CudaSpace.cpp,Cuda_Instance.hpp})
  if grep -q 'CUDART_VERSION >= 13' "${files[@]}"; then return; fi
  local location='(cudaMemLocation{cudaMemLocationTypeDevice, \2})'
  sed -i -E \
    -e "s/(cudaMemPrefetchAsync\(\w+, \w+,) (space.cuda_device\(\)|dstDevice),/\1 $location, 0,/" \
    -e "s/(cudaMemAdvise\(devPtr, count, advice,) (device)\)/\1 $location)/" \
    -e 's/(cudaGraphAddDependencies\(graph, from, to,)/\1 nullptr,/' "${files[@]}"
}
