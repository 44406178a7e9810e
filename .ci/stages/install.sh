#!/usr/bin/env bash
# The ways in which others take Kolloid: installed, as an archive, cloned, and as a subdirectory.
set -euo pipefail
source .ci/common.sh
configure build
cmake --build build --target kolloid_driver kolloid_python

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export OMP_NUM_THREADS=1

# run_bijel DRIVER CONFIGS
run_bijel() {
  quietly "$1" run "$2/bijel.yaml" --output "$scratch/out" --overwrite \
    --set 'domain.size=[40, 40, 40]' --set run.steps=4
  grep -q '^4,' "$scratch/out/stats.csv" || die "$1 wrote no statistics for its last step"
  rm -r "$scratch/out"
}

say "Installing, and moving the prefix"
quietly cmake --install build --prefix "$scratch/first"
prefix="$scratch/moved prefix"
mv "$scratch/first" "$prefix"
if grep -rlF -e "$scratch" -e "$PWD/src" -e "$PWD/build" "$prefix" --include '*.cmake'; then
  die "these installed files name the prefix or the checkout"
fi
run_bijel "$prefix/bin/kolloid" "$prefix/share/kolloid/configs"
(cd "$scratch" && quietly mpiexec -n 2 "$prefix/bin/kolloid" selftest --size 32)

say "Building the installed example outside the tree"
quietly cmake -S "$prefix/share/kolloid/example" -B "$scratch/example" "-DCMAKE_PREFIX_PATH=$prefix"
quietly cmake --build "$scratch/example"
quietly mpiexec -n 2 "$scratch/example/optical_trap"

say "Running the driver from CPack's archive"
quietly cpack --config build/CPackConfig.cmake -B "$scratch/archive"
tar --extract --file "$scratch"/archive/kolloid-*.tar.gz --directory "$scratch/archive" \
  --strip-components 1
run_bijel "$scratch/archive/bin/kolloid" "$scratch/archive/share/kolloid/configs"

say "Building a clone of the last commit"
git clone --quiet "file://$PWD" "$scratch/clone"
cd "$scratch/clone"
export CCACHE_BASEDIR=$PWD
quietly ./quickstart build -DKOLLOID_WARNINGS_AS_ERRORS=ON "${kokkos_options[@]}"
run_bijel build/bin/kolloid configs

say "Building a project that takes the clone by add_subdirectory"
quietly cmake -S .ci/parent_project -B build-parent -DCMAKE_BUILD_TYPE=Release -DKOLLOID_NATIVE=ON \
  -DKOLLOID_WARNINGS_AS_ERRORS=ON "${kokkos_options[@]}"
quietly cmake --build build-parent
quietly build-parent/parent
