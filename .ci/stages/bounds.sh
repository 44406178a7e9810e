#!/usr/bin/env bash
# The kernels, halos and particles, with Kokkos's bounds checks and the address sanitizer.
set -euo pipefail
source .ci/common.sh
configure build-bounds -DKOLLOID_CHECK_BOUNDS=ON
cmake --build build-bounds --target kolloid_driver
for sign in 'View bounds error|out of bounds' '__asan_report_load'; do
  grep -Eq "$sign" build-bounds/src/CMakeFiles/kolloid_kernels.dir/kolloid/halo/field_halo.cpp.o ||
    die "the kernels were built without the checks: they have no $sign"
done

name_drivers build-bounds
export ASAN_OPTIONS=detect_leaks=0 # MPI and HDF5 leave memory behind at their end
# The restart and one of the runs on two ranks take a GPU's traversal.
KOLLOID_GPU_SHUFFLED=KOLLOID_TRAVERSAL=sites compare_drivers build-bounds -k 'not device_buffers'
"$KOLLOID_DRIVER" selftest plain conservation checkpoint
