#!/usr/bin/env bash
# The hot loops are vectorised, by their disassembly.
set -euo pipefail
source .ci/common.sh
if [[ $(uname -m) != x86_64 ]]; then
  say "Skipped: this check reads x86-64 instructions only"
  exit "$skipped"
fi
configure build
cmake --build build --target kolloid
python3 .ci/vectors.py build/src/libkolloid.a
