# shellcheck shell=bash disable=SC2034,SC2154 # variables are shared with common.sh and the caller
# Kokkos and Kokkos Kernels: the user's own, or else built from the distribution's Trilinos.

source .setup/kokkos_source.sh
source .setup/cuda.sh

# cached_value BUILD NAME: prints an entry of a CMake cache, if it is there.
cached_value() {
  sed -n "s/^$2:[A-Z]*=//p" "$1/CMakeCache.txt" 2>/dev/null || true
}

# cached_folder BUILD NAME: the same for a folder that exists, and is not Debian's serial Kokkos.
cached_folder() {
  local folder
  folder=$(cached_value "$1" "$2")
  if [[ -d $folder && $folder != /usr/lib/*/cmake/* && $folder != /lib/*/cmake/* ]]; then
    printf '%s\n' "$folder"
  fi
}

# find_own_kokkos [-DNAME=VALUE]...: sets $kokkos and $kernels to the user's pair, if it suits.
find_own_kokkos() {
  local probe devices flaw=''
  command -v cmake >/dev/null || die "cmake is missing"
  probe=$(mktemp -d)
  quietly cmake -S .setup/find_kokkos -B "$probe" "$@"
  kokkos=$(cached_folder "$probe" Kokkos_DIR)
  kernels=$(cached_folder "$probe" KokkosKernels_DIR)
  devices=$(cached_value "$probe" FOUND_DEVICES)
  rm -rf "$probe"

  if [[ -z $kernels ]]; then
    flaw="has no Kokkos Kernels that CMake finds; KokkosKernels_ROOT can name one"
  elif [[ -n ${cuda-} && $devices != *CUDA* ]]; then
    flaw="was built without CUDA"
  fi
  [[ -n $flaw ]] || return 0
  if [[ -n ${Kokkos_ROOT-}${Kokkos_DIR-} || $* == *-DKokkos_* ]]; then
    [[ -n $kokkos ]] || die "there is no KokkosConfig.cmake where Kokkos_ROOT or Kokkos_DIR points"
    die "the Kokkos in $kokkos $flaw. Name another, or none."
  fi
  [[ -z $kokkos ]] || say "Passing over the Kokkos in $kokkos: it $flaw"
  kokkos='' kernels=''
}

# choose_kokkos BUILD [-DNAME=VALUE]...: sets $kokkos_options to the CMake options that name them.
# For a GPU, $cuda is an architecture such as 80, or `auto`.
choose_kokkos() {
  local build=$1 kokkos kernels prefix architecture=''
  shift
  find_own_kokkos "$@"
  if [[ -n $kokkos && ${cuda:-auto} != auto ]]; then
    die "the Kokkos in $kokkos decides the architecture. Use plain --cuda, or hide that Kokkos."
  fi
  if [[ -z $kokkos && -n ${cuda-} ]]; then
    architecture=${cuda#auto}
    architecture=${architecture:-$(gpu_architecture)}
    # The toolkit may have changed since the last build, so keep just its architecture.
    local ours='/kokkos-cuda-[0-9.]+-sm([0-9]+)-'
    if [[ -z $architecture && $(cached_value "$build" Kokkos_DIR) =~ $ours ]]; then
      architecture=${BASH_REMATCH[1]}
    fi
  fi
  if [[ -z $kokkos && -z $architecture ]]; then
    kokkos=$(cached_folder "$build" Kokkos_DIR)
    kernels=$(cached_folder "$build" KokkosKernels_DIR)
  fi
  if [[ -z $kokkos || -z $kernels ]]; then
    if [[ -n ${cuda-} ]]; then
      provide_cuda_kokkos "$architecture"
    else
      prefix=$cache/kokkos-openmp-$("${CXX:-c++}" --version | cksum | cut -d ' ' -f 1)
      once "$prefix" build_openmp_kokkos "$prefix"
    fi
    kokkos=$prefix/lib/cmake/Kokkos
    kernels=$prefix/lib/cmake/KokkosKernels
  fi
  say "Using the Kokkos in $kokkos"
  kokkos_options=("-DKokkos_DIR=$kokkos" "-DKokkosKernels_DIR=$kernels")
  # The cache also holds the paths of an earlier Kokkos's compiler wrapper and toolkit.
  [[ $(cached_value "$build" Kokkos_DIR) == "$kokkos" ]] ||
    kokkos_options=('-UKokkos_*' '-UCUDA*' "${kokkos_options[@]}")
}

build_openmp_kokkos() {
  once "$kokkos_source" download_kokkos
  say "Building Kokkos and Kokkos Kernels with OpenMP, into $1"
  install_cmake_project "$kokkos_source/kokkos" "$1" \
    -DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_SERIAL=ON
  install_kokkos_kernels "$1"
}
