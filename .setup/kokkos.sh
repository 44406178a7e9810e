# shellcheck shell=bash disable=SC2034,SC2154 # variables are shared with common.sh and the caller
# Kokkos and Kokkos Kernels: the user's own, or else built from Debian's source of Trilinos.

kokkos_source=$cache/kokkos-source

# cached_folder BUILD NAME: prints a folder that a CMake cache names, if it is there.
cached_folder() {
  local folder
  folder=$(sed -n "s/^$2:[A-Z]*=//p" "$1/CMakeCache.txt" 2>/dev/null) || true
  if [[ -d $folder && $folder != /usr/lib/*/cmake/* && $folder != /lib/*/cmake/* ]]; then
    printf '%s\n' "$folder"
  fi
}

# choose_kokkos BUILD [-DNAME=VALUE]...: sets $kokkos_options to the CMake options that name them.
choose_kokkos() {
  local build=$1 probe kokkos kernels
  shift
  command -v cmake >/dev/null || die "cmake is missing"
  probe=$(mktemp -d)
  quietly cmake -S .setup/find_kokkos -B "$probe" "$@"
  kokkos=$(cached_folder "$probe" Kokkos_DIR)
  kernels=$(cached_folder "$probe" KokkosKernels_DIR)
  rm -rf "$probe"

  if [[ -z $kernels ]]; then
    if [[ -n ${Kokkos_ROOT-}${Kokkos_DIR-} || $* == *-DKokkos_* ]]; then
      [[ -n $kokkos ]] || die "there is no KokkosConfig.cmake where Kokkos_ROOT or Kokkos_DIR points"
      die "Kokkos is in $kokkos, but Kokkos Kernels is not found. Set KokkosKernels_ROOT as well."
    fi
    [[ -z $kokkos ]] || say "Passing over the Kokkos in $kokkos: it has no Kokkos Kernels"
    kokkos=$(cached_folder "$build" Kokkos_DIR)
    kernels=$(cached_folder "$build" KokkosKernels_DIR)
  fi
  if [[ -z $kokkos || -z $kernels ]]; then
    local prefix
    prefix=$cache/kokkos-openmp-$("${CXX:-c++}" --version | cksum | cut -d ' ' -f 1)
    once "$prefix" build_openmp_kokkos "$prefix"
    kokkos=$prefix/lib/cmake/Kokkos
    kernels=$prefix/lib/cmake/KokkosKernels
  fi
  say "Using the Kokkos in $kokkos"
  kokkos_options=("-DKokkos_DIR=$kokkos" "-DKokkosKernels_DIR=$kernels")
}

# Uses lists and a cache of its own, so it needs no root and leaves the machine's sources alone.
download_kokkos() {
  command -v apt-get >/dev/null ||
    die "Kokkos and Kokkos Kernels are not found. Add their prefix to CMAKE_PREFIX_PATH."
  say "Downloading Debian's source of Trilinos (about 170 MB) for Kokkos, into $kokkos_source"
  local apt=$kokkos_source/apt codename
  mkdir -p "$apt"/{lists/partial,cache,parts}
  codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  # shellcheck disable=SC2016 # apt expands these
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Identifier: Packages' | grep -E " ($codename|stable|testing|unstable|sid) (main|universe)$" |
    sort -u >"$apt/sources.list" || die "apt names no repository for $codename to take Kokkos from"
  local options=(-o "Dir::Etc::sourcelist=$apt/sources.list" -o "Dir::Etc::sourceparts=$apt/parts"
    -o "Dir::State::lists=$apt/lists" -o "Dir::Cache=$apt/cache" -o Acquire::Retries=3)
  # If it matters that a repository fails, the download says so.
  apt-get "${options[@]}" update >"$apt/update.log" 2>&1 || cat "$apt/update.log" >&2
  (cd "$apt" && quietly apt-get "${options[@]}" source --download-only trilinos)
  tar --extract --file "$apt"/trilinos_*.orig.tar.*z --directory "$kokkos_source" \
    --no-same-owner --strip-components 2 --wildcards --no-wildcards-match-slash \
    '*/packages/kokkos' '*/packages/kokkos-kernels'
  rm -rf "$apt"
}

# install_cmake_project SOURCE PREFIX [OPTION]...
install_cmake_project() {
  local source=$1 prefix=$2
  shift 2
  quietly cmake -S "$source" -B "$prefix/build" "-DCMAKE_INSTALL_PREFIX=$prefix" \
    -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 \
    -DCMAKE_CXX_EXTENSIONS=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON "$@"
  quietly cmake --build "$prefix/build" --target install
  rm -rf "$prefix/build"
}

# install_kokkos_kernels PREFIX [OPTION]...: Kolloid instantiates the little that it uses.
install_kokkos_kernels() {
  install_cmake_project "$kokkos_source/kokkos-kernels" "$@" "-DKokkos_DIR=$1/lib/cmake/Kokkos" \
    -DKokkosKernels_ADD_DEFAULT_ETI=OFF
}

build_openmp_kokkos() {
  once "$kokkos_source" download_kokkos
  say "Building Kokkos and Kokkos Kernels with OpenMP, into $1"
  install_cmake_project "$kokkos_source/kokkos" "$1" \
    -DKokkos_ENABLE_OPENMP=ON -DKokkos_ENABLE_SERIAL=ON
  install_kokkos_kernels "$1"
}
