# shellcheck shell=bash disable=SC2034 # the variables are for the stages
# What the stages share. Sourced from the top of the checkout.

source .setup/common.sh
source .setup/packages.sh
source .setup/kokkos.sh

ci_packages=(git binutils ccache ninja-build clang clang-format clang-tidy libclang-rt-dev
  libomp-dev shellcheck)

# The exit status of a stage that cannot run on this machine.
skipped=77

# The stages make several builds. With the same options, and build folders at the top of a checkout,
# ccache compiles each file once for all of them.
ci_options=(-DKOLLOID_WARNINGS_AS_ERRORS=ON -DKOLLOID_BUILD_TESTS=ON -DKOLLOID_BUILD_BENCHMARKS=ON
  -DKOLLOID_BUILD_PYTHON=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON)
export CMAKE_GENERATOR=Ninja CMAKE_CXX_COMPILER_LAUNCHER=ccache
export CCACHE_DIR=${CCACHE_DIR:-$cache/ccache} CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export PYTHONDONTWRITEBYTECODE=1

# configure BUILD [OPTION]...: with the Kokkos that quickstart would take.
configure() {
  local build=$1
  shift
  choose_kokkos build
  quietly cmake -S . -B "$build" -DKOLLOID_NATIVE=ON "${ci_options[@]}" "${kokkos_options[@]}" "$@"
}

# name_drivers BUILD: builds the ordinary driver, and names it and that of BUILD for compare_drivers.
name_drivers() {
  cuda='' configure build
  quietly cmake --build build --target kolloid_driver
  export KOLLOID_CPU_DRIVER=$PWD/build/bin/kolloid KOLLOID_DRIVER=$PWD/$1/bin/kolloid
}

# compare_drivers BUILD [PYTEST'S OPTION]...: on small cases that have every feature between them.
compare_drivers() {
  /usr/bin/python3 -m pytest -q -p no:cacheprovider "--basetemp=$1/compare" "${@:2}" \
    unit_tests/driver/compare_gpu.py
}

# tracked PATTERN...: sets $files to the matching files that git has or would add.
tracked() {
  mapfile -d '' files < <(git ls-files -z --cached --others --exclude-standard -- "$@")
  ((${#files[@]})) || die "git lists no file like $*"
}
