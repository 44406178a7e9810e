#!/usr/bin/env bash
# The table of speeds still runs. At this size its figures mean nothing, and none is checked.
set -euo pipefail
source .ci/common.sh
configure build
cmake --build build --target kolloid_benchmarks kolloid_driver
/usr/bin/python3 perf_tests/table.py --side 48 --rounds 1 --seconds 0.01 \
  case1 case2 case3c dense rods noise planes rock crowded memory double awkward scale analysis \
  ranks >build/table.md
say "$(grep -c MLUPS build/table.md) rows of speeds"
