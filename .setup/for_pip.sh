#!/usr/bin/env bash
# for_pip.sh FILE [-DNAME=VALUE]...: writes to FILE the options for the Kokkos that quickstart would
# take. It installs no package.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."
source .setup/common.sh
source .setup/kokkos.sh
source .setup/packages.sh

# pip shows this only if the build fails, which it may not: modules or Spack can provide the same.
if command -v dpkg-query >/dev/null; then
  missing=()
  for package in "${build_packages[@]}" python3-dev; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} == 0)) || say "The build may need: apt-get install ${missing[*]}"
fi

file=$1
shift
choose_kokkos "$(dirname "$file")" "$@"
printf '%s\n' "${kokkos_options[@]}" >"$file"
