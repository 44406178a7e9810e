# shellcheck shell=bash disable=SC2154 # variables are shared with common.sh
# The source of Kokkos and Kokkos Kernels, which Debian and Ubuntu have as parts of Trilinos.

codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release 2>/dev/null) || true
kokkos_source=$cache/kokkos-source-$codename

# Uses lists and a cache of its own, so it needs no root and leaves the machine's sources alone.
download_kokkos() {
  command -v apt-get >/dev/null ||
    die "Kokkos and Kokkos Kernels are not found. Add their prefix to CMAKE_PREFIX_PATH."
  say "Downloading the source of Trilinos (about 200 MB) for Kokkos, into $kokkos_source"
  local apt=$kokkos_source/apt
  mkdir -p "$apt"/{lists/partial,cache,parts}
  local options=(-o "Dir::Etc::sourcelist=$apt/sources.list" -o "Dir::Etc::sourceparts=$apt/parts"
    -o "Dir::State::lists=$apt/lists" -o "Dir::Cache=$apt/cache" -o Acquire::Retries=3)
  # shellcheck disable=SC2016 # apt expands these
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Identifier: Packages' | grep -E " ($codename|stable|testing|unstable|sid) (main|universe)$" |
    sort -u >"$apt/sources.list" || die "apt names no repository for $codename to take Kokkos from"
  local suite
  for suite in '' unstable stable; do
    if [[ -n $suite ]]; then
      say "Trilinos is not to be had there, so trying Debian's $suite"
      sed -i -E "s/ [^ ]+ main\$/ $suite main/" "$apt/sources.list"
    fi
    # If it matters that a repository fails, the download says so.
    apt-get "${options[@]}" update >>"$apt/log" 2>&1 || true
    (cd "$apt" && apt-get "${options[@]}" source --tar-only trilinos) >>"$apt/log" 2>&1 && break
    rm -f "$apt"/trilinos_*
  done
  local archives=("$apt"/trilinos_*.orig.tar.*z)
  [[ -f ${archives[0]} ]] || die "the download failed, as $apt/log shows. Try again, or add the" \
    "prefix of Kokkos and Kokkos Kernels to CMAKE_PREFIX_PATH."
  tar --extract --file "${archives[0]}" --directory "$kokkos_source" --no-same-owner \
    --strip-components 2 --wildcards --no-wildcards-match-slash \
    '*/packages/kokkos' '*/packages/kokkos-kernels'
  rm -rf "$apt"
  # From GCC 13 on, the standard headers no longer bring this one with them.
  sed -i '1i #ifdef __cplusplus\n#include <cstdint>\n#endif' \
    "$kokkos_source/kokkos/core/src/Kokkos_Macros.hpp"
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
